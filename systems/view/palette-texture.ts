import type { DataTexture } from '../../src/render/device.js';
import type { RenderContext } from '../../src/render/render-context.js';
import { TexelStore } from '../../src/render/texel-store.js';
import type { PaletteView } from '../../runtime/visibility/draw-list.js';

interface Copy {
  readonly store: TexelStore;
  /** The palette's version that it holds. */
  version: number;
}

/**
 * A world's palette in GPU memory. Where a write could wait for the last frame, it alternates between two textures,
 * and each takes from the other what it missed, so that a row is still uploaded only once.
 */
export class PaletteTexture {
  private front: Copy | undefined;
  private back: Copy | undefined;

  constructor(private readonly context: RenderContext) {}

  /** Uploads the rows that were written since the last call, straight from WebAssembly memory. */
  upload(palette: PaletteView): DataTexture {
    const { device } = this.context;
    const texelCount = palette.width * palette.height;
    if (this.front && this.front.store.capacity < texelCount) this.destroy();
    const last = this.front;
    if (last?.version === palette.version) return last.store.texture;

    if (device.stallsOnRewrite) {
      this.front = this.back;
      this.back = last;
    }
    const front = (this.front ??= { store: new TexelStore(device, last?.store.capacity ?? texelCount), version: 0 });
    const uploaded = last?.version ?? 0;
    this.update(front.store, palette, uploaded, palette.version);
    // The copies come second, since a write would have to wait for them.
    if (front.version < uploaded) this.update(front.store, palette, front.version, uploaded, last?.store);
    front.version = palette.version;
    return front.store.texture;
  }

  destroy(): void {
    this.front?.store.destroy();
    this.back?.store.destroy();
    this.front = this.back = undefined;
  }

  /** Brings over the rows whose last write lies after one version and up to another: from `source`, if it can. */
  private update(store: TexelStore, palette: PaletteView, after: number, upTo: number, source?: TexelStore): void {
    const { width, height, texels, rowVersions } = palette;
    for (let row = 0; row < height; row++) {
      const first = row;
      while (row < height && rowVersions[row] > after && rowVersions[row] <= upTo) row++;
      if (row === first || (source && store.copy(source, first * width, row * width))) continue;
      this.context.bytesUploaded += store.write(texels, first * width, row * width);
    }
  }
}
