/** First-fit allocation of ranges on a number line that starts at 0 and has no end. */
export class RangeAllocator {
  /** One past the highest range in use. */
  top = 0;
  /** Ascending, never touching each other or `top`. */
  private readonly gaps: { start: number; size: number }[] = [];

  /** `reserve` is asked before `top` rises. If it throws, nothing has changed. */
  constructor(private readonly reserve: (top: number) => void) {}

  allocate(size: number): number {
    const index = this.gaps.findIndex((gap) => gap.size >= size);
    if (index < 0) {
      this.reserve(this.top + size);
      this.top += size;
      return this.top - size;
    }
    const gap = this.gaps[index];
    gap.start += size;
    gap.size -= size;
    if (gap.size === 0) this.gaps.splice(index, 1);
    return gap.start - size;
  }

  free(start: number, size: number): void {
    const { gaps } = this;
    let index = gaps.findLastIndex((gap) => gap.start < start);
    if (index >= 0 && gaps[index].start + gaps[index].size === start) gaps[index].size += size;
    else gaps.splice(++index, 0, { start, size });

    const gap = gaps[index];
    if (gap.start + gap.size === this.top) {
      this.top = gap.start;
      gaps.pop();
    } else if (gaps[index + 1]?.start === gap.start + gap.size) {
      gap.size += gaps.splice(index + 1, 1)[0].size;
    }
  }

  /** Frees every range. */
  clear(): void {
    this.top = this.gaps.length = 0;
  }

  /** The total size of the ranges in use. */
  get used(): number {
    return this.gaps.reduce((used, gap) => used - gap.size, this.top);
  }
}

const UNITS_A_SLAB = 8192;

/** Hands out blocks of one size in constant time, taking them from a `RangeAllocator` a slab at a time. */
export class BlockPool {
  private readonly slabs: { start: number; size: number }[] = [];
  /** A stack that never shrinks, so that taking and giving back allocate nothing. */
  private readonly spare: number[] = [];
  private spareCount = 0;
  private blockCount = 0;

  constructor(
    private readonly ranges: RangeAllocator,
    readonly blockSize: number,
  ) {}

  take(): number {
    if (this.spareCount === 0) this.addSlab();
    return this.spare[--this.spareCount];
  }

  giveBack(block: number): void {
    this.spare[this.spareCount++] = block;
  }

  /** Returns every slab, whether or not its blocks were given back. */
  dispose(): void {
    for (const { start, size } of this.slabs.splice(0).reverse()) this.ranges.free(start, size);
    this.spareCount = this.blockCount = 0;
  }

  private addSlab(): void {
    const most = Math.max(Math.floor(UNITS_A_SLAB / this.blockSize), this.blockCount >> 4);
    const blocks = Math.max(1, Math.min(this.blockCount, most));
    const size = blocks * this.blockSize;
    const start = this.ranges.allocate(size);
    this.slabs.push({ start, size });
    this.blockCount += blocks;
    for (let block = blocks - 1; block >= 0; block--) this.giveBack(start + block * this.blockSize);
  }
}
