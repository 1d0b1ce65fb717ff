import type { World } from 'bitecs';
import { Feature } from '../components/features.js';
import { stateOf } from '../components/state-of.js';
import type { WorldState } from '../components/world-state.js';
import { followBone, releaseSocket } from '../runtime/constraints/place-socket.js';
import { SocketOrder } from '../runtime/constraints/socket-order.js';
import { clearGoals, writeGoals } from '../runtime/constraints/write-goals.js';
import { queueBone } from '../runtime/posing/queue-bone.js';
import { MAX_BONE_RESULTS } from '../src/kernel/job-queue.js';

const order = new SocketOrder();

function writeUnattachedGoals(state: WorldState): void {
  const { members, values } = state.inverseKinematics;
  for (let i = 0; i < members.length; i++) {
    if (!(state.features[members[i]] & Feature.socket)) writeGoals(state, members[i], values[i]);
  }
}

function releaseOrphans(state: WorldState): void {
  const { members, values } = state.sockets;
  // From the end, since a removal fills its gap with the last.
  for (let i = members.length - 1; i >= 0; i--) {
    if (state.generations[values[i].parent] !== values[i].generation) releaseSocket(state, members[i]);
  }
}

/** Whether an entity is among those from `first` up to `end` in the order. */
function isAmong({ sockets }: WorldState, eid: number, first: number, end: number): boolean {
  const place = sockets.placeOf(eid);
  for (let i = first; place >= 0 && i < end; i++) if (order.places[i] === place) return true;
  return false;
}

/** Poses the bones of as many sockets from `first` on as do not hang from each other. Returns where they end. */
function poseBatch(state: WorldState, first: number): number {
  const { values } = state.sockets;
  const limit = Math.min(values.length, first + MAX_BONE_RESULTS);
  let end = first;
  try {
    for (; end < limit; end++) {
      const socket = values[order.places[end]];
      if (isAmong(state, socket.parent, first, end)) break;
      socket.joint = queueBone(state, socket.parent, socket.bone, end - first).joint;
    }
  } finally {
    state.library.jobs.run();
  }
  return end;
}

/** Places each attached entity, and gives it its goals, after all that it hangs from. */
function followSockets(state: WorldState): void {
  const { members, values } = state.sockets;
  for (let first = 0, count = order.sort(state); first < count;) {
    const end = poseBatch(state, first);
    for (let result = 0; first < end; first++, result++) {
      const place = order.places[first];
      followBone(state, members[place], values[place], result);
      const goals = state.inverseKinematics.get(members[place]);
      if (goals) writeGoals(state, members[place], goals);
    }
  }
}

/** Solves inverse kinematics and moves attached entities to their sockets. It is one system as each feeds the other. */
export function applyConstraints(world: World): void {
  const state = stateOf(world);
  releaseOrphans(state);
  clearGoals(state);
  writeUnattachedGoals(state);
  followSockets(state);
  state.changes.commit();
}
