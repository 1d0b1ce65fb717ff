import type { ModelAsset } from '../asset/model-asset.js';
import { isUnloaded, markInUse } from '../asset/unload.js';
import { JobQueue } from './job-queue.js';
import { Kernel } from './kernel.js';
import * as L from './layout.js';
import type { LoadedClip } from './loaded-clip.js';
import { freeIndexOf, LoadedModel } from './loaded-model.js';
import { BlockPool } from './range-allocator.js';

function releaseIfIdle(clip: LoadedClip): void {
  if (clip.users === 0) clip.releasePose();
}

/** One world's kernel, and the models and clips in its memory, by the ids that components store. */
export class Library {
  readonly kernel = new Kernel();
  readonly jobs = new JobQueue(this.kernel, (track) => this.prepareTrack(track));
  readonly models: (LoadedModel | undefined)[] = [];
  readonly clips: (LoadedClip | undefined)[] = [];
  readonly posed = new Set<LoadedClip>();
  readonly sockets = new BlockPool(this.kernel.heap, L.SOCKET_BYTES);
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

  /** Forgets every model and clip, and lets go of the kernel's memory. No entity may have a model or a socket. */
  close(): void {
    this.models.length = this.clips.length = 0;
    this.byAsset.clear();
    this.posed.clear();
    this.sockets.dispose();
    this.kernel.close();
    this.jobs.reset();
  }

  /** Frees what is no longer wanted: unloaded models without entities, idle clips' poses, and idle clips made at run time. */
  sweep(): void {
    this.posed.forEach(releaseIfIdle);
    for (let id = 0; id < this.models.length; id++) {
      const model = this.models[id];
      if (model?.users === 0 && isUnloaded(model.asset)) {
        model.dispose();
        this.byAsset.delete(model.asset);
        this.models[id] = undefined;
      } else if (this.hasNewClips) {
        model?.dropIdleClips();
      }
    }
    this.hasNewClips = false;
  }

  private prepareTrack(track: number): void {
    const { words, doubles } = this.kernel;
    const state = words[(words[(track + L.TRACK_CLIP) >> 2] + L.CLIP_STATE) >> 2];
    this.clip(words[(state + L.STATE_CLIP_ID) >> 2]).prepare(doubles[(track + L.TRACK_TIME) >> 3]);
  }
}
