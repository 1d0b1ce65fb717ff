import type { World } from 'bitecs';
import { stateOf } from '../components/world-state.js';
import { describeUnknown, OssatureError, quote } from '../src/check/errors.js';
import { advanceTracks, checkStep } from './advance-tracks.js';
import { applyConstraints } from './apply-constraints.js';
import { applyRootMotion } from './apply-root-motion.js';
import { blendPoses } from './blend-poses.js';
import { dispatchEvents } from './dispatch-events.js';
import { moveSmoothly } from './move-smoothly.js';
import { poseSkeletons } from './pose-skeletons.js';
import { runStateMachines } from './run-state-machines.js';

export interface UpdateOptions {
  /** A system of your own, run between blending and the hierarchy: the place for `setLocalPose`. */
  readonly afterBlend?: (world: World) => void;
}

function checkUpdateOptions(options: UpdateOptions): void {
  if (typeof options !== 'object' || options === null) {
    throw new OssatureError(`The options of updateAnimation must be an object, but are ${quote(options)}.`);
  }
  for (const key in options) {
    if (key !== 'afterBlend')
      throw new OssatureError(describeUnknown('updateAnimation', 'option', key, ['afterBlend']));
  }
  if (options.afterBlend === undefined || typeof options.afterBlend === 'function') return;
  throw new OssatureError(`afterBlend must be a function, but is ${quote(options.afterBlend)}.`);
}

/** Runs every system in order. `dt` is in seconds; 0 poses without advancing. */
export function updateAnimation(world: World, dt: number, options?: UpdateOptions): void {
  checkStep(stateOf(world), dt);
  if (options !== undefined) checkUpdateOptions(options);

  runStateMachines(world);
  advanceTracks(world, dt);
  applyRootMotion(world);
  moveSmoothly(world);
  try {
    dispatchEvents(world);
  } finally {
    // Time has moved, so poses and sockets must follow even if a callback threw.
    blendPoses(world);
    options?.afterBlend?.(world);
    applyConstraints(world);
    poseSkeletons(world);
  }
}
