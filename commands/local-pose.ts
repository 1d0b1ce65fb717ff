import type { World } from 'bitecs';
import { quat, type ReadonlyQuat, type ReadonlyVec3, vec3 } from 'gl-matrix';
import { findBone } from '../src/asset/find.js';
import { poseOffsetOf } from '../src/kernel/pack-clip.js';
import { localPoseOf, peekLocalPose } from '../runtime/posing/local-pose.js';
import { checkFinite, checkOptions, checkRotation, checkVector } from '../src/check/values.js';
import { modelOf, stateWithModel } from './check.js';

/** A bone's transform relative to its parent. */
export interface LocalPose {
  translation: vec3;
  rotation: quat;
  scale: vec3;
}

/** Any parts of a bone's local transform. */
export interface LocalPoseChanges {
  readonly translation?: ReadonlyVec3;
  readonly rotation?: ReadonlyQuat;
  /** One number for all three axes, or one for each. */
  readonly scale?: number | ReadonlyVec3;
}

export const POSE_PATHS = ['translation', 'rotation', 'scale'] as const;

export function checkPoseChanges({ translation, rotation, scale }: LocalPoseChanges): void {
  checkVector('translation', translation, 3);
  checkRotation('rotation', rotation);
  if (typeof scale === 'number') checkFinite('scale', scale);
  else checkVector('scale', scale, 3);
}

/** A bone's local transform as blending, `setBone`, `setLocalPose` and IK have left it in this update. */
export function getLocalPose(
  world: World,
  eid: number,
  bone: string | number,
  out: LocalPose = { translation: vec3.create(), rotation: quat.create(), scale: vec3.create() },
): LocalPose {
  const state = stateWithModel(world, eid);
  const { asset, rig } = modelOf(state, eid);
  const index = findBone(asset, bone);
  const pose = peekLocalPose(state, eid);
  const { floats } = state.library.kernel;
  for (let i = 0; i < POSE_PATHS.length; i++) {
    const value = out[POSE_PATHS[i]];
    const at = pose + (poseOffsetOf(rig, POSE_PATHS[i], index) >> 2);
    for (let element = 0; element < value.length; element++) value[element] = floats[at + element];
  }
  quat.normalize(out.rotation, out.rotation);
  return out;
}

/** Overwrites a bone's local transform until the next `beginPoses`. Call it from a system that runs after that one. */
export function setLocalPose(world: World, eid: number, bone: string | number, changes: LocalPoseChanges): void {
  const state = stateWithModel(world, eid);
  const { asset, rig } = modelOf(state, eid);
  const index = findBone(asset, bone);
  checkOptions('setLocalPose', changes ?? null, POSE_PATHS);
  checkPoseChanges(changes);
  const pose = localPoseOf(state, eid);
  const { floats } = state.library.kernel;
  for (let i = 0; i < POSE_PATHS.length; i++) {
    const value = changes[POSE_PATHS[i]];
    const at = pose + (poseOffsetOf(rig, POSE_PATHS[i], index) >> 2);
    if (typeof value === 'number') floats.fill(value, at, at + 3);
    else if (value) floats.set(value, at);
  }
  state.touch(eid);
}
