import { Feature } from '../../components/features.js';
import { replaceClip } from '../../components/track-list.js';
import { NO_ROW, TrackFlag } from '../../components/track-rows.js';
import type { WorldState } from '../../components/world-state.js';
import type { Clip } from '../../src/asset/clip.js';
import type { MotionSource } from '../../src/asset/root-motion.js';
import { variantOf } from '../../src/kernel/compile-clip.js';
import type { LoadedClip } from '../../src/kernel/loaded-clip.js';
import { refreshTracks } from './refresh-tracks.js';

const ALL_AXES = 15;
const source = { bone: 0, axes: 0 };

/**
 * What an entity's `RootMotion` takes out of its clips, in an object that the next call overwrites. The game or a
 * deserializer may have written anything to the store, so a bone that the model lacks counts as the default.
 */
export function motionSourceOf(state: WorldState, eid: number): MotionSource | undefined {
  if (!(state.features[eid] & Feature.rootMotion)) return undefined;
  const { RootMotion, Model } = state;
  const bone = RootMotion.bone[eid];
  source.bone = bone >= 0 && bone < Model.assets[Model.id[eid]].bones.length ? bone : -1;
  source.axes = RootMotion.axes[eid] & ALL_AXES;
  return source;
}

/** Makes the entity's tracks play their clips with this motion taken out. If that throws, nothing has changed. */
export function takeMotionOut(state: WorldState, eid: number, motion: MotionSource): void {
  const { tracks, library } = state;
  const model = library.model(state.Model.id[eid]);
  const replacements = new Map<number, LoadedClip>();
  for (let row = state.AnimationTrack.first[eid]; row !== NO_ROW; row = tracks.next[row]) {
    if (tracks.flags[row] & TrackFlag.rest) continue;
    replacements.set(row, model.loadClip(library.clip(tracks.clip[row]).clip, motion));
  }
  for (const [row, clip] of replacements) replaceClip(state, row, clip);
  state.RootMotion.variant[eid] = variantOf(motion);
  refreshTracks(state, eid);
}

/** Brings the entity's tracks into line with its `RootMotion`, if that was added or written since. */
export function followMotionSource(state: WorldState, eid: number): MotionSource | undefined {
  const motion = motionSourceOf(state, eid);
  if (motion && variantOf(motion) !== state.RootMotion.variant[eid]) takeMotionOut(state, eid, motion);
  return motion;
}

/** A clip as this entity plays it: in place, if it has root motion. */
export function loadClipFor(state: WorldState, eid: number, clip: Clip): LoadedClip {
  const model = state.library.model(state.Model.id[eid]);
  return model.loadClip(clip, clip === model.rest.clip ? undefined : followMotionSource(state, eid));
}
