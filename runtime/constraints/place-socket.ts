import { readPlacement, writePlacement } from '../../components/placement.js';
import type { Socket } from '../../components/socket.js';
import type { WorldState } from '../../components/world-state.js';
import { decompose } from '../../src/math/decompose.js';
import { composeMatrix, premultiply } from '../../src/math/doubles.js';
import { createPlacement, isIdentity } from '../../src/math/placement.js';
import { queueBone, resultAt } from '../posing/queue-bone.js';
import { writeBoneInWorld } from '../posing/true-pose.js';

const placement = createPlacement();
const boneMatrix = new Float64Array(16);

/** Writes an entity's exact matrix and its `Transform` from the bone result of its parent. */
export function followBone(state: WorldState, eid: number, socket: Socket, result: number): void {
  const { Transform } = state;
  const { parent, offset, matrix } = socket;
  const from = resultAt(state, result);
  if (isIdentity(offset)) writeBoneInWorld(state, parent, from, matrix);
  else premultiply(composeMatrix(matrix, offset), writeBoneInWorld(state, parent, from, boneMatrix));
  if (!decompose(placement, matrix)) decompose(readPlacement(Transform, eid, placement), matrix);
  writePlacement(Transform, eid, placement);
}

/** Moves an entity to where its parent's bone is now. */
export function placeSocket(state: WorldState, eid: number, socket: Socket): void {
  queueBone(state, socket.parent, socket.bone, 0);
  state.library.jobs.run();
  followBone(state, eid, socket, 0);
}

/** Takes away an entity's socket if it has one, and with it any move, which was in the bone's space. */
export function releaseSocket({ sockets, smoothMoves }: WorldState, eid: number): void {
  if (!sockets.get(eid)) return;
  smoothMoves.remove(eid);
  sockets.remove(eid);
}
