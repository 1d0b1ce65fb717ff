// What a component holds when it is added, whether by a command or by bitECS's `addComponent`.
import { resetAnimationTrack } from './animation-track.js';
import { resetAppearance } from './appearance.js';
import { Feature } from './features.js';
import { Jump } from './jumps.js';
import { resetRootMotion } from './root-motion.js';
import { resetTransform } from './transform.js';
import type { WorldState } from './world-state.js';

export const STORES_WITH_DEFAULTS = ['Transform', 'Appearance', 'AnimationTrack', 'RootMotion'] as const;
type StoreName = (typeof STORES_WITH_DEFAULTS)[number];

export function writeDefaults(state: WorldState, eid: number, name: StoreName): void {
  state.reserve(eid);
  if (name === 'Transform') state.jumps[eid] |= Jump.place;
  if (name === 'Transform') resetTransform(state.Transform, eid);
  else if (name === 'Appearance') resetAppearance(state.Appearance, eid);
  else if (name === 'AnimationTrack') resetAnimationTrack(state.AnimationTrack, eid);
  else {
    resetRootMotion(state.RootMotion, eid);
    startRootMotion(state, eid);
  }
}

/** Gives an entity a component with its defaults, unless it has it. The caller commits. */
export function ensureComponent(state: WorldState, eid: number, name: StoreName): void {
  const store = state[name];
  if (state.changes.has(eid, store)) return;
  writeDefaults(state, eid, name);
  state.changes.add(eid, store);
}

/** Makes an entity's `RootMotion` take effect, if it has a model. */
export function startRootMotion({ Model, RootMotion, features }: WorldState, eid: number): void {
  if (Model.id[eid] < 0) return;
  features[eid] |= Feature.rootMotion;
  RootMotion.active.add(eid);
}
