import type { Kernel } from '../../src/kernel/kernel.js';
import { IntList } from './int-list.js';

/** Ranges of kernel memory, one after another. All numbers are in bytes. It loops, since a `subarray` is an allocation. */
export class SavedWords {
  private readonly list = new IntList();

  get byteLength(): number {
    return this.list.count << 2;
  }

  clear(): void {
    this.list.count = 0;
  }

  append({ words }: Kernel, address: number, bytes: number): void {
    const start = this.list.count;
    this.list.resize(start + (bytes >> 2));
    copyWords(this.list.items, start, words, address >> 2, bytes >> 2);
  }

  copyTo({ words }: Kernel, address: number, offset: number, bytes: number): void {
    copyWords(words, address >> 2, this.list.items, offset >> 2, bytes >> 2);
  }
}

function copyWords(to: Int32Array, toStart: number, from: Int32Array, fromStart: number, count: number): void {
  for (let i = 0; i < count; i++) to[toStart + i] = from[fromStart + i];
}
