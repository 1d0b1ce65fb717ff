import type { DataTexture, Device } from './device.js';

/**
 * A texel's index holds its column in the low bits, then its row, then its layer. A layer fits WebGL2's minimum
 * texture size, and the guaranteed 256 layers hold more than WebAssembly memory can.
 */
export const COLUMN_BITS = 10;
export const ROW_BITS = 11;
const WIDTH = 1 << COLUMN_BITS;
const LAYER_HEIGHT = 1 << ROW_BITS;
const BYTES_PER_TEXEL = 16;

/** A list of RGBA float texels of any length, that shaders read by index. */
export class TexelStore {
  readonly texture: DataTexture;
  readonly capacity: number;

  constructor(device: Device, texelCount: number) {
    const rows = Math.max(Math.ceil(texelCount / WIDTH), 1);
    const height = Math.min(rows, LAYER_HEIGHT);
    const layers = Math.ceil(rows / LAYER_HEIGHT);
    this.texture = device.createDataTexture(WIDTH, height, layers);
    this.capacity = WIDTH * height * layers;
  }

  /** Uploads at least the texels from `first` up to `end`, and returns how many bytes that took. */
  write(texels: Float32Array, first: number, end: number): number {
    const start = first - (first % WIDTH);
    let next = start;
    while (next < end) {
      const row = (next / WIDTH) % LAYER_HEIGHT;
      const wholeRows = Math.min(Math.floor((end - next) / WIDTH), LAYER_HEIGHT - row);
      const width = wholeRows > 0 ? WIDTH : end - next;
      const rows = Math.max(wholeRows, 1);
      this.texture.write(next >>> (COLUMN_BITS + ROW_BITS), row, width, rows, texels, next * 4);
      next += width * rows;
    }
    return (end - start) * BYTES_PER_TEXEL;
  }

  /** Copies whole rows of texels from a store of the same size, within the GPU. Returns false if the device cannot. */
  copy(source: TexelStore, first: number, end: number): boolean {
    for (let next = first; next < end;) {
      const row = (next / WIDTH) % LAYER_HEIGHT;
      const rows = Math.min((end - next) / WIDTH, LAYER_HEIGHT - row);
      if (!this.texture.copy?.(source.texture, next >>> (COLUMN_BITS + ROW_BITS), row, rows)) return false;
      next += WIDTH * rows;
    }
    return true;
  }

  destroy(): void {
    this.texture.destroy();
  }
}
