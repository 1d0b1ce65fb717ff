import type { World } from 'bitecs';
import { Feature } from '../components/features.js';
import type { IKGoal } from '../components/inverse-kinematics.js';
import { liveSocketOf, type Socket } from '../components/socket.js';
import { stateOf } from '../components/state-of.js';
import type { WorldState } from '../components/world-state.js';
import { EditedPose } from '../runtime/constraints/edited-pose.js';
import { placeSocket, releaseSocket } from '../runtime/constraints/place-socket.js';
import { solveAim } from '../runtime/constraints/solve-aim.js';
import { solveTwoBone } from '../runtime/constraints/solve-two-bone.js';
import { solvedRotationsOf } from '../runtime/constraints/solved-rotations.js';
import { queueLocalPose } from '../runtime/posing/local-pose.js';

const pose = new EditedPose();
/** By entity: whether this run has yet to place it. */
let isWaiting = new Uint8Array();
const chain: number[] = [];

function hasWeight(goals: readonly IKGoal[]): boolean {
  for (let i = 0; i < goals.length; i++) if (goals[i].weight > 0) return true;
  return false;
}

function solveGoals(state: WorldState, eid: number): void {
  const goals = state.inverseKinematics.get(eid);
  if (!goals || !hasWeight(goals)) return;
  pose.open(state, eid, solvedRotationsOf(state));
  for (let i = 0; i < goals.length; i++) {
    const goal = goals[i];
    if (goal.weight === 0) continue;
    if (goal.type === 'aim') solveAim(pose, goal);
    else solveTwoBone(pose, goal);
  }
  pose.close();
  state.touch(eid);
}

function solveUnattached(state: WorldState): void {
  const { members, values } = state.inverseKinematics;
  try {
    for (let i = 0; i < members.length; i++) if (hasWeight(values[i])) queueLocalPose(state, members[i]);
  } finally {
    state.library.jobs.run();
  }
  for (let i = 0; i < members.length; i++) {
    if (!(state.features[members[i]] & Feature.socket)) solveGoals(state, members[i]);
  }
}

function releaseOrphans(state: WorldState): void {
  const { members } = state.sockets;
  // From the end, since a removal fills its gap with the last.
  for (let i = members.length - 1; i >= 0; i--) {
    if (liveSocketOf(state, members[i])) continue;
    releaseSocket(state, members[i]);
  }
}

/** Places and solves each attached entity after all that it hangs from. */
function followSockets(state: WorldState): void {
  const { sockets } = state;
  const { members } = sockets;
  if (members.length === 0) return;
  if (isWaiting.length < state.features.length) isWaiting = new Uint8Array(state.features.length);
  for (let i = 0; i < members.length; i++) isWaiting[members[i]] = 1;

  for (let i = 0; i < members.length; i++) {
    let length = 0;
    for (let eid = members[i]; sockets.get(eid) && isWaiting[eid]; eid = (sockets.get(eid) as Socket).parent) {
      isWaiting[eid] = 0;
      chain[length++] = eid;
    }
    while (length > 0) {
      const eid = chain[--length];
      const socket = liveSocketOf(state, eid);
      if (socket) placeSocket(state, eid, socket);
      solveGoals(state, eid);
    }
  }
}

/** Solves inverse kinematics and moves attached entities to their sockets. It is one system as each feeds the other. */
export function applyConstraints(world: World): void {
  const state = stateOf(world);
  releaseOrphans(state);
  solvedRotationsOf(state).undo(state.library.kernel.floats);
  solveUnattached(state);
  followSockets(state);
  state.changes.commit();
}
