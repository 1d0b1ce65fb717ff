import { ImportError, quote } from '../../check/errors.js';
import type { ReaderContext } from '../reader.js';
import { lineAt, toUtf8 } from '../text.js';
import { BinaryScanner } from './binary-scanner.js';
import { inflateMszip } from './inflate-mszip.js';
import { parseBinary } from './parse-binary.js';
import { parseText } from './parse-text.js';
import type { Blame, XFile } from './x-file.js';

/** The mark, the version, the encoding and the bits in a float: `xof 0303txt 0032`. */
const HEADER = /^\s*xof\s+\d{4}\s*(txt|bin|tzip|bzip)\s*00(32|64)/i;
const HEADER_BYTES = 16;
/** Leaves room for the blank lines that an editor may have put first. */
const SEARCHED_BYTES = 1024;

/** Parses a `.x` file in any of its encodings. */
export function parseX(original: Uint8Array, givenContext: ReaderContext): XFile {
  const bytes = toUtf8(original);
  const isMarkedUnicode = bytes !== original;
  const context = isMarkedUnicode ? { ...givenContext, encoding: undefined } : givenContext;
  const head = String.fromCharCode(...bytes.subarray(0, SEARCHED_BYTES));
  const match = HEADER.exec(head);
  if (!match) {
    const reason = `its header is ${quote(head.slice(0, HEADER_BYTES))}. Expected one like "xof 0303txt 0032".`;
    throw new ImportError(context.file, reason, { byte: 0 });
  }

  const [{ length: start }, format, floatBits] = match;
  const isCompressed = /zip/i.test(format);
  const isText = /^t/i.test(format);
  const body = isCompressed ? inflateMszip(bytes, start, context) : bytes;
  const note = isCompressed ? ' The position is in the inflated file.' : '';
  const blame: Blame = (reason, at) => {
    return new ImportError(context.file, reason + note, isText ? { line: lineAt(body, at) } : { byte: at });
  };
  if (isText) return parseText(body, start, context, blame);
  return parseBinary(() => new BinaryScanner(body, start, Number(floatBits) / 8, blame), context, blame);
}
