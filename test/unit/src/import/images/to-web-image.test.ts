import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ImportError } from '../../../../../src/check/errors.js';
import { png } from '../../../../support/pipeline.js';
import { ascii, bmp, convert, dds, OUTLINES, pixelsOf, tga, u16, u32 } from './image-files.js';

const [R, G, B, W] = [
  [0, 0, 255],
  [0, 255, 0],
  [255, 0, 0],
  [255, 255, 255],
];
const SQUARE = 'ff0000 00ff00 / 0000ff ffffff';
const CLEAR_SQUARE = 'ff000080 00ff00ff / 0000ff00 ffffffff';
const WITH_ALPHA = [...R, 128, ...G, 255, ...B, 0, ...W, 255];
const WITH_ZEROS = [R, G, B, W].flatMap((color) => [...color, 0]);
const AS_555 = u16(0x7c00, 0x3e0, 0x1f, 0x7fff);
const AS_565 = u16(0xf800, 0x7e0, 0x1f, 0xffff);
const OS2 = [...ascii('BM'), ...u32(0, 0, 32, 12), ...u16(2, 1, 1, 1), ...R, ...G, 0x40];
/** Red and blue ends, and every row choosing the four colours in turn. */
const BLOCK = [...u16(0xf800, 0x1f), 0xe4, 0xe4, 0xe4, 0xe4];
const BLOCK_WITH_CLEAR = [...u16(0x1f, 0xf800), 0xe4, 0xe4, 0xe4, 0xe4];
/** Three-bit choices 0 to 7, twice. */
const RAMP = [0x88, 0xc6, 0xfa, 0x88, 0xc6, 0xfa];
const WHITE_BLOCK = [...u16(0xffff, 0), 0, 0, 0, 0];
const whites = (alphas: string) => alphas.replace(/\w\w/g, 'ffffff$&');
const JPEG = [0xff, 0xd8, 0xff, 0xe0, 0, 4, 0xff, 0xc0, 0xff, 0xc0, 0, 11, 8, 0, 2, 0, 3];

const IMAGES: [string, number[], string][] = [
  ['BMP, 24 bits', bmp(2, 2, 24, [...B, ...W, 0, 0, ...R, ...G]), SQUARE],
  ['BMP, top down, with a spare byte', bmp(2, -2, 32, WITH_ZEROS), SQUARE],
  ['BMP, with alpha', bmp(2, -2, 32, WITH_ALPHA), CLEAR_SQUARE],
  ['BMP, 16 bits', bmp(2, -2, 16, AS_555), SQUARE],
  ['BMP, bit fields', bmp(2, -2, 16, AS_565, u32(0xf800, 0x7e0, 0x1f), 3), SQUARE],
  ['BMP, 8 bits', bmp(2, 2, 8, [2, 3, 0, 0, 0, 1], WITH_ZEROS), SQUARE],
  ['BMP, 4 bits', bmp(2, 2, 4, [0x23, 0, 0, 0, 0x01], WITH_ZEROS), SQUARE],
  ['BMP, OS/2, 1 bit', OS2, 'ff0000 00ff00'],
  [
    'BMP, RLE8',
    bmp(3, 2, 8, [0, 3, 1, 2, 3, 0, 0, 0, 0, 2, 1, 0, 2, 3], WITH_ZEROS, 1),
    'ff0000 ffffff ffffff / 00ff00 0000ff ffffff',
  ],
  ['BMP, RLE4', bmp(2, 2, 4, [2, 0x23, 0, 0, 2, 0x01], WITH_ZEROS, 2), SQUARE],
  ['TGA, bottom up', tga(2, 24, 0, [B, W, R, G].flat()), SQUARE],
  ['TGA, right to left', tga(2, 24, 0x30, [G, R, W, B].flat()), SQUARE],
  ['TGA, with alpha', tga(2, 32, 0x28, WITH_ALPHA), CLEAR_SQUARE],
  ['TGA, 16 bits', tga(2, 16, 0x20, AS_555), SQUARE],
  ['TGA, grey', tga(3, 8, 0x20, [0, 1, 2, 255]), '000000 010101 / 020202 ffffff'],
  ['TGA, indexed', tga(1, 8, 0x20, [1, 2, 3, 4], [R, G, B, W].flat()), SQUARE],
  ['TGA, a run across rows', tga(10, 24, 0x20, [0x82, ...R, 0, ...G]), 'ff0000 ff0000 / ff0000 00ff00'],
  ['DDS, with alpha', dds(2, 2, [0x41, 32, 0xff0000, 0xff00, 0xff, 0xff000000], WITH_ALPHA), CLEAR_SQUARE],
  ['DDS, with a spare byte', dds(2, 2, [0x40, 32, 0xff0000, 0xff00, 0xff, 0xff000000], WITH_ALPHA), SQUARE],
  ['DDS, 16 bits', dds(2, 2, [0x40, 16, 0xf800, 0x7e0, 0x1f], AS_565), SQUARE],
  ['DDS, luminance', dds(1, 1, [0x20000, 8, 0xff], [0x40]), '404040'],
  ['DDS, DX10', dds(2, 2, 'DX10', [...u32(87, 3, 0, 1, 0), ...WITH_ALPHA]), CLEAR_SQUARE],
  ['DXT1', dds(5, 1, 'DXT1', [...BLOCK, ...WHITE_BLOCK]), 'ff0000 0000ff aa0055 5500aa ffffff'],
  ['DXT1, with a clear colour', dds(4, 1, 'DXT1', BLOCK_WITH_CLEAR), '0000ffff ff0000ff 800080ff 00000000'],
  ['DXT3', dds(4, 1, 'DXT3', [...u32(0xf810, 0), ...BLOCK_WITH_CLEAR]), '0000ff00 ff000011 5500aa88 aa0055ff'],
  ['DXT5, 8 alphas', dds(4, 2, 'DXT5', [0x70, 0, ...RAMP, ...WHITE_BLOCK]), whites('70 00 60 50 / 40 30 20 10')],
  ['DXT5, 6 alphas', dds(4, 2, 'DXT5', [0, 0x50, ...RAMP, ...WHITE_BLOCK]), whites('00 50 10 20 / 30 40 00 ff')],
];

