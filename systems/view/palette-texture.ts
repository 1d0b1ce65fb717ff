import type { DataTexture } from '../../src/render/device.js';
import type { RenderContext } from '../../src/render/render-context.js';
import { TexelStore } from '../../src/render/texel-store.js';
import type { PaletteView } from '../../runtime/visibility/draw-list.js';

/** A copy of a world's palette in GPU memory. */
export class PaletteTexture {
  private store: TexelStore | undefined;
  /** The palette's version at the last upload. */
  private version = 0;

  constructor(private readonly context: RenderContext) {}

  /** Uploads the rows that were written since the last call, straight from WebAssembly memory. */
  upload({ width, height, texels, version, rowVersions }: PaletteView): DataTexture {
    if (!this.store || this.store.capacity < width * height) {
      this.store?.destroy();
      this.store = new TexelStore(this.context.device, width * height);
      this.version = 0;
    }
    for (let row = 0; row < height; row++) {
      const first = row;
      while (row < height && rowVersions[row] > this.version) row++;
      if (row > first) this.context.bytesUploaded += this.store.write(texels, first * width, row * width);
    }
    this.version = version;
    return this.store.texture;
  }

  destroy(): void {
    this.store?.destroy();
  }
}
