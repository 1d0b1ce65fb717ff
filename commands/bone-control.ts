import type { World } from 'bitecs';
import { quat } from 'gl-matrix';
import type { Control } from '../components/bone-control.js';
import type { WorldState } from '../components/world-state.js';
import { VALUE_SIZE } from '../src/asset/clip.js';
import { OssatureError } from '../src/check/errors.js';
import { findBone, findMorphs } from '../src/asset/find.js';
import { poseOffsetOf } from '../src/kernel/pack-clip.js';
import { peekLocalPose } from '../runtime/posing/local-pose.js';
import { checkBoolean, checkFinite, checkOptions, checkFraction } from '../src/check/values.js';
import { modelOf, stateWithModel } from './check.js';
import { checkPoseChanges, type LocalPoseChanges, POSE_PATHS } from './local-pose.js';

export interface BoneOptions extends LocalPoseChanges {
  /** Goes on top of the animation or the rest pose: translation is added, rotation is about the bone's own axes. */
  readonly additive?: boolean;
  /** How much of it counts, from 0 to 1. Default 1. */
  readonly weight?: number;
}

const BONE_OPTIONS = [...POSE_PATHS, 'additive', 'weight'];

export function openControl(state: WorldState, eid: number, path: Control['path'], index: number): Control {
  const controls = state.boneControls.get(eid) ?? state.boneControls.set(eid, []);
  for (let i = 0; i < controls.length; i++)
    if (controls[i].path === path && controls[i].index === index) return controls[i];
  const offset = poseOffsetOf(modelOf(state, eid).rig, path, index) >> 2;
  controls.push({ path, index, offset, value: new Float32Array(VALUE_SIZE[path]), additive: false, weight: 1 });
  return controls[controls.length - 1];
}

function dropControls(state: WorldState, eid: number, isDropped: (control: Control) => boolean): void {
  const kept = state.boneControls.get(eid)?.filter((control) => !isDropped(control));
  if (kept?.length === 0) state.boneControls.remove(eid);
  else if (kept) state.boneControls.get(eid)?.splice(0, Infinity, ...kept);
  state.changes.commit();
}

/** From the next update on, sets or adds to parts of a bone's local transform, with or without a clip playing. */
export function setBone(world: World, eid: number, bone: string | number, options: BoneOptions): void {
  const state = stateWithModel(world, eid);
  const index = findBone(modelOf(state, eid).asset, bone);
  checkOptions('setBone', options ?? null, BONE_OPTIONS);
  checkPoseChanges(options);
  checkBoolean('additive', options.additive);
  checkFraction('weight', options.weight);
  if (!options.translation && !options.rotation && options.scale === undefined) {
    throw new OssatureError('setBone needs a translation, a rotation or a scale, also to change its weight.');
  }
  for (let i = 0; i < POSE_PATHS.length; i++) {
    const value = options[POSE_PATHS[i]];
    if (value === undefined) continue;
    const control = openControl(state, eid, POSE_PATHS[i], index);
    if (typeof value === 'number') control.value.fill(value);
    else control.value.set(value);
    if (control.path === 'rotation') quat.normalize(control.value, control.value);
    control.additive = options.additive ?? false;
    control.weight = options.weight ?? 1;
  }
  state.changes.commit();
}

/** Hands a bone back to its clips. */
export function clearBone(world: World, eid: number, bone: string | number): void {
  const state = stateWithModel(world, eid);
  const cleared = findBone(modelOf(state, eid).asset, bone);
  dropControls(state, eid, ({ path, index }) => path !== 'weight' && index === cleared);
}

/** From the next update on, holds a morph target at a weight. A name stands for every target that has it. */
export function setMorph(world: World, eid: number, morph: string | number, weight: number): void {
  const state = stateWithModel(world, eid);
  const morphs = findMorphs(modelOf(state, eid).asset, morph);
  checkFinite('weight', weight ?? NaN);
  for (let i = 0; i < morphs.length; i++) openControl(state, eid, 'weight', morphs[i]).value[0] = weight;
  state.changes.commit();
}

/** Hands a morph target back to its clips. */
export function clearMorph(world: World, eid: number, morph: string | number): void {
  const state = stateWithModel(world, eid);
  const cleared = findMorphs(modelOf(state, eid).asset, morph);
  dropControls(state, eid, ({ path, index }) => path === 'weight' && cleared.includes(index));
}

/** A morph target's weight as of the last update. */
export function getMorph(world: World, eid: number, morph: string | number): number {
  const state = stateWithModel(world, eid);
  const { asset, rig } = modelOf(state, eid);
  const at = peekLocalPose(state, eid) + (poseOffsetOf(rig, 'weight', findMorphs(asset, morph)[0]) >> 2);
  return state.library.kernel.floats[at];
}
