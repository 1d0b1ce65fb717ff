import { OssatureError } from '../check/errors.js';
import { KERNEL_BASE64 } from './kernel.generated.js';
import { RangeAllocator } from './range-allocator.js';

const PAGE_BYTES = 65536;
/** Addresses stay below 2 GiB, where JavaScript's 32-bit operators are exact. */
const MAX_PAGES = 32768;
const FIRST_HEAP_BYTES = 2 * PAGE_BYTES;
/** The kernel's own statics, which also keeps 0 free to mean "none". */
const RESERVED_BYTES = 1024;
const CACHE_LINE = 64;

export const TEXEL_BYTES = 16;
export const PALETTE_WIDTH = 2048;
const ROW_BYTES = PALETTE_WIDTH * TEXEL_BYTES;

let compiled: WebAssembly.Module | undefined;

function compileKernel(): WebAssembly.Module {
  try {
    return new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (character) => character.charCodeAt(0)));
  } catch (cause) {
    throw new OssatureError(
      'Ossature needs WebAssembly with SIMD, which is missing or forbidden here. ' +
        "If the page has a Content-Security-Policy, add 'wasm-unsafe-eval' to its script-src.",
      { cause },
    );
  }
}

/** Rounds a size in bytes up to whole cache lines. */
export function aligned(bytes: number): number {
  return Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
}

/**
 * One world's instance of the pose kernel. Its memory is a heap followed by the palette, which so can grow in place.
 * Any allocation may replace the views; no address or texel index ever changes.
 */
export class Kernel {
  /** In bytes. Ask for `aligned` sizes only. */
  readonly heap = new RangeAllocator((top) => this.reserveHeap(top));
  /** In texels. */
  readonly palette = new RangeAllocator((top) => this.reservePalette(top));
  readonly runJobs: (first: number, end: number, palette: number) => void;

  words = new Int32Array();
  floats = new Float32Array();
  doubles = new Float64Array();
  texels = new Float32Array();
  paletteAddress = FIRST_HEAP_BYTES;
  paletteVersion = 0;
  rowVersions = new Float64Array(1);

  private readonly memory = new WebAssembly.Memory({ initial: Math.ceil((FIRST_HEAP_BYTES + ROW_BYTES) / PAGE_BYTES) });

  constructor() {
    compiled ??= compileKernel();
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory: this.memory } });
    this.runJobs = exports.runJobs as Kernel['runJobs'];
    this.heap.allocate(RESERVED_BYTES);
    this.refreshViews();
  }

  get byteLength(): number {
    return this.memory.buffer.byteLength;
  }

  /** Notes that texels are being written, so that views upload their rows. */
  touchPalette(firstTexel: number, count: number): void {
    const version = this.paletteVersion + 1;
    const lastRow = ((firstTexel + count - 1) / PALETTE_WIDTH) | 0;
    for (let row = (firstTexel / PALETTE_WIDTH) | 0; row <= lastRow; row++) this.rowVersions[row] = version;
    this.paletteVersion = version;
  }

  private reserveHeap(top: number): void {
    const from = this.paletteAddress;
    if (top <= from) return;
    const paletteBytes = this.rowVersions.length * ROW_BYTES;
    const to = Math.ceil((top * 1.25) / PAGE_BYTES) * PAGE_BYTES;
    this.reserveBytes(to + paletteBytes);
    new Uint8Array(this.memory.buffer).copyWithin(to, from, from + paletteBytes);
    this.paletteAddress = to;
    this.refreshViews();
  }

  private reservePalette(top: number): void {
    if (top <= this.rowVersions.length * PALETTE_WIDTH) return;
    const rows = Math.ceil((top * 1.25) / PALETTE_WIDTH);
    this.reserveBytes(this.paletteAddress + rows * ROW_BYTES);
    const rowVersions = new Float64Array(rows);
    rowVersions.set(this.rowVersions);
    this.rowVersions = rowVersions;
    this.refreshViews();
  }

  private reserveBytes(bytes: number): void {
    const pages = Math.ceil(bytes / PAGE_BYTES);
    const missing = pages - this.byteLength / PAGE_BYTES;
    try {
      if (pages > MAX_PAGES) throw new RangeError('A world holds at most 2 GiB.');
      if (missing > 0) this.memory.grow(missing);
    } catch (cause) {
      throw new OssatureError(
        `Out of WebAssembly memory: this world needs ${Math.ceil(bytes / 2 ** 20)} MiB for its poses and clips. ` +
          'Remove entities, unload models or turn on level of detail, and carry on.',
        { cause },
      );
    }
  }

  private refreshViews(): void {
    const { buffer } = this.memory;
    this.words = new Int32Array(buffer);
    this.floats = new Float32Array(buffer);
    this.doubles = new Float64Array(buffer);
    this.texels = new Float32Array(buffer, this.paletteAddress, this.rowVersions.length * PALETTE_WIDTH * 4);
  }
}
