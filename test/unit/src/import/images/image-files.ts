// Tiny images, written byte by byte.
import { decode } from 'fast-png';
import { toWebImage } from '../../../../../src/import/images/to-web-image.js';
import { DEFAULT_LIMITS } from '../../../../../src/import/reader.js';

export const u16 = (...values: number[]) => [...new Uint8Array(new Uint16Array(values).buffer)];
export const u32 = (...values: number[]) => [...new Uint8Array(new Uint32Array(values).buffer)];
export const ascii = (text: string) => [...Buffer.from(text, 'latin1')];

/** `extra` is the palette or the masks. */
export function bmp(
  width: number,
  height: number,
  bits: number,
  rows: number[],
  extra: number[] = [],
  compression = 0,
) {
  const info = [
    ...u32(40, width, height),
    ...u16(1, bits),
    ...u32(compression, 0, 0, 0, bits > 8 ? 0 : extra.length / 4, 0),
  ];
  return [...ascii('BM'), ...u32(0, 0, 54 + extra.length), ...info, ...extra, ...rows];
}

/** 2 by 2, with an identifier. A palette has 24-bit entries, from index 1. */
export function tga(type: number, bits: number, descriptor: number, data: number[], palette: number[] = []) {
  const paletteFields = palette.length > 0 ? [...u16(1, palette.length / 3), 24] : [0, 0, 0, 0, 0];
  return [
    1,
    Number(palette.length > 0),
    type,
    ...paletteFields,
    ...u16(0, 0, 2, 2),
    bits,
    descriptor,
    99,
    ...palette,
    ...data,
  ];
}

/** `format` is a four-character code, or the flags, the bits and the masks. */
export function dds(width: number, height: number, format: string | number[], data: number[]) {
  const fields = typeof format === 'string' ? [...u32(4), ...ascii(format)] : u32(format[0], 0, ...format.slice(1));
  const header = [...ascii('DDS '), ...u32(124, 0, height, width), ...Array(56).fill(0), ...u32(32), ...fields];
  return [...header, ...Array(128 - header.length).fill(0), ...data];
}

export function convert(bytes: ArrayLike<number>, inflatedBytes = DEFAULT_LIMITS.inflatedBytes) {
  return toWebImage(Uint8Array.from(bytes), { name: 'image.png', limits: { ...DEFAULT_LIMITS, inflatedBytes } });
}

/** The converted image as hexadecimal pixels, with a slash between rows. */
export async function pixelsOf(bytes: number[]) {
  const { width, channels, data } = decode((await convert(bytes)).bytes, { checkCrc: true });
  const split = (text: string, length: number) => text.match(new RegExp(`.{${length}}`, 'g'))!;
  const rows = split(Buffer.from(data).toString('hex'), width * channels * 2);
  return rows.map((row) => split(row, channels * 2).join(' ')).join(' / ');
}

const riff = (...content) => [...ascii('RIFF'), ...u32(content.flat().length), ...content.flat()];
const box = (type, ...content) => [...u32(content.flat().length + 8).reverse(), ...ascii(type), ...content.flat()];

/** The outlines of images of 3 by 2 pixels, which hold no picture. */
export const OUTLINES = [
  ['image/webp', riff(ascii('WEBPVP8 '), u32(10), [0, 0, 0, 0x9d, 1, 0x2a], u16(3), u16(2))],
  ['image/webp', riff(ascii('WEBPVP8L'), u32(6), [0x2f], u32(2 | (1 << 14)), [0])],
  ['image/webp', riff(ascii('WEBPVP8X'), u32(10), u32(0), [2, 0, 0, 1, 0, 0])],
  [
    'image/avif',
    [
      ...box('ftyp', ascii('avif'), u32(0), ascii('mif1')),
      ...box('meta', u32(0), box('iprp', box('ipco', box('ispe', u32(0), [0, 0, 0, 3, 0, 0, 0, 2])))),
      ...box('mdat', u32(0), u32(0)),
    ],
  ],
].map(([mimeType, bytes]) => [mimeType, Uint8Array.from(bytes)] as const);
