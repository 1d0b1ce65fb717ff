/** A file that may be there but is not read. Its message finishes the sentence "The file ...". */
export class RefusedFile extends Error {}

export interface FoundFile {
  readonly bytes: Uint8Array;
  /** Where the files that this one names lie. */
  readonly folder: Folder;
}

/** The surroundings of a model file: a directory, a URL or a list of files. */
export interface Folder {
  /** Whether a miss costs next to nothing, so that many guesses may be tried. */
  readonly cheap: boolean;
  /**
   * Reads a path with forward slashes and no escapes, or a whole URL. Resolves to nothing if there is no such file,
   * and rejects with a `RefusedFile` if it is out of bounds or over `maxBytes`.
   */
  read(path: string, maxBytes: number): Promise<FoundFile | undefined>;
}

/** What the caller may hand over as a file's content. */
export type FileBytes = Uint8Array | ArrayBuffer | Blob;

export function isFileBytes(value: unknown): value is FileBytes {
  return ArrayBuffer.isView(value) || value instanceof ArrayBuffer || value instanceof Blob;
}

export function sizeOf(content: FileBytes): number {
  return content instanceof Blob ? content.size : content.byteLength;
}

/** Always a plain array: a Node `Buffer`'s `slice` does not copy. */
export async function toBytes(content: FileBytes): Promise<Uint8Array> {
  if (ArrayBuffer.isView(content)) return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  return new Uint8Array(content instanceof Blob ? await content.arrayBuffer() : content);
}

export function checkSize(size: number, maxBytes: number): void {
  if (size > maxBytes) {
    throw new RefusedFile(`is larger than the limit of ${maxBytes} bytes. Raise limits.fileBytes if you trust it`);
  }
}
