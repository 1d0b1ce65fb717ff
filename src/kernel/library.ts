import type { ModelAsset } from '../asset/model-asset.js';
import { isUnloaded, markInUse } from '../asset/unload.js';
import { forgetCompiledClips } from './compile-clip.js';
import { JobQueue } from './job-queue.js';
import { Kernel } from './kernel.js';
import type { LoadedClip } from './loaded-clip.js';
import { freeIndexOf, LoadedModel } from './loaded-model.js';

/** One world's kernel, and the models and clips in its memory, by the ids that components store. */
export class Library {
  readonly kernel = new Kernel();
  readonly jobs = new JobQueue(this.kernel);
  readonly models: (LoadedModel | undefined)[] = [];
  readonly clips: (LoadedClip | undefined)[] = [];
  hasNewClips = false;
  private readonly byAsset = new Map<ModelAsset, LoadedModel>();

  load(asset: ModelAsset): LoadedModel {
    let model = this.byAsset.get(asset);
    if (!model) {
      this.kernel.open();
      model = new LoadedModel(freeIndexOf(this.models), this, asset);
      this.models[model.id] = model;
      this.byAsset.set(asset, model);
    }
    markInUse(asset);
    return model;
  }

  /** The id must be one that a component holds. */
  model(id: number): LoadedModel {
    return this.models[id] as LoadedModel;
  }

  /** The id must be one that a track holds. */
  clip(id: number): LoadedClip {
    return this.clips[id] as LoadedClip;
  }

  /** Forgets every model and clip, and lets go of the kernel's memory. No entity may have a model. */
  close(): void {
    this.models.length = this.clips.length = 0;
    this.byAsset.clear();
    this.kernel.close();
    this.jobs.reset();
  }

  /** Frees what is no longer wanted: unloaded models without entities, and idle clips made at run time. */
  sweep(): void {
    for (let id = 0; id < this.models.length; id++) {
      const model = this.models[id];
      if (model?.users === 0 && isUnloaded(model.asset)) {
        model.dispose();
        forgetCompiledClips(model.asset);
        this.byAsset.delete(model.asset);
        this.models[id] = undefined;
      } else if (this.hasNewClips) {
        model?.dropIdleClips();
      }
    }
    this.hasNewClips = false;
  }
}
