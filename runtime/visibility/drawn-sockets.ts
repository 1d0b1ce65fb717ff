import { growColumns } from '../../components/columns.js';
import type { WorldState } from '../../components/world-state.js';
import * as L from '../../src/kernel/layout.js';
import { sortSockets } from '../constraints/socket-order.js';
import { frameToMatrix } from '../posing/world-frame.js';
import { type Batch, Instance } from './draw-list.js';

const { matrix: MATRIX, pose: POSE, secondPose: SECOND_POSE, mix: MIX, stride: STRIDE } = Instance;
const blended = new Float32Array(12);
const matrix = new Float64Array(16);

/** Writes `parent` × `joint` × `grip`. Each is three rows of four, from the index that follows it. */
function writeProduct(
  out: Float32Array,
  to: number,
  parent: Float32Array,
  from: number,
  joint: Float32Array,
  at: number,
  grip: Float32Array,
  start: number,
): void {
  for (let row = 0; row < 12; row += 4) {
    const a = parent[from + row];
    const b = parent[from + row + 1];
    const c = parent[from + row + 2];
    const x = a * joint[at] + b * joint[at + 4] + c * joint[at + 8];
    const y = a * joint[at + 1] + b * joint[at + 5] + c * joint[at + 9];
    const z = a * joint[at + 2] + b * joint[at + 6] + c * joint[at + 10];
    const w = a * joint[at + 3] + b * joint[at + 7] + c * joint[at + 11] + parent[from + row + 3];
    out[to + row] = x * grip[start] + y * grip[start + 4] + z * grip[start + 8];
    out[to + row + 1] = x * grip[start + 1] + y * grip[start + 5] + z * grip[start + 9];
    out[to + row + 2] = x * grip[start + 2] + y * grip[start + 6] + z * grip[start + 10];
    out[to + row + 3] = x * grip[start + 3] + y * grip[start + 7] + z * grip[start + 11] + w;
  }
}

/** Puts each attached entity's instance on the pose that its parent is drawn in, which may not be the true one. */
export class DrawnSockets {
  /** By entity: one more than the index of its batch, or 0 if it is not drawn, and where its instance starts. */
  private batchOf = new Int32Array();
  private instanceOf = new Int32Array();

  /** The instances must be written, and the palette up to date. */
  write(state: WorldState, batches: readonly Batch[], hasLevels: boolean): void {
    if (state.sockets.members.length === 0) return;
    this.locate(state, batches);
    const { batchOf, instanceOf } = this;
    const { kernel } = state.library;
    const { texels } = kernel;
    const order = sortSockets(state);
    for (let i = 0; i < state.sockets.members.length; i++) {
      const place = order[i];
      const eid = state.sockets.members[place];
      if (batchOf[eid] === 0) continue;
      const { parent, generation, joint, address } = state.sockets.values[place];
      const out = batches[batchOf[eid] - 1].floats;
      const to = instanceOf[eid] + MATRIX;
      if (!hasLevels || joint < 0 || batchOf[parent] === 0 || state.generations[parent] !== generation) {
        // It may have a shear, which its `Transform` does not hold.
        frameToMatrix(kernel, address, matrix);
        for (let element = 0; element < 12; element++) out[to + element] = matrix[(element & 3) * 4 + (element >> 2)];
        continue;
      }
      const { floats, words } = batches[batchOf[parent] - 1];
      const from = instanceOf[parent];
      const first = (words[from + POSE] + joint * 3) * 4;
      const mix = floats[from + MIX];
      if (mix > 0) {
        const second = (words[from + SECOND_POSE] + joint * 3) * 4;
        for (let at = 0; at < 12; at++)
          blended[at] = texels[first + at] + (texels[second + at] - texels[first + at]) * mix;
      }
      writeProduct(
        out,
        to,
        floats,
        from + MATRIX,
        mix > 0 ? blended : texels,
        mix > 0 ? 0 : first,
        kernel.floats,
        (address + L.SOCKET_GRIP) >> 2,
      );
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
