import type { World } from 'bitecs';
import { releaseLocalPose } from '../components/release.js';
import { stateOf } from '../components/state-of.js';
import { solvedRotationsOf } from '../runtime/constraints/solved-rotations.js';
import { applyControl } from '../runtime/posing/apply-control.js';
import { queueLocalPose } from '../runtime/posing/local-pose.js';

/**
 * Begins the update's local poses, and applies `setBone` and `setMorph`. After it, a system of your own may call
 * `getLocalPose` and `setLocalPose`. An entity that no code touches is blended later, on the way to its matrices.
 */
export function beginPoses(world: World): void {
  const state = stateOf(world);
  const { Skeleton } = state;
  while (Skeleton.storedPoseCount > 0) releaseLocalPose(state, Skeleton.storedPoses[--Skeleton.storedPoseCount]);
  solvedRotationsOf(state).clear();

  const { members, values } = state.boneControls;
  try {
    for (let i = 0; i < members.length; i++) queueLocalPose(state, members[i]);
  } finally {
    state.library.jobs.run();
  }
  const { floats } = state.library.kernel;
  for (let i = 0; i < members.length; i++) {
    const pose = state.Skeleton.localPose[members[i]] >> 2;
    for (let control = 0; control < values[i].length; control++) applyControl(floats, pose, values[i][control]);
    state.touch(members[i]);
  }
}

/** @deprecated Call `beginPoses`, which is the same system. */
export function blendPoses(world: World): void {
  beginPoses(world);
}