test.each(IMAGES)('%s becomes a PNG, unless cut short or too large', async (_name, bytes, pixels) => {
  expect(await pixelsOf(bytes)).toBe(pixels);
  await expect(convert(bytes.slice(0, -1))).rejects.toThrow(
    /^Cannot open "image.png", byte \d+: the image is cut short/,
  );
  await expect(convert(bytes, 3)).rejects.toThrow('over limits.inflatedBytes, 3');
});

test.each([
  ['image/png', png(7)],
  ['image/jpeg', Uint8Array.from(JPEG)],
])('%s passes through, unless cut short or too large', async (mimeType, bytes) => {
  expect(await convert(bytes)).toEqual({ bytes, mimeType });
  await expect(convert(bytes.subarray(0, -6))).rejects.toThrow('cut short');
  await expect(convert(bytes, 3)).rejects.toThrow('over limits.inflatedBytes');
});

test.each(OUTLINES)('%s passes through, and its size is read (%#)', async (mimeType, bytes) => {
  expect(await convert(bytes, 24)).toEqual({ bytes, mimeType });
  await expect(convert(bytes.subarray(0, -1))).rejects.toThrow('cut short');
  await expect(convert(bytes, 23)).rejects.toThrow('an image of 3 by 2 is over');
});

test.each([
  [[], 'it is empty'],
  [ascii('<!doctype html><title>Not found</title>'), 'an HTML or XML page'],
  [ascii('GIF89a'), 'a GIF image'],
  [Array(40).fill(7), 'of an unknown kind'],
  [dds(4, 4, 'ATI2', []), 'format "ATI2" is not supported'],
  [bmp(1, 1, 24, [], [], 4), 'compression 4 is not supported'],
  [bmp(0, 1, 24, []), 'a size of 0 by 1'],
  [dds(2 ** 31, 2 ** 31, 'DXT1', []), 'over limits.inflatedBytes'],
])('what cannot be read is named (%#)', async (bytes, reason) => {
  await expect(convert(bytes)).rejects.toThrow(reason);
});

const numRuns = Number(process.env.FUZZ_RUNS ?? 1000);
test('damaged images give an image or an ImportError', { timeout: 60_000 + numRuns * 10 }, () => {
  const files = fc.constantFrom(JPEG, [...png(7)], ...[...IMAGES, ...OUTLINES].map(([, bytes]) => bytes));
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(1000)), fc.nat(255)), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(files, edits, async (file, changes) => {
    const bytes = [...file];
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    await convert(bytes, 2 ** 20).catch((error) => expect(error).toBeInstanceOf(ImportError));
  });
  return fc.assert(property, { seed: 1, numRuns });
});
