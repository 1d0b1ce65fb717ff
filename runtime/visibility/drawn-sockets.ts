import { growColumns } from '../../components/columns.js';
import { readPlacement } from '../../components/placement.js';
import type { Socket } from '../../components/socket.js';
import type { WorldState } from '../../components/world-state.js';
import type { Kernel } from '../../src/kernel/kernel.js';
import * as L from '../../src/kernel/layout.js';
import { composeMatrix } from '../../src/math/doubles.js';
import { createPlacement } from '../../src/math/placement.js';
import { sortSockets } from '../constraints/socket-order.js';
import { frameToMatrix } from '../posing/world-frame.js';
import { type Batch, Instance } from './draw-list.js';

const { matrix: MATRIX, pose: POSE, secondPose: SECOND_POSE, mix: MIX, stride: STRIDE } = Instance;
const blended = new Float32Array(12);
const matrix = new Float64Array(16);
const placement = createPlacement();

/** Writes a child's three rows at `out[to]`: those of the parent's instance at `from`, times its joint, times the grip. */
function followParent(
  kernel: Kernel,
  socket: Socket,
  parent: Batch,
  from: number,
  out: Float32Array,
  to: number,
): void {
  const { floats, words } = parent;
  const mix = floats[from + MIX];
  let joint: Float32Array = kernel.texels;
  let at = (words[from + POSE] + socket.joint * 3) * 4;
  if (mix > 0) {
    const second = (words[from + SECOND_POSE] + socket.joint * 3) * 4;
    for (let i = 0; i < 12; i++) blended[i] = joint[at + i] + (joint[second + i] - joint[at + i]) * mix;
    joint = blended;
    at = 0;
  }
  // In locals, since a write to `out` would make V8 read them again.
  const j0 = joint[at];
  const j1 = joint[at + 1];
  const j2 = joint[at + 2];
  const j3 = joint[at + 3];
  const j4 = joint[at + 4];
  const j5 = joint[at + 5];
  const j6 = joint[at + 6];
  const j7 = joint[at + 7];
  const j8 = joint[at + 8];
  const j9 = joint[at + 9];
  const j10 = joint[at + 10];
  const j11 = joint[at + 11];
  const grip = kernel.floats;
  const start = (socket.address + L.SOCKET_GRIP) >> 2;
  const g0 = grip[start];
  const g1 = grip[start + 1];
  const g2 = grip[start + 2];
  const g3 = grip[start + 3];
  const g4 = grip[start + 4];
  const g5 = grip[start + 5];
  const g6 = grip[start + 6];
  const g7 = grip[start + 7];
  const g8 = grip[start + 8];
  const g9 = grip[start + 9];
  const g10 = grip[start + 10];
  const g11 = grip[start + 11];
  for (let row = 0; row < 12; row += 4) {
    const a = floats[from + MATRIX + row];
    const b = floats[from + MATRIX + row + 1];
    const c = floats[from + MATRIX + row + 2];
    const x = a * j0 + b * j4 + c * j8;
    const y = a * j1 + b * j5 + c * j9;
    const z = a * j2 + b * j6 + c * j10;
    const w = a * j3 + b * j7 + c * j11 + floats[from + MATRIX + row + 3];
    out[to + row] = x * g0 + y * g4 + z * g8;
    out[to + row + 1] = x * g1 + y * g5 + z * g9;
    out[to + row + 2] = x * g2 + y * g6 + z * g10;
    out[to + row + 3] = x * g3 + y * g7 + z * g11 + w;
  }
}

/** Puts each attached entity's instance on the pose that its parent is drawn in, which may not be the true one. */
export class DrawnSockets {
  /** By entity: one more than the index of its batch, or 0 if it is not drawn, and where its instance starts. */
  private batchOf = new Int32Array();
  private instanceOf = new Int32Array();

  /** The instances must be written, and the palette up to date. */
  write(state: WorldState, batches: readonly Batch[], hasLevels: boolean, isInterpolated: boolean): void {
    if (state.sockets.members.length === 0) return;
    this.locate(state, batches);
    const { batchOf, instanceOf } = this;
    const { kernel } = state.library;
    const order = sortSockets(state);
    for (let i = 0; i < state.sockets.members.length; i++) {
      const place = order[i];
      const eid = state.sockets.members[place];
      if (batchOf[eid] === 0) continue;
      const socket = state.sockets.values[place];
      const { parent, generation, joint, address } = socket;
      const out = batches[batchOf[eid] - 1].floats;
      const to = instanceOf[eid] + MATRIX;
      if (
        !(hasLevels || isInterpolated) ||
        joint < 0 ||
        batchOf[parent] === 0 ||
        state.generations[parent] !== generation
      ) {
        // It may have a shear, which its `Transform` does not hold.
        if (!isInterpolated) frameToMatrix(kernel, address, matrix);
        else composeMatrix(matrix, readPlacement(state.Transform, eid, placement));
        for (let element = 0; element < 12; element++) out[to + element] = matrix[(element & 3) * 4 + (element >> 2)];
        continue;
      }
      followParent(kernel, socket, batches[batchOf[parent] - 1], instanceOf[parent], out, to);
    }
    for (let index = 0; index < batches.length; index++) {
      const { count, entities } = batches[index];
      for (let i = 0; i < count; i++) batchOf[entities[i]] = 0;
    }
  }

  private locate({ features }: WorldState, batches: readonly Batch[]): void {
    if (this.batchOf.length < features.length) growColumns(this, features.length);
    const { batchOf, instanceOf } = this;
    for (let index = 0; index < batches.length; index++) {
      const { count, entities } = batches[index];
      for (let i = 0; i < count; i++) {
        batchOf[entities[i]] = index + 1;
        instanceOf[entities[i]] = i * STRIDE;
      }
    }
  }
}
