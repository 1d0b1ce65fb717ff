import type { WorldState } from '../../components/world-state.js';
import * as L from '../../src/kernel/layout.js';
import { queuePose } from './queue-pose.js';

/** Queues the blending of an entity's tracks into a pose of its own, unless it has one. It lasts until `beginPoses`. */
export function queueLocalPose(state: WorldState, eid: number): void {
  if (state.Skeleton.localPose[eid]) return;
  const model = state.library.model(state.Model.id[eid]);
  const address = model.poses.take();
  queuePose(state, eid, model, L.OUTPUT_POSE, address);
  state.Skeleton.localPose[eid] = address;
  state.touch(eid);
  state.Skeleton.storedPoses[state.Skeleton.storedPoseCount++] = eid;
}

/**
 * The index in the kernel's `floats` of the entity's own local pose, for reading and writing. Its rotations need not be
 * unit length. Call `state.touch` after a write.
 */
export function localPoseOf(state: WorldState, eid: number): number {
  if (!state.Skeleton.localPose[eid]) {
    queueLocalPose(state, eid);
    state.library.jobs.run();
  }
  return state.Skeleton.localPose[eid] >> 2;
}

/** As `localPoseOf`, but only for reading, and only until the kernel next runs. It leaves the entity as it is. */
export function peekLocalPose(state: WorldState, eid: number): number {
  if (state.Skeleton.localPose[eid]) return state.Skeleton.localPose[eid] >> 2;
  const model = state.library.model(state.Model.id[eid]);
  queuePose(state, eid, model, L.OUTPUT_POSE, model.rig.sparePoseAddress);
  state.library.jobs.run();
  return model.rig.sparePoseAddress >> 2;
}
