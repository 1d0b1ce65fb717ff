import type { ImageFile } from './image-file.js';

// Browsers decode these. Only their outlines are walked here, to catch a file that is cut short or far too large.

const PNG_FIRST_CHUNK = 8;
const PNG_END = 0x49454e44;
const PNG_TRANSPARENCY = 0x74524e53;
const PNG_COLOR_TYPE = 25;
const PNG_ALPHA_FLAG = 4;
const JPEG_MARKER = 0xff;
const [JPEG_FIRST_FRAME, JPEG_LAST_FRAME] = [0xc0, 0xcf];
/** Markers in that range which start tables, and no frame. */
const JPEG_TABLES = [0xc4, 0xc8, 0xcc];

const WEBP_ALPHA_FLAG = 0x10;
/** A side of a WebP image without an extended header has 14 bits. */
const WEBP_SIDE = 0x3fff;

function textAt(file: ImageFile, at: number): string {
  return String.fromCharCode(...file.slice(at, 4));
}

function bigEndian(file: ImageFile, at: number, length: number): number {
  return file.slice(at, length).reduce((value, byte) => value * 256 + byte, 0);
}

/** Also tells whether the image can have alpha. */
export function checkPng(file: ImageFile): boolean {
  file.checkSize(bigEndian(file, PNG_FIRST_CHUNK + 8, 4), bigEndian(file, PNG_FIRST_CHUNK + 12, 4));
  let hasAlpha = (bigEndian(file, PNG_COLOR_TYPE, 1) & PNG_ALPHA_FLAG) !== 0;
  for (let at = PNG_FIRST_CHUNK; ; at += 12 + bigEndian(file, at, 4)) {
    const type = bigEndian(file, at + 4, 4);
    if (type === PNG_END) return hasAlpha;
    hasAlpha ||= type === PNG_TRANSPARENCY;
  }
}

export function checkJpeg(file: ImageFile): void {
  // Decoders pass over stray bytes between segments.
  for (let at = 2; (at = file.bytes.indexOf(JPEG_MARKER, at)) >= 0;) {
    const marker = file.bytes[at + 1];
    if (marker >= JPEG_FIRST_FRAME && marker <= JPEG_LAST_FRAME && !JPEG_TABLES.includes(marker)) {
      return file.checkSize(bigEndian(file, at + 7, 2), bigEndian(file, at + 5, 2));
    }
    at += marker === JPEG_MARKER || marker === 0 ? 1 : 2 + bigEndian(file, at + 2, 2);
  }
  throw file.cutShort();
}

/** Also tells whether the image can have alpha. */
export function checkWebp(file: ImageFile): boolean {
  file.slice(8, file.uint(4, 4));
  const chunk = textAt(file, 12);
  if (chunk === 'VP8X') {
    file.checkSize(file.uint(24, 3) + 1, file.uint(27, 3) + 1);
    return (file.uint(20, 1) & WEBP_ALPHA_FLAG) !== 0;
  }
  if (chunk === 'VP8L') {
    const header = file.uint(21, 4);
    file.checkSize((header & WEBP_SIDE) + 1, ((header >> 14) & WEBP_SIDE) + 1);
    return ((header >> 28) & 1) !== 0;
  }
  if (chunk !== 'VP8 ') throw file.fail('the WebP image does not start with its picture.', 12);
  file.checkSize(file.uint(26, 2) & WEBP_SIDE, file.uint(28, 2) & WEBP_SIDE);
  return false;
}

/** The boxes of an AVIF file that lead to its pictures' sizes, and the bytes in each before the boxes that it holds. */
const AVIF_PATH = [
  ['meta', 12],
  ['iprp', 8],
  ['ipco', 8],
] as const;

/** Checks the sizes among the boxes from `start` to `end`, and returns how many there are. */
function checkBoxes(file: ImageFile, start: number, end: number, depth: number): number {
  let sizes = 0;
  for (let at = start, length: number; at < end; at += length) {
    // A length of 0 runs to the end, and one of 1 is followed by the real one.
    length = bigEndian(file, at, 4) || end - at;
    if (length === 1) length = bigEndian(file, at + 8, 8);
    if (length < 8 || at + length > end) throw file.cutShort();
    const type = textAt(file, at + 4);
    if (depth < AVIF_PATH.length && type === AVIF_PATH[depth][0]) {
      sizes += checkBoxes(file, at + AVIF_PATH[depth][1], at + length, depth + 1);
    } else if (depth === AVIF_PATH.length && type === 'ispe') {
      file.checkSize(bigEndian(file, at + 12, 4), bigEndian(file, at + 16, 4));
      sizes++;
    }
  }
  return sizes;
}

export function checkAvif(file: ImageFile): void {
  if (checkBoxes(file, 0, file.bytes.length, 0) === 0) throw file.fail('the AVIF image does not state its size.', 0);
}
