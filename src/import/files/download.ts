import { checkSize } from './folder.js';

/** Reads a response's body, and gives up as soon as it passes `maxBytes`. `total` is 0 where it is not known. */
export async function download(
  response: Response,
  maxBytes: number,
  onProgress?: (done: number, total: number) => void,
): Promise<Uint8Array> {
  if (!response.body) return new Uint8Array();
  const declared = Number(response.headers.get('content-length')) || 0;
  const reader = response.body.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    checkSize(declared, maxBytes);
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      size += chunk.value.length;
      checkSize(size, maxBytes);
      chunks.push(chunk.value);
      // A compressed response declares fewer bytes than it delivers.
      onProgress?.(size, size > declared ? 0 : declared);
    }
  } catch (error) {
    await reader.cancel().catch(() => undefined);
    throw error;
  }
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
