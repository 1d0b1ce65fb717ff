const SLOTS = 4096;
const MAX_SHARED_LENGTH = 48;
const CHUNK = 8192;

export function toByteString(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += CHUNK) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + CHUNK));
  }
  return text;
}

export function fromByteString(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Cuts strings of one byte a character from a file. Most are the same few words, which are made only once. */
export class ByteStrings {
  private readonly recent = new Array<string>(SLOTS).fill('');

  constructor(private readonly bytes: Uint8Array) {}

  slice(start: number, end: number): string {
    const { bytes } = this;
    if (end - start > MAX_SHARED_LENGTH) return toByteString(bytes.subarray(start, end));
    let slot = 0;
    for (let at = start; at < end; at++) slot = (slot * 31 + bytes[at]) & (SLOTS - 1);
    const known = this.recent[slot];
    let isSame = known.length === end - start;
    for (let i = 0; isSame && i < known.length; i++) isSame = known.charCodeAt(i) === bytes[start + i];
    if (isSame) return known;
    const codes = new Array<number>(end - start);
    for (let i = 0; i < codes.length; i++) codes[i] = bytes[start + i];
    return (this.recent[slot] = String.fromCharCode(...codes));
  }
}
