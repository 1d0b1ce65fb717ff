import { type ImportError, quote } from '../../../check/errors.js';
import { ByteStrings } from './byte-strings.js';
import type { Source } from './source.js';

const code = (character: string): number => character.charCodeAt(0);
const [LF, CR, SPACE, QUOTE, SEMICOLON, HASH] = Array.from('\n\r ";#', code);
const [PLUS, MINUS, POINT, ZERO, NINE, SMALL_E, BIG_E] = Array.from('+-.09eE', code);
const WORD_BYTES = Uint8Array.from({ length: 256 }, (_, byte) => Number(/[\w|()#.-]/.test(String.fromCharCode(byte))));
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => 10 ** power);
/** How C libraries print what is not a finite number, after any sign and digits. */
const NOT_FINITE = /^(#|nan|inf)/i;

export const END = -1;

export const startsNumber = (byte: number): boolean =>
  (byte >= ZERO && byte <= NINE) || byte === MINUS || byte === PLUS || byte === POINT;

/** Reads the tokens of a text FBX file. */
export class AsciiScanner {
  offset = 0;
  readonly strings: ByteStrings;
  private readonly bytes: Uint8Array;

  constructor(private readonly source: Source) {
    this.bytes = source.bytes;
    this.strings = new ByteStrings(source.bytes);
  }

  /** Skips space and comments, and returns the next byte or `END`. */
  peek(): number {
    const { bytes } = this;
    let at = this.offset;
    for (; at < bytes.length; at++) {
      if (bytes[at] === SEMICOLON) while (at + 1 < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
      else if (bytes[at] > SPACE) break;
    }
    this.offset = at;
    return at < bytes.length ? bytes[at] : END;
  }

  /** Steps over the next byte if it is `byte`. */
  accept(byte: number): boolean {
    if (this.peek() !== byte) return false;
    this.offset++;
    return true;
  }

  /** Empty if no word is next. */
  word(): string {
    const start = this.offset;
    while (WORD_BYTES[this.bytes[this.offset]]) this.offset++;
    return this.strings.slice(start, this.offset);
  }

  /** Steps over a string in quotes, and returns where its content starts. */
  skipString(): number {
    const start = this.offset + 1;
    const end = this.bytes.indexOf(QUOTE, start);
    if (end < 0) throw this.source.error(this, 'a string is never closed. The file is cut short or damaged.');
    this.offset = end + 1;
    return start;
  }

  /** Within a few units in the last place, which is far finer than what is kept. */
  number(): number {
    const { bytes } = this;
    let at = this.offset;
    let byte = bytes[at];
    const sign = byte === MINUS ? -1 : 1;
    if (byte === MINUS || byte === PLUS) byte = bytes[++at];
    const start = at;
    let digits = 0;
    let power = 0;
    for (; byte >= ZERO && byte <= NINE; byte = bytes[++at]) digits = digits * 10 + (byte - ZERO);
    if (byte === POINT) {
      for (byte = bytes[++at]; byte >= ZERO && byte <= NINE; byte = bytes[++at], power--) {
        digits = digits * 10 + (byte - ZERO);
      }
    }
    if (at === start || byte === HASH) return this.notFinite(at);
    if (byte === SMALL_E || byte === BIG_E) {
      byte = bytes[++at];
      const direction = byte === MINUS ? -1 : 1;
      if (byte === MINUS || byte === PLUS) byte = bytes[++at];
      let exponent = 0;
      for (; byte >= ZERO && byte <= NINE; byte = bytes[++at]) exponent = exponent * 10 + (byte - ZERO);
      power += direction * exponent;
    }
    if (WORD_BYTES[byte]) throw this.unexpected('a number');
    this.offset = at;
    if (power === 0) return sign * digits;
    return power < 0 && -power < POWERS_OF_TEN.length
      ? (sign * digits) / POWERS_OF_TEN[-power]
      : sign * digits * 10 ** power;
  }

  unexpected(wanted: string): ImportError {
    if (this.peek() === END)
      return this.source.error(this, `the file is cut short: it ends where ${wanted} is expected.`);
    const [found] = this.strings.slice(this.offset, Math.min(this.offset + 16, this.bytes.length)).split(/[\s,]/);
    return this.source.error(this, `expected ${wanted}, but found ${quote(found || ',')}.`);
  }

  private notFinite(at: number): number {
    const start = this.offset;
    this.offset = at;
    if (NOT_FINITE.test(this.word())) return NaN;
    this.offset = start;
    throw this.unexpected('a number');
  }
}
