import { ImportError } from '../../../check/errors.js';
import type { ReaderContext } from '../../reader.js';
import { lineAt } from '../../text.js';

const OLDEST_VERSION = 6000;

/** A file's bytes, with the means to refuse it. */
export class Source {
  private unpackedBytes = 0;

  constructor(
    readonly bytes: Uint8Array,
    readonly isBinary: boolean,
    readonly context: ReaderContext,
  ) {}

  /** The error for a fault at a byte, which for text is told as its line. */
  error({ offset }: { readonly offset: number }, reason: string): ImportError {
    const position = this.isBinary ? { byte: offset } : { line: lineAt(this.bytes, offset) };
    return new ImportError(this.context.file, reason, position);
  }

  /** Call before allocating more than the file itself holds. */
  reserve(place: { readonly offset: number }, bytes: number): void {
    const limit = this.context.limits.inflatedBytes;
    this.unpackedBytes += bytes;
    if (this.unpackedBytes <= limit) return;
    throw this.error(place, `it unpacks to more than the limit of ${limit} bytes. Raise limits.inflatedBytes.`);
  }

  checkDepth(place: { readonly offset: number }, depth: number, what: string): void {
    const limit = this.context.limits.nesting;
    if (depth > limit)
      throw this.error(place, `its ${what} nest deeper than the limit of ${limit}. Raise limits.nesting.`);
  }

  /** @param version As files give it: 7400 is 7.4. */
  checkVersion(offset: number, version: number): void {
    if (version >= OLDEST_VERSION) return;
    const name = `${Math.floor(version / 1000)}.${Math.floor((version % 1000) / 100)}`;
    throw this.error(
      { offset },
      `it is FBX version ${name} (${version}), and only 6 and later can be read. ` +
        'Export it again as FBX 7, or upgrade it with the Autodesk FBX Converter.',
    );
  }
}
