import type { World } from 'bitecs';
import { Feature } from '../components/features.js';
import { type Socket } from '../components/socket.js';
import { stateOf } from '../components/state-of.js';
import type { WorldState } from '../components/world-state.js';
import { followBone, releaseSocket } from '../runtime/constraints/place-socket.js';
import { clearGoals, writeGoals } from '../runtime/constraints/write-goals.js';
import { queueBone } from '../runtime/posing/queue-bone.js';
import { MAX_BONE_RESULTS } from '../src/kernel/job-queue.js';

/** By entity: where an attached one stands in this run. */
let stages = new Uint8Array();
const PLACED = 0;
const WAITING = 1;
const QUEUED = 2;
const ancestors: number[] = [];
/** The entities whose parents' bones are being posed, in the order of the results. */
const queued = new Int32Array(MAX_BONE_RESULTS);
let queuedCount = 0;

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

function placeQueued(state: WorldState): void {
  state.library.jobs.run();
  for (let i = 0; i < queuedCount; i++) {
    const eid = queued[i];
    followBone(state, eid, state.sockets.get(eid) as Socket, i);
    stages[eid] = PLACED;
    const goals = state.inverseKinematics.get(eid);
    if (goals) writeGoals(state, eid, goals);
  }
  queuedCount = 0;
}

function queueSocket(state: WorldState, eid: number, { parent, bone }: Socket): void {
  if (queuedCount === MAX_BONE_RESULTS || stages[parent] === QUEUED) placeQueued(state);
  queueBone(state, parent, bone, queuedCount);
  queued[queuedCount++] = eid;
  stages[eid] = QUEUED;
}

/** Places each attached entity, and gives it its goals, after all that it hangs from. */
function followSockets(state: WorldState): void {
  const { sockets } = state;
  const { members, values } = sockets;
  if (members.length === 0) return;
  if (stages.length < state.features.length) stages = new Uint8Array(state.features.length);
  for (let i = 0; i < members.length; i++) stages[members[i]] = WAITING;
  queuedCount = 0;
  for (let i = 0; i < members.length; i++) {
    let count = 0;
    for (
      let eid = values[i].parent;
      stages[eid] === WAITING && sockets.get(eid);
      eid = (sockets.get(eid) as Socket).parent
    ) {
      ancestors[count++] = eid;
    }
    while (count > 0) queueSocket(state, ancestors[--count], sockets.get(ancestors[count]) as Socket);
    if (stages[members[i]] === WAITING) queueSocket(state, members[i], values[i]);
  }
  placeQueued(state);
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
