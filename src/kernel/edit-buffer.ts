import type { Kernel } from './kernel.js';
import * as L from './layout.js';

const FIRST_CAPACITY = 1024;
/** Keeps offset 0 free to mean "none". */
const START = L.GOAL_BYTES;

/** One update's bone controls, and after them its IK goals, in kernel memory. It moves as it grows, so keep offsets. */
export class EditBuffer {
  address = 0;
  /** The offset of the next edit. */
  top = START;
  /** The offset of the first goal. */
  goalsStart = START;
  private capacity = 0;

  constructor(private readonly kernel: Kernel) {}

  /** Makes room for so many more bytes, and returns their offset. It may replace the kernel's views. */
  take(bytes: number): number {
    if (this.top + bytes > this.capacity) this.grow(this.top + bytes);
    this.top += bytes;
    return this.top - bytes;
  }

  clear(): void {
    this.top = this.goalsStart = START;
  }

  /** Gives its memory back, until it is next needed. */
  release(): void {
    if (this.capacity > 0) this.kernel.heap.free(this.address, this.capacity);
    this.reset();
  }

  /** Forgets its memory, in a kernel whose heap has been emptied. */
  reset(): void {
    this.address = this.capacity = 0;
    this.clear();
  }

  private grow(needed: number): void {
    const { kernel } = this;
    let capacity = this.capacity || FIRST_CAPACITY;
    while (capacity < needed) capacity *= 2;
    const address = kernel.heap.allocate(capacity);
    kernel.words.copyWithin(address >> 2, this.address >> 2, (this.address + this.capacity) >> 2);
    if (this.capacity > 0) kernel.heap.free(this.address, this.capacity);
    this.address = address;
    this.capacity = capacity;
  }
}
