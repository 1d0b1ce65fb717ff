import type { GLTF } from '@gltf-transform/core';
import { ImportError, printable, quote } from '../../check/errors.js';
import { decodeText } from '../detect-format.js';
import type { ReaderContext } from '../reader.js';
import { findJsonFault } from './find-json-fault.js';

const GLB_MAGIC = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;
const HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;
const [QUOTE, BACKSLASH, NEWLINE] = [0x22, 0x5c, 0x0a];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

export interface UnpackedGltf {
  /** Not checked yet, but for its version. */
  readonly json: GLTF.IGLTF;
  readonly binary?: Uint8Array;
}

/** Refuses nesting that would overflow the stack of whatever copies or writes the JSON. Tells if all of it is closed. */
function checkNesting(text: string, { file, limits }: ReaderContext): boolean {
  let depth = 0;
  let line = 1;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === QUOTE) {
      for (i++; i < text.length && text.charCodeAt(i) !== QUOTE; i++) if (text.charCodeAt(i) === BACKSLASH) i++;
    } else if (code === NEWLINE) line++;
    else if (code === CLOSE_LIST || code === CLOSE_OBJECT) depth--;
    else if ((code === OPEN_LIST || code === OPEN_OBJECT) && ++depth > limits.nesting) {
      throw new ImportError(file, `its JSON nests deeper than limits.nesting, ${limits.nesting}.`, { line });
    }
  }
  return depth <= 0;
}

/** `byte` is where the JSON starts in a binary file. */
function parseJson(bytes: Uint8Array, context: ReaderContext, byte?: number): GLTF.IGLTF {
  const padded = decodeText(bytes);
  // Some exporters pad with zeros where the format asks for spaces.
  let end = padded.length;
  while (padded[end - 1] === '\0') end--;
  const text = padded.slice(0, end);
  const closed = checkNesting(text, context);
  let json: Partial<GLTF.IGLTF> | null;
  try {
    json = JSON.parse(text) as typeof json;
  } catch (error) {
    const { message } = error as SyntaxError;
    const offset = Number(/position (\d+)/.exec(message)?.[1] ?? findJsonFault(text));
    const position = byte === undefined ? { line: text.slice(0, offset).split('\n').length } : { byte: byte + offset };
    const reason = !closed && !/[}\]]/.test(text.slice(offset)) ? 'the file is cut short' : 'its JSON is damaged';
    throw new ImportError(context.file, `${reason} (${printable(message)}).`, position);
  }
  const version = json?.asset?.version;
  const start = byte === undefined ? { line: 1 } : { byte };
  if (version === undefined) {
    const reason = `it is JSON, but not glTF: it has no "asset.version". It starts with ${quote(text.slice(0, 60))}.`;
    throw new ImportError(context.file, reason, start);
  }
  if (!/^2(\.\d+)?$/.test(String(version))) {
    throw new ImportError(context.file, `it is glTF ${quote(version)}. Export it again as glTF 2.0.`, start);
  }
  return json as GLTF.IGLTF;
}

/** Splits a `.glb` or a `.gltf` file into its JSON and its binary chunk. */
export function unpackGltf(bytes: Uint8Array, context: ReaderContext): UnpackedGltf {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < 4 || view.getUint32(0, true) !== GLB_MAGIC) return { json: parseJson(bytes, context) };

  const refuse = (reason: string, byte: number): ImportError => new ImportError(context.file, reason, { byte });
  if (bytes.length < HEADER_BYTES) throw refuse('the file is cut short inside its header.', bytes.length);
  const version = view.getUint32(4, true);
  if (version !== 2) throw refuse(`it is binary glTF version ${version}. Export it again as glTF 2.0.`, 4);
  const length = view.getUint32(8, true);
  if (length > bytes.length) {
    throw refuse(`the file is cut short: it declares ${length} bytes and has ${bytes.length}.`, bytes.length);
  }

  let json: GLTF.IGLTF | undefined;
  for (let offset = HEADER_BYTES; offset + CHUNK_HEADER_BYTES <= length;) {
    const start = offset + CHUNK_HEADER_BYTES;
    const size = view.getUint32(offset, true);
    const type = view.getUint32(offset + 4, true);
    if (size > length - start) throw refuse(`a chunk declares ${size} bytes where ${length - start} are left.`, offset);
    const chunk = bytes.subarray(start, start + size);
    if (json && type === BINARY_CHUNK) return { json, binary: chunk };
    if (!json && type !== JSON_CHUNK) break;
    json ??= parseJson(chunk, context, start);
    offset = start + size;
  }
  if (!json) throw refuse('its first chunk is not JSON.', HEADER_BYTES);
  return { json };
}
