import type { ModelAsset } from '../../src/asset/model-asset.js';
import type { LoadedModel } from '../../src/kernel/loaded-model.js';
import { type Batch, type BatchKind, Instance } from './draw-list.js';

export const BATCH_KINDS: readonly BatchKind[] = ['solid', 'translucent', 'shadow'];

export class GrowingBatch implements Batch {
  count = 0;
  floats = new Float32Array();
  words = new Uint32Array();
  entities = new Uint32Array();
  /** For each instance, its entity's `Skeleton.bakedRow` if it shows baked frames, and else `BakedRow.unfit`. */
  bakedRows = new Int32Array();
  capacity = 0;
  hasMirrors = false;

  constructor(
    readonly asset: ModelAsset,
    readonly level: number,
    readonly kind: BatchKind,
  ) {}

  /** It keeps the entities only, since instances are written once all are known. */
  grow(): void {
    const { entities, bakedRows } = this;
    this.capacity = Math.max(16, this.capacity * 2);
    this.entities = new Uint32Array(this.capacity);
    this.bakedRows = new Int32Array(this.capacity);
    this.words = new Uint32Array(this.capacity * Instance.stride);
    this.floats = new Float32Array(this.words.buffer);
    this.entities.set(entities);
    this.bakedRows.set(bakedRows);
  }
}

/** One view's batches of one model. */
export class ModelBatches {
  /** Each level's batches, in the order of `BATCH_KINDS`. */
  readonly batches: GrowingBatch[] = [];
  /** For each simpler level, its error in the model's units. */
  readonly levelErrors: Float64Array;
  readonly size: number;

  constructor(readonly model: LoadedModel) {
    const { asset } = model;
    this.size = asset.size;
    this.levelErrors = Float64Array.from(asset.levelErrors, (error) => error * asset.size);
    for (let level = 0; level <= asset.levelErrors.length; level++) {
      for (const kind of BATCH_KINDS) this.batches.push(new GrowingBatch(asset, level, kind));
    }
  }
}
