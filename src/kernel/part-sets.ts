import type { Kernel } from './kernel.js';
import { BlockPool } from './range-allocator.js';

interface PartSet {
  readonly key: string;
  readonly texel: number;
  users: number;
}

/** Which of a model's parts are shown, as palette texels that all entities with the same choice share. */
export class PartSets {
  private readonly pool: BlockPool;
  private readonly byKey = new Map<string, PartSet>();
  private readonly byTexel = new Map<number, PartSet>();

  constructor(
    private readonly kernel: Kernel,
    private readonly partCount: number,
  ) {
    this.pool = new BlockPool(kernel.palette, Math.max(1, Math.ceil(partCount / 4)));
  }

  /** The texel of the set in which each part is shown (1) or hidden (0). Pair it with a `release`. */
  acquire(shown: readonly number[]): number {
    const key = shown.join('');
    let set = this.byKey.get(key);
    if (!set) {
      set = { key, texel: this.pool.take(), users: 0 };
      this.kernel.texels.set(shown, set.texel * 4);
      this.kernel.touchPalette(set.texel, this.pool.blockSize);
      this.byKey.set(key, set);
      this.byTexel.set(set.texel, set);
    }
    set.users++;
    return set.texel;
  }

  release(texel: number): void {
    const set = this.byTexel.get(texel);
    if (!set || --set.users > 0) return;
    this.byKey.delete(set.key);
    this.byTexel.delete(texel);
    this.pool.giveBack(texel);
  }

  /** A digit for each part, which stands for the set even once it is released. */
  keyOf(texel: number): string | undefined {
    return this.byTexel.get(texel)?.key;
  }

  read(texel: number): number[] {
    return Array.from(this.kernel.texels.subarray(texel * 4, texel * 4 + this.partCount));
  }

  dispose(): void {
    this.pool.dispose();
  }
}
