import { quote } from '../../check/errors.js';
import type { NameDecoder } from '../text.js';
import type { Blame } from './x-file.js';

const code = (character: string): number => character.charCodeAt(0);
export const [OPEN, CLOSE, QUOTE] = [...'{}"'].map(code);
const [SPACE, COMMA, SEMICOLON, HASH, SLASH, BACKSLASH, LF, CR, GUID_START] = [...' ,;#/\\\n\r<'].map(code);
const [MINUS, PLUS, POINT, ZERO, NINE] = [...'-+.09'].map(code);

/** Doubles hold these exactly, so that one division rounds a decimal rightly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** What C libraries print for a value that is not a number. */
const NOT_A_NUMBER = /^[-+]?(1\.#(IND|INF|QNAN|SNAN)\d*(e[-+]\d+)?|nan(\(\w*\))?|inf(inity)?)$/i;
const GUID = /^<\s*([\da-f-]{32,36})\s*>/i;
const MAX_WORD_LENGTH = 64;
const ascii = new TextDecoder();

const isDigit = (byte: number): boolean => byte >= ZERO && byte <= NINE;
const isSeparator = (byte: number): boolean => byte <= SPACE || byte === COMMA || byte === SEMICOLON;
const isLineEnd = (byte: number): boolean => byte === LF || byte === CR;

/** Reads the tokens of a text file straight from its bytes. */
export class TextScanner {
  constructor(
    private readonly text: Uint8Array,
    public at: number,
    private readonly names: NameDecoder,
    private readonly blame: Blame,
  ) {}

  /** Moves past spaces, separators and comments. Returns the next byte, or -1 at the end. */
  peek(): number {
    const { text } = this;
    for (let { at } = this; at < text.length; at++) {
      if (isSeparator(text[at])) continue;
      if (!this.startsComment(at)) {
        this.at = at;
        return text[at];
      }
      while (at < text.length && !isLineEnd(text[at])) at++;
    }
    this.at = text.length;
    return -1;
  }

  /** The number here, or undefined if what is here is no number. */
  readNumber(): number | undefined {
    const { text } = this;
    let { at } = this;
    const sign = text[at] === MINUS ? -1 : 1;
    if (sign < 0 || text[at] === PLUS) at++;
    const start = at;
    let digits = 0;
    let decimals = -1;
    for (; at < text.length; at++) {
      const byte = text[at];
      if (isDigit(byte)) {
        digits = digits * 10 + (byte - ZERO);
        if (decimals >= 0) decimals++;
      } else if (byte === POINT && decimals < 0) decimals = 0;
      else break;
    }
    const hasDigits = at - start > (decimals < 0 ? 0 : 1);
    const isPlain = hasDigits && isSeparator(text[at]) && decimals < POWERS_OF_TEN.length;
    if (!isPlain) return this.readUnusualNumber(hasDigits);
    this.at = at;
    return (sign * digits) / POWERS_OF_TEN[Math.max(decimals, 0)];
  }

  /** A template's name. */
  readWord(): string {
    const start = this.at;
    this.at = Math.max(this.wordEnd(), start + 1);
    return ascii.decode(this.text.subarray(start, Math.min(this.at, start + MAX_WORD_LENGTH)));
  }

  /** An object's name, up to the brace `end`. Exporters write names with spaces, signs and leading digits. */
  readName(end: number): Uint8Array {
    const { text } = this;
    this.peek();
    const start = this.at;
    let comment = Infinity;
    let at = start;
    for (; at < text.length && !isLineEnd(text[at]) && text[at] !== end; at += this.widthAt(at)) {
      if (text[at] === SLASH && this.startsComment(at)) break;
      if (text[at] === HASH && text[at - 1] <= SPACE) comment = Math.min(comment, at);
      const isPastName = text[at] === OPEN || text[at] === CLOSE || text[at] === SEMICOLON;
      if (isPastName || (text[at] === GUID_START && this.guidAt(at))) break;
    }
    // In `Material #25 {` the sign is part of the name.
    if (text[at] !== end) at = Math.min(at, comment, text.length);
    this.at = at;
    while (at > start && text[at - 1] <= SPACE) at--;
    return text.subarray(start, at);
  }

  readGuid(): string | undefined {
    const match = this.peek() === GUID_START ? this.guidAt(this.at) : null;
    if (match) this.at += match[0].length;
    return match?.[1].toLowerCase();
  }

  /** The bytes between quotes. A backslash before a quote escapes it, unless it is the end of a folder's path. */
  readString(): Uint8Array {
    const { text } = this;
    const start = this.at + 1;
    let end = text.indexOf(QUOTE, start);
    while (end >= 0 && text[end - 1] === BACKSLASH && !isSeparator(text[end + 1]) && text[end + 1] !== CLOSE) {
      end = text.indexOf(QUOTE, end + 1);
    }
    if (end < 0) throw this.blame('a string has no closing quote. The file may be cut short.', this.at);
    this.at = end + 1;
    return text.subarray(start, end);
  }

  /** Moves past one character that is of no interest. */
  skipCharacter(): void {
    this.at += this.widthAt(this.at);
  }

  private readUnusualNumber(hasDigits: boolean): number | undefined {
    const end = this.wordEnd();
    const word = ascii.decode(this.text.subarray(this.at, Math.min(end, this.at + 8 * MAX_WORD_LENGTH)));
    if (NOT_A_NUMBER.test(word)) {
      this.at = end;
      return NaN;
    }
    if (!hasDigits) return undefined;
    const [, number] = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(?:f?$|#)/i.exec(word) ?? [];
    if (number === undefined) throw this.blame(`${quote(word.slice(0, MAX_WORD_LENGTH))} is not a number.`, this.at);
    this.at = word[number.length] === '#' ? this.at + number.length : end;
    return Number(number);
  }

  private wordEnd(): number {
    const { text } = this;
    let { at } = this;
    for (; at < text.length; at++) {
      const byte = text[at];
      if (isSeparator(byte) || byte === OPEN || byte === CLOSE || byte === QUOTE || byte === SLASH) break;
    }
    return at;
  }

  private guidAt(at: number): RegExpExecArray | null {
    return GUID.exec(ascii.decode(this.text.subarray(at, at + MAX_WORD_LENGTH)));
  }

  private startsComment(at: number): boolean {
    return this.text[at] === HASH || (this.text[at] === SLASH && this.text[at + 1] === SLASH);
  }

  /** The second byte of a Shift-JIS or GBK character may look like a brace. */
  private widthAt(at: number): number {
    return this.text[at] > 0x80 && this.text[at + 1] >= 0x40 && this.names.isLeadByte(this.text[at]) ? 2 : 1;
  }
}
