import type { IKGoal } from '../../components/inverse-kinematics.js';
import { SOLVED } from '../../components/skeleton.js';
import type { WorldState } from '../../components/world-state.js';
import type { Kernel } from '../../src/kernel/kernel.js';
import * as L from '../../src/kernel/layout.js';
import { invert } from '../../src/math/doubles.js';
import { worldMatrixOf } from '../posing/true-pose.js';
import { listEdited } from '../posing/write-controls.js';

const toModel = new Float64Array(16);

/** Takes away the goals that `writeGoals` gave, so that solving twice in an update is solving once. */
export function clearGoals(state: WorldState): void {
  const { Skeleton } = state;
  const { edits } = state.library.jobs;
  const { edited, editedCount, controls, goals, stale } = Skeleton;
  state.touchPoses();
  if (edits.top === edits.goalsStart) return;
  Skeleton.editedCount = 0;
  for (let i = 0; i < editedCount; i++) {
    const eid = edited[i];
    if (goals[eid] > 0) goals[eid] = 0;
    stale[eid] = 1;
    if (controls[eid]) edited[Skeleton.editedCount++] = eid;
  }
  edits.top = edits.goalsStart;
}

function writePoint(floats: Float32Array, address: number, point: Float64Array): void {
  const m = toModel;
  for (let i = 0; i < 3; i++) {
    floats[(address >> 2) + i] = m[i] * point[0] + m[4 + i] * point[1] + m[8 + i] * point[2] + m[12 + i];
  }
}

function writeDirection(floats: Float32Array, address: number, direction: Float64Array): void {
  // A direction may have any length, even one whose square 32 bits cannot hold.
  const factor = 1 / (Math.abs(direction[0]) + Math.abs(direction[1]) + Math.abs(direction[2]));
  for (let i = 0; i < 3; i++) floats[(address >> 2) + i] = direction[i] * factor;
}

function writeGoal({ words, floats }: Kernel, at: number, goal: IKGoal, slotOfBone: Int32Array): void {
  words[(at + L.EDIT_SLOT) >> 2] = slotOfBone[goal.bone];
  words[(at + L.GOAL_ROOT) >> 2] = slotOfBone[goal.root];
  writePoint(floats, at + L.GOAL_TARGET, goal.target);
  if (goal.type === 'aim') {
    words[(at + L.EDIT_FLAGS) >> 2] = goal.hasHinge ? L.FLAG_HINGE : 0;
    floats[(at + L.EDIT_WEIGHT) >> 2] = goal.weight;
    floats[(at + L.GOAL_MAX_ANGLE) >> 2] = goal.maxAngle;
    writeDirection(floats, at + L.GOAL_FORWARD, goal.forward);
    if (goal.hasHinge) writeDirection(floats, at + L.GOAL_HINGE, goal.hinge);
  } else {
    words[(at + L.EDIT_FLAGS) >> 2] = L.FLAG_TWO_BONE | (goal.hasPole ? L.FLAG_POLE : 0);
    floats[(at + L.EDIT_WEIGHT) >> 2] = goal.weight;
    words[(at + L.GOAL_MIDDLE) >> 2] = slotOfBone[goal.middle];
    if (goal.hasPole) writePoint(floats, at + L.GOAL_POLE, goal.pole);
  }
}

/** Gives an entity its goals for this update, with their points in its model's space as it stands now. */
export function writeGoals(state: WorldState, eid: number, goals: readonly IKGoal[]): void {
  const { library, Skeleton } = state;
  let count = 0;
  for (let i = 0; i < goals.length; i++) if (goals[i].weight > 0) count++;
  if (count === 0 || Skeleton.goals[eid] === SOLVED || !invert(toModel, worldMatrixOf(state, eid))) return;

  const { edits } = library.jobs;
  const { slotOfBone, sweeps } = library.model(state.Model.id[eid]).rig;
  const offset = edits.take(count * L.GOAL_BYTES);
  let at = edits.address + offset;
  for (let i = 0; i < goals.length; i++) {
    if (!(goals[i].weight > 0)) continue;
    writeGoal(library.kernel, at, goals[i], slotOfBone);
    Skeleton.editSweep[eid] = Math.max(Skeleton.editSweep[eid], sweeps[goals[i].root]);
    at += L.GOAL_BYTES;
  }
  library.kernel.words[(at - L.GOAL_BYTES + L.EDIT_FLAGS) >> 2] |= L.FLAG_LAST;
  listEdited(state, eid);
  Skeleton.goals[eid] = offset;
}
