/** The unit of comparison, in 32-bit words. */
const BLOCK = 1024;
/** Short gaps between changed blocks are sent too, so that a range takes about this many writes at most. */
const MAX_WRITES = 64;
/** A block that changes in every frame is compared in one of this many, and otherwise sent unseen. A power of 2. */
const MAX_PATIENCE = 16;

/** Whether a block is copied, to be compared in the next frame, after being sent this many frames in a row. */
function isCopied(streak: number): boolean {
  return (streak & (streak - 1)) === 0;
}

function isEqual(a: Int32Array, b: Int32Array, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Where a `SentRange` writes: `length` floats of `data` from `start`, at `byteOffset`. */
export type WriteRun = (byteOffset: number, data: Float32Array, start: number, length: number) => void;

/** Remembers what a range of a GPU buffer holds, so that only what differs is sent. Nothing else may write there. */
export class SentRange {
  private byteOffset = -1;
  private length = 0;
  private copy = new Int32Array();
  /** For each block, in how many frames in a row it was sent. */
  private streaks = new Uint8Array();
  private data: Float32Array | undefined;
  /** The bits of `data`, since not every word is a number. */
  private words: Int32Array = new Int32Array();

  /** Makes the buffer hold the first `length` floats of `data` at `byteOffset`. */
  update(byteOffset: number, data: Float32Array, length: number, write: WriteRun): void {
    this.fit(byteOffset, data, length);
    const maxGap = length / MAX_WRITES - BLOCK;
    let runStart = 0;
    let runEnd = 0;
    for (let start = 0; start < length; start += BLOCK) {
      const end = Math.min(start + BLOCK, length);
      if (!this.mustSend(start, end)) continue;
      if (runEnd === 0) {
        runStart = start;
      } else if (start > runEnd && start - runEnd > maxGap) {
        write(byteOffset + runStart * 4, data, runStart, runEnd - runStart);
        runStart = start;
      }
      runEnd = end;
    }
    if (runEnd > 0) write(byteOffset + runStart * 4, data, runStart, runEnd - runStart);
    this.length = length;
  }

  private fit(byteOffset: number, data: Float32Array, length: number): void {
    if (data !== this.data) this.words = new Int32Array(data.buffer, data.byteOffset, data.length);
    if (byteOffset !== this.byteOffset) this.length = 0;
    this.data = data;
    this.byteOffset = byteOffset;
    if (length <= this.copy.length) return;
    this.streaks = new Uint8Array(Math.ceil((length * 1.5) / BLOCK));
    this.copy = new Int32Array(this.streaks.length * BLOCK);
    this.length = 0;
  }

  private mustSend(start: number, end: number): boolean {
    const { streaks, words, copy } = this;
    const block = start / BLOCK;
    if (end <= this.length && isCopied(streaks[block]) && isEqual(words, copy, start, end)) {
      streaks[block] = 0;
      return false;
    }
    streaks[block] = (streaks[block] < MAX_PATIENCE * 2 ? streaks[block] : MAX_PATIENCE) + 1;
    if (isCopied(streaks[block])) copy.set(words.subarray(start, end), start);
    return true;
  }
}
