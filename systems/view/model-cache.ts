import type { ModelAsset } from '../../src/asset/model-asset.js';
import { isUnloaded } from '../../src/asset/unload.js';
import { DrawableModel } from '../../src/render/drawable-model.js';
import { releaseImages } from '../../src/render/images.js';
import { expectModel } from '../../src/render/link-ahead.js';
import type { MaterialOverrides } from '../../src/render/material-overrides.js';
import type { RenderContext } from '../../src/render/render-context.js';
import type { Batch } from '../../runtime/visibility/draw-list.js';

interface Entry {
  readonly model: DrawableModel;
  /** The last frame in which it was in the draw list. */
  listed: number;
  /** The last frame in which it was drawn. */
  drawn: number;
}

/** Keeps a model in GPU memory from when it is first seen until it leaves the draw list. */
export class ModelCache {
  private readonly entries = new Map<ModelAsset, Entry>();
  private frame = 1;

  constructor(
    private readonly context: RenderContext,
    private readonly materials: MaterialOverrides,
  ) {}

  /** Frees the models that none of these batches uses. */
  endFrame(batches: readonly Batch[]): void {
    for (const { asset } of batches) {
      const entry = this.entries.get(asset);
      if (entry) entry.listed = this.frame;
      else expectModel(asset);
    }
    for (const { model, listed } of this.entries.values()) {
      if (listed === this.frame) continue;
      model.destroy();
      this.entries.delete(model.asset);
      if (isUnloaded(model.asset)) releaseImages(model.asset);
    }
    this.frame++;
  }

  get(asset: ModelAsset): DrawableModel {
    let entry = this.entries.get(asset);
    if (!entry) {
      entry = { model: new DrawableModel(this.context, asset, this.materials), listed: this.frame, drawn: 0 };
      this.entries.set(asset, entry);
    }
    if (entry.drawn !== this.frame) entry.model.update();
    entry.drawn = this.frame;
    return entry.model;
  }

  destroy(): void {
    for (const { model } of this.entries.values()) model.destroy();
  }
}
