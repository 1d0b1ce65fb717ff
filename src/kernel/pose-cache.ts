import type { BlockPool } from './range-allocator.js';

/** 8 MiB. */
const MAX_TEXELS = 2 ** 19;
const MAX_POSES = 4096;
/** An entry is the two halves of a key, and one more than a palette texel, or 0 where it is empty. */
const TEXEL = 2;
const STRIDE = 3;
const ENTRIES = MAX_POSES * 2;

/** Palettes that a model's far entities share, by a 64-bit key. */
export class PoseCache {
  /** Whether a clip that keys were made from is gone, so that it must be cleared before its next use. */
  isSpoilt = false;
  /** The frames drawn since it filled up. */
  framesFull = 0;
  private count = 0;
  private entries = new Int32Array();

  constructor(private readonly palettes: BlockPool) {}

  get isFull(): boolean {
    return this.count === MAX_POSES || this.count * this.palettes.blockSize >= MAX_TEXELS;
  }

  /** The palette texel of a key, or -1. */
  find(key: Int32Array): number {
    return this.count > 0 ? this.entries[this.entryOf(key) + TEXEL] - 1 : -1;
  }

  /** Takes a palette for a new key. The caller writes the pose. */
  add(key: Int32Array): number {
    if (this.count === 0) this.entries = new Int32Array(ENTRIES * STRIDE);
    const texel = this.palettes.take();
    const at = this.entryOf(key);
    this.entries.set(key, at);
    this.entries[at + TEXEL] = texel + 1;
    this.count++;
    return texel;
  }

  clear(): void {
    const { entries } = this;
    for (let at = TEXEL; at < entries.length; at += STRIDE) if (entries[at]) this.palettes.giveBack(entries[at] - 1);
    this.entries = new Int32Array();
    this.count = this.framesFull = 0;
    this.isSpoilt = false;
  }

  private entryOf(key: Int32Array): number {
    const { entries } = this;
    for (let entry = key[0] & (ENTRIES - 1); ; entry = (entry + 1) & (ENTRIES - 1)) {
      const at = entry * STRIDE;
      if (!entries[at + TEXEL] || (entries[at] === key[0] && entries[at + 1] === key[1])) return at;
    }
  }
}
