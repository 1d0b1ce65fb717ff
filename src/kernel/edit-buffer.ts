import type { Kernel } from './kernel.js';

const FIRST_CAPACITY = 1024;
/** Keeps offset 0 free to mean "none". */
export const EDITS_START = 16;

/** One update's bone controls, IK goals or kept matrices in kernel memory. It moves as it grows, so keep offsets. */
export class EditBuffer {
  address = 0;
  /** The offset of the next edit. */
  top = EDITS_START;
  private capacity = 0;

  /** `jobs` are run before it moves, since they hold addresses. */
  constructor(
    private readonly kernel: Kernel,
    private readonly jobs: { run(): void },
  ) {}

  /** Makes room for so many more bytes, and returns their offset. It may replace the kernel's views. */
  take(bytes: number): number {
    if (this.top + bytes > this.capacity) this.grow(this.top + bytes);
    this.top += bytes;
    return this.top - bytes;
  }

  /** Starts again from the beginning. What it held stays until it is written over. */
  rewind(): void {
    this.top = EDITS_START;
  }

  /** Gives its memory back, until it is next needed. */
  release(): void {
    if (this.capacity > 0) this.kernel.heap.free(this.address, this.capacity);
    this.reset();
  }

  /** Forgets its memory, in a kernel whose heap has been emptied. */
  reset(): void {
    this.address = this.capacity = 0;
    this.rewind();
  }

  private grow(needed: number): void {
    const { kernel } = this;
    this.jobs.run();
    let capacity = this.capacity || FIRST_CAPACITY;
    while (capacity < needed) capacity *= 2;
    const address = kernel.heap.allocate(capacity);
    kernel.words.copyWithin(address >> 2, this.address >> 2, (this.address + this.capacity) >> 2);
    if (this.capacity > 0) kernel.heap.free(this.address, this.capacity);
    this.address = address;
    this.capacity = capacity;
  }
}
