import { quote } from '../../check/errors.js';
import { decodeDxt, type DxtFormat } from './decode-dxt.js';
import { CHANNELS, type ImageFile, type Pixels } from './image-file.js';
import { BGR_MASKS, BGRA_MASKS, unpackPixels, type Masks } from './unpack-pixels.js';

/** Offsets in the file. */
const [HEIGHT, WIDTH, FLAGS, FOUR_CC, BITS, MASKS, HEADER_END, DX10_HEADER_END] = [12, 16, 80, 84, 88, 92, 128, 148];
/** Flags of the pixel format. */
const [HAS_ALPHA, ONLY_ALPHA, HAS_FOUR_CC, INDEXED, LUMINANCE] = [0x1, 0x2, 0x4, 0x20, 0x20000];
const PALETTE_BYTES = 256 * CHANNELS;
const RGBA_MASKS: Masks = [0xff, 0xff00, 0xff0000, 0xff000000];

/** By four-character code. DXT2 and DXT4 are laid out as their successors are. */
const BLOCK_FORMATS = new Map<string, DxtFormat>([
  ['DXT1', 'DXT1'],
  ['DXT2', 'DXT3'],
  ['DXT3', 'DXT3'],
  ['DXT4', 'DXT5'],
  ['DXT5', 'DXT5'],
]);

/** The DXGI_FORMAT numbers of each layout: typeless, linear and sRGB. */
const DXGI_FORMATS: readonly (readonly [number[], DxtFormat | Masks])[] = [
  [[27, 28, 29], RGBA_MASKS],
  [[70, 71, 72], 'DXT1'],
  [[73, 74, 75], 'DXT3'],
  [[76, 77, 78], 'DXT5'],
  [[87, 90, 91], BGRA_MASKS],
  [[88, 92, 93], BGR_MASKS],
];

interface Format {
  readonly start: number;
  readonly bits: number;
  readonly colors: DxtFormat | Masks | Uint8Array;
}

function readNamedFormat(file: ImageFile): Format {
  const code = String.fromCharCode(...file.slice(FOUR_CC, 4));
  const dxgi = code === 'DX10' ? file.uint(HEADER_END, 4) : undefined;
  const colors = dxgi ? DXGI_FORMATS.find(([numbers]) => numbers.includes(dxgi))?.[1] : BLOCK_FORMATS.get(code);
  if (colors) return { start: dxgi ? DX10_HEADER_END : HEADER_END, bits: 32, colors };
  const reason = `the DDS format ${quote(dxgi ?? code)} is not supported. Save it as DXT1, DXT3, DXT5 or PNG.`;
  throw file.fail(reason, FOUR_CC);
}

function readFormat(file: ImageFile): Format {
  const flags = file.uint(FLAGS, 4);
  if (flags & HAS_FOUR_CC) return readNamedFormat(file);
  const bits = file.uint(BITS, 4);
  if (![8, 16, 24, 32].includes(bits)) throw file.fail(`a DDS of ${bits} bits a pixel is not supported.`, BITS);
  if (flags & INDEXED)
    return { start: HEADER_END + PALETTE_BYTES, bits, colors: file.slice(HEADER_END, PALETTE_BYTES) };

  const [red, green, blue, alphaMask] = [0, 1, 2, 3].map((channel) => file.uint(MASKS + channel * 4, 4));
  const alpha = flags & (HAS_ALPHA | ONLY_ALPHA) ? alphaMask : 0;
  return { start: HEADER_END, bits, colors: flags & LUMINANCE ? [red, red, red, alpha] : [red, green, blue, alpha] };
}

/** The largest level of the first surface of a DirectDraw Surface file. */
export function decodeDds(file: ImageFile): Pixels {
  const [width, height] = [file.uint(WIDTH, 4), file.uint(HEIGHT, 4)];
  file.checkSize(width, height);
  const { start, bits, colors } = readFormat(file);
  if (typeof colors === 'string') return decodeDxt(file, start, width, height, colors);
  const rowBytes = (width * bits) / 8;
  return unpackPixels(file.slice(start, rowBytes * height), { width, height, bits, rowBytes, colors });
}
