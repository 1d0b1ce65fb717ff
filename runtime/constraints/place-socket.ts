import { readPlacement, writePlacement } from '../../components/placement.js';
import { createPlacement, normalizeRotation, POSITION, ROTATION, SCALE } from '../../src/math/placement.js';
import type { Socket } from '../../components/socket.js';
import type { WorldState } from '../../components/world-state.js';
import { composeMatrix, cross, negate, premultiply } from '../../src/math/doubles.js';
import { readBoneMatrix } from '../posing/true-pose.js';

const placement = createPlacement();
const boneMatrix = new Float64Array(16);
const matrix = new Float64Array(16);
const axes = [0, 4, 8].map((at) => matrix.subarray(at, at + 3));
const normal = new Float64Array(3);

/** Sets the rotation of `placement` from unit `axes`, working from the quaternion's largest element. */
function findRotation(): void {
  const trace = axes[0][0] + axes[1][1] + axes[2][2];
  let i = axes[1][1] > axes[0][0] ? 1 : 0;
  if (axes[2][2] > axes[i][i]) i = 2;
  const j = (i + 1) % 3;
  const k = (i + 2) % 3;
  const isSmallRotation = trace > 0;
  placement[ROTATION + i] = isSmallRotation ? axes[j][k] - axes[k][j] : 1 + 2 * axes[i][i] - trace;
  placement[ROTATION + j] = isSmallRotation ? axes[k][i] - axes[i][k] : axes[i][j] + axes[j][i];
  placement[ROTATION + k] = isSmallRotation ? axes[i][j] - axes[j][i] : axes[i][k] + axes[k][i];
  placement[ROTATION + 3] = isSmallRotation ? 1 + trace : axes[j][k] - axes[k][j];
  normalizeRotation(placement);
}

/** Decomposes `matrix` into `placement`, dropping any shear. Overwrites `matrix`. A singular one leaves the rotation as it is. */
function decompose(): void {
  for (let i = 0; i < 3; i++) {
    const axis = axes[i];
    const length = Math.sqrt(axis[0] ** 2 + axis[1] ** 2 + axis[2] ** 2);
    for (let row = 0; row < 3; row++) axis[row] /= length;
    placement[SCALE + i] = length;
    placement[POSITION + i] = matrix[12 + i];
  }
  cross(normal, axes[1], axes[2]);
  const volume = normal[0] * axes[0][0] + normal[1] * axes[0][1] + normal[2] * axes[0][2];
  if (volume < 0) {
    placement[SCALE] *= -1;
    negate(axes[0], axes[0]);
  }
  if (volume) findRotation();
}

/** Writes an entity's exact matrix and its `Transform` from where its parent's bone is now. */
export function placeSocket(state: WorldState, eid: number, { parent, bone, offset, matrix: exact }: Socket): void {
  readBoneMatrix(state, parent, bone, boneMatrix);
  premultiply(composeMatrix(matrix, offset), boneMatrix);

  for (let i = 0; i < 16; i++) exact[i] = matrix[i];
  readPlacement(state.Transform, eid, placement);
  decompose();
  writePlacement(state.Transform, eid, placement);
}

/** Takes away an entity's socket if it has one, and with it any move, which was in the bone's space. */
export function releaseSocket({ sockets, smoothMoves }: WorldState, eid: number): void {
  if (!sockets.get(eid)) return;
  smoothMoves.remove(eid);
  sockets.remove(eid);
}
