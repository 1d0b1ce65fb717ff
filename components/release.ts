// What is freed when bitECS removes a component. Each of these may run twice, and on an entity that is half gone.
import { Feature, TRACK_FEATURES } from './features.js';
import { clearMotion } from './root-motion.js';
import { removeTracks, replaceClip } from './track-list.js';
import { BASE_LAYER, NO_ROW } from './track-rows.js';
import type { WorldState } from './world-state.js';

export function releaseTracks(state: WorldState, eid: number): void {
  if (state.Model.id[eid] >= 0) removeTracks(state, eid, BASE_LAYER);
}

/** Puts the travel back into the entity's clips. */
export function releaseRootMotion(state: WorldState, eid: number): void {
  if (!(state.features[eid] & Feature.rootMotion)) return;
  const { tracks, library } = state;
  state.features[eid] &= ~Feature.rootMotion;
  clearMotion(state.RootMotion, eid);
  for (let row = state.AnimationTrack.first[eid]; row !== NO_ROW; row = tracks.next[row]) {
    const { model, clip } = library.clip(tracks.clip[row]);
    const whole = model.loadClip(clip);
    replaceClip(state, row, whole);
    state.Skeleton.reach[eid] += Math.max(0, whole.radius - model.rest.radius);
  }
  state.touch(eid);
}

export function releasePalette({ Model, Skeleton, library }: WorldState, eid: number): void {
  if (Skeleton.palette[eid] < 0) return;
  library.model(Model.id[eid]).palettes.giveBack(Skeleton.palette[eid]);
  Skeleton.palette[eid] = -1;
  Skeleton.stale[eid] = 1;
}

export function releaseLocalPose(state: WorldState, eid: number): void {
  const { Model, Skeleton, library } = state;
  if (!Skeleton.localPose[eid]) return;
  library.model(Model.id[eid]).poses.giveBack(Skeleton.localPose[eid]);
  Skeleton.localPose[eid] = 0;
  state.touch(eid);
}

export function releaseModel(state: WorldState, eid: number): void {
  const { Model, features } = state;
  if (!(Model.id[eid] >= 0)) return;
  releaseTracks(state, eid);
  releaseRootMotion(state, eid);
  releasePalette(state, eid);
  releaseLocalPose(state, eid);
  if (features[eid]) for (const records of state.records) if (records.kind.needsModel) records.forget(eid);
  features[eid] &= ~TRACK_FEATURES;

  const model = state.library.model(Model.id[eid]);
  if (Model.parts[eid] !== model.defaultParts) model.partSets.release(Model.parts[eid]);
  model.users--;
  Model.id[eid] = -1;
  state.generations[eid]++;
  state.touch(eid);
}
