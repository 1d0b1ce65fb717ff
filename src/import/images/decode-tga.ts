import { CHANNELS, type ImageFile, type Pixels } from './image-file.js';
import { BGR555_MASKS, BGR_MASKS, BGRA_MASKS, unpackPalette, unpackPixels, type Masks } from './unpack-pixels.js';

/** Offsets in the header. */
const [ID_LENGTH, HAS_PALETTE, TYPE, FIRST_ENTRY, ENTRY_COUNT, ENTRY_BITS] = [0, 1, 2, 3, 5, 7];
const [WIDTH, HEIGHT, BITS, DESCRIPTOR, HEADER_BYTES] = [12, 14, 16, 17, 18];
/** Image types, each of which may have the bit for run-length encoding added. */
const [INDEXED, TRUE_COLOR, GREY, RUN_LENGTH] = [1, 2, 3, 8];
/** Parts of the descriptor. */
const [ALPHA_BITS, RIGHT_TO_LEFT, TOP_DOWN] = [0xf, 0x10, 0x20];
const COLOR_DEPTHS = [15, 16, 24, 32];
const MAX_RUN = 128;

/** TGA has no signature, so its header has to make sense. */
export function isTga(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER_BYTES || bytes[HAS_PALETTE] > 1) return false;
  const type = bytes[TYPE] & ~RUN_LENGTH;
  if (type === TRUE_COLOR) return COLOR_DEPTHS.includes(bytes[BITS]);
  const hasPalette = bytes[HAS_PALETTE] === 1 && COLOR_DEPTHS.includes(bytes[ENTRY_BITS]);
  return (type === GREY || (type === INDEXED && hasPalette)) && [8, 16].includes(bytes[BITS]);
}

function expandRuns(file: ImageFile, start: number, pixelCount: number, pixelBytes: number): Uint8Array {
  const { bytes } = file;
  if (start + Math.ceil(pixelCount / MAX_RUN) * (1 + pixelBytes) > bytes.length) throw file.cutShort();
  const expanded = new Uint8Array(pixelCount * pixelBytes);
  for (let from = start, to = 0; to < expanded.length;) {
    const packet = bytes[from++];
    const end = Math.min(expanded.length, to + ((packet % MAX_RUN) + 1) * pixelBytes);
    const written = packet >= MAX_RUN ? pixelBytes : end - to;
    if (!(from + written <= bytes.length)) throw file.cutShort();
    for (let i = 0; i < written; i++) expanded[to++] = bytes[from++];
    for (; to < end; to++) expanded[to] = expanded[to - pixelBytes];
  }
  return expanded;
}

function colorMasks(bits: number, descriptor: number): Masks {
  if (bits > 16) return bits === 32 ? BGRA_MASKS : BGR_MASKS;
  const [red, green, blue] = BGR555_MASKS;
  return [red, green, blue, bits === 16 && descriptor & ALPHA_BITS ? 0x8000 : 0];
}

/** True-colour, grey and indexed Targa images, plain or run-length encoded, for which `isTga` holds. */
export function decodeTga(file: ImageFile): Pixels {
  const { bytes } = file;
  const [width, height] = [file.uint(WIDTH, 2), file.uint(HEIGHT, 2)];
  file.checkSize(width, height);
  const [type, descriptor] = [bytes[TYPE] & ~RUN_LENGTH, bytes[DESCRIPTOR]];
  const [pixelBytes, entryBytes] = [Math.ceil(bytes[BITS] / 8), Math.ceil(bytes[ENTRY_BITS] / 8)];
  const paletteStart = HEADER_BYTES + bytes[ID_LENGTH];
  const entries = file.slice(paletteStart, bytes[HAS_PALETTE] * file.uint(ENTRY_COUNT, 2) * entryBytes);

  let colors: Masks | Uint8Array = colorMasks(bytes[BITS], descriptor);
  if (type === GREY) colors = [0xff, 0xff, 0xff, pixelBytes === 2 ? 0xff00 : 0];
  if (type === INDEXED) {
    const palette = unpackPalette(entries, entryBytes * 8, colorMasks(bytes[ENTRY_BITS], descriptor));
    const unused = file.uint(FIRST_ENTRY, 2) * CHANNELS;
    colors = new Uint8Array(unused + palette.length);
    colors.set(palette, unused);
  }

  const start = paletteStart + entries.length;
  const hasRuns = (bytes[TYPE] & RUN_LENGTH) !== 0;
  const rows = hasRuns
    ? expandRuns(file, start, width * height, pixelBytes)
    : file.slice(start, width * height * pixelBytes);
  const order = { bottomUp: !(descriptor & TOP_DOWN), rightToLeft: (descriptor & RIGHT_TO_LEFT) !== 0 };
  return unpackPixels(rows, { width, height, bits: pixelBytes * 8, rowBytes: width * pixelBytes, colors, ...order });
}
