import type { WorldState } from '../../components/world-state.js';
import type { BoneChain } from '../../src/kernel/bone-chain.js';
import * as L from '../../src/kernel/layout.js';
import { queuePose } from './queue-pose.js';

/** Whether one of the entity's limbs has its root in the chain and its end outside. */
function leavesChain({ library, Skeleton }: WorldState, eid: number, { members }: BoneChain): boolean {
  const { words } = library.kernel;
  for (let goal = library.jobs.edits.address + Skeleton.goals[eid]; ; goal += L.GOAL_BYTES) {
    if (members[words[(goal + L.GOAL_ROOT) >> 2]] > members[words[(goal + L.EDIT_SLOT) >> 2]]) return true;
    if (words[(goal + L.EDIT_FLAGS) >> 2] & L.FLAG_LAST) return false;
  }
}

/** The index in the kernel's `floats` of a bone result, counted from 0 to `MAX_BONE_RESULTS`. */
export function resultAt({ library }: WorldState, result: number): number {
  return (library.jobs.results + result * L.RESULT_BYTES) >> 2;
}

/** Queues a job that poses only what one bone depends on. It has the same bits as the bone in the whole pose. */
export function queueBone(state: WorldState, eid: number, bone: number, result: number): BoneChain {
  const model = state.library.model(state.Model.id[eid]);
  const chain = model.chainOf(bone);
  const output =
    state.Skeleton.goals[eid] > 0 && leavesChain(state, eid, chain) ? L.OUTPUT_BONE_OF_WHOLE : L.OUTPUT_BONE;
  queuePose(state, eid, model, output, resultAt(state, result) << 2, chain);
  return chain;
}
