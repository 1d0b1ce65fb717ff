import { ImportError, quote } from '../check/errors.js';
import { guessCodePage } from './guess-code-page.js';
import type { ReaderContext } from './reader.js';

const UTF8_MARK = [0xef, 0xbb, 0xbf];
const SNIFFED_UNITS = 4;
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
const strictUtf8 = new TextDecoder('utf-8', { ignoreBOM: true, fatal: true });

/** The byte order of UTF-16 text, from its mark or from the zeros beside its first, ASCII, characters. */
function utf16Order(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes.length < SNIFFED_UNITS * 2) return undefined;
  const start = bytes.subarray(0, SNIFFED_UNITS * 2);
  const hasAsciiAt = (side: number): boolean =>
    start.every((byte, i) => (i % 2 === side ? byte >= 0x09 && byte < 0x7f : byte === 0));
  if (hasAsciiAt(0)) return 'utf-16le';
  return hasAsciiAt(1) ? 'utf-16be' : undefined;
}

/**
 * A file as bytes that a parser can scan for ASCII: byte-order marks dropped and UTF-16 turned to UTF-8.
 * Anything else, binary included, comes back uncopied. It may be given only the start of a file, to tell its kind.
 */
export function toUtf8(bytes: Uint8Array): Uint8Array {
  const order = utf16Order(bytes);
  const text = order ? new TextEncoder().encode(new TextDecoder(order).decode(bytes)) : bytes;
  let start = 0;
  while (UTF8_MARK.every((byte, i) => text[start + i] === byte)) start += UTF8_MARK.length;
  return start === 0 ? text : text.subarray(start);
}

/** The line, from 1, that holds the byte at `offset`, with LF, CRLF or CR line ends. */
export function lineAt(text: Uint8Array, offset: number): number {
  let line = 1;
  for (let i = 0; i < offset && i < text.length; i++) {
    if (text[i] === 0x0a || (text[i] === 0x0d && text[i + 1] !== 0x0a)) line++;
  }
  return line;
}

function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

function decoderFor(label: string, file: string): TextDecoder {
  try {
    return new TextDecoder(label);
  } catch (cause) {
    const reason = `the encoding ${quote(label)} is unknown here. Give a label such as "shift_jis", "gbk" or "latin1".`;
    throw new ImportError(file, reason, {}, { cause });
  }
}

const isDoubleByte = (encoding: string): boolean => /^(shift_jis|gbk|gb18030|big5|euc-kr|euc-jp)$/.test(encoding);

/** Many double-byte characters are also two-byte UTF-8 by chance. Longer sequences hardly ever are. */
const mayBeChance = (text: Uint8Array): boolean => text.every((byte) => byte < 0xe0);

/** Decodes the names of one file, which are in UTF-8, in one legacy code page, or some in each. */
export class NameDecoder {
  private codePage?: TextDecoder;
  private isSettled = false;
  private hasWarned = false;

  /**
   * @param allText Gives the file's text, or all its names with line ends between, as evidence of the code page. It is
   * called once at most, and not while all names are ASCII. Without it the first name that is not UTF-8 decides.
   */
  constructor(
    private readonly context: ReaderContext,
    private readonly allText?: () => Uint8Array,
  ) {
    if (context.encoding !== undefined) decoderFor(context.encoding, context.file);
  }

  /** Warns `guessed-encoding` the first time that a name depends on a guess. */
  decode(name: Uint8Array): string {
    if (name.every((byte) => byte < 0x80)) return utf8.decode(name);
    const codePage = this.settle(name);
    if (!codePage) return utf8.decode(name);
    const unicode = isDoubleByte(codePage.encoding) && mayBeChance(name) ? undefined : decodeUtf8(name);
    if (unicode !== undefined) return unicode;

    const text = codePage.decode(name);
    if (this.context.encoding === undefined && !this.hasWarned) {
      this.hasWarned = true;
      const guess = `Names are not Unicode and were read as ${codePage.encoding}, which gives ${quote(text)}.`;
      this.context.warn('guessed-encoding', `${guess} If that is wrong, set the "encoding" option.`);
    }
    return text;
  }

  /** Whether `byte` starts a two-byte character, whose second byte may look like a backslash or a brace. */
  isLeadByte(byte: number): boolean {
    if (byte <= 0x80 || byte === 0xff) return false;
    const encoding = this.settle()?.encoding ?? 'utf-8';
    if (encoding === 'shift_jis') return byte < 0xa0 || (byte >= 0xe0 && byte <= 0xfc);
    return isDoubleByte(encoding);
  }

  /** The file's code page, or undefined while all that is known of it is UTF-8. */
  private settle(name?: Uint8Array): TextDecoder | undefined {
    if (this.isSettled) return this.codePage;
    const evidence = this.allText?.() ?? name;
    const { encoding, file } = this.context;
    // Text that may be UTF-8 only by chance is taken for it unless the caller says otherwise.
    if (evidence && (decodeUtf8(evidence) === undefined || (encoding !== undefined && mayBeChance(evidence)))) {
      this.codePage = decoderFor(encoding ?? guessCodePage(evidence), file);
    }
    this.isSettled = this.allText !== undefined || this.codePage !== undefined;
    return this.codePage;
  }
}
