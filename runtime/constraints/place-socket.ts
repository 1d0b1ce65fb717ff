import { readPlacement, writePlacement } from '../../components/placement.js';
import type { Socket } from '../../components/socket.js';
import type { WorldState } from '../../components/world-state.js';
import * as L from '../../src/kernel/layout.js';
import { decompose } from '../../src/math/decompose.js';
import { composeMatrix, premultiply } from '../../src/math/doubles.js';
import { createPlacement, isIdentity } from '../../src/math/placement.js';
import { queueBone, resultAt } from '../posing/queue-bone.js';
import { writeBoneInWorld } from '../posing/true-pose.js';

const placement = createPlacement();
const boneMatrix = new Float64Array(16);

/** The rows of the matrix at `floats[at]` times `offset`. */
function writeGrip(grip: Float32Array, floats: Float32Array, at: number, offset: Float64Array): void {
  for (let row = 0; row < 3; row++) {
    const x = floats[at + row];
    const y = floats[at + 4 + row];
    const z = floats[at + 8 + row];
    grip[row * 4] = x * offset[0] + y * offset[1] + z * offset[2];
    grip[row * 4 + 1] = x * offset[4] + y * offset[5] + z * offset[6];
    grip[row * 4 + 2] = x * offset[8] + y * offset[9] + z * offset[10];
    grip[row * 4 + 3] = x * offset[12] + y * offset[13] + z * offset[14] + floats[at + 12 + row];
  }
}

/** Writes an entity's exact matrix and its `Transform` from the bone result of its parent. */
export function followBone(state: WorldState, eid: number, socket: Socket, result: number): void {
  const { Transform } = state;
  const { parent, offset, matrix, grip } = socket;
  const { floats } = state.library.kernel;
  const from = resultAt(state, result);
  const inJoint = from + (L.RESULT_IN_JOINT >> 2);
  if (isIdentity(offset)) {
    writeBoneInWorld(state, parent, from, matrix);
    for (let i = 0; i < 12; i++) grip[i] = floats[inJoint + (i & 3) * 4 + (i >> 2)];
  } else {
    composeMatrix(matrix, offset);
    writeGrip(grip, floats, inJoint, matrix);
    premultiply(matrix, writeBoneInWorld(state, parent, from, boneMatrix));
  }
  if (!decompose(placement, matrix)) decompose(readPlacement(Transform, eid, placement), matrix);
  writePlacement(Transform, eid, placement);
}

/** Moves an entity to where its parent's bone is now. */
export function placeSocket(state: WorldState, eid: number, socket: Socket): void {
  socket.joint = queueBone(state, socket.parent, socket.bone, 0).joint;
  state.library.jobs.run();
  followBone(state, eid, socket, 0);
}

/** Takes away an entity's socket if it has one, and with it any move, which was in the bone's space. */
export function releaseSocket({ sockets, smoothMoves }: WorldState, eid: number): void {
  if (!sockets.get(eid)) return;
  smoothMoves.remove(eid);
  sockets.remove(eid);
}
