// An entity's exact matrices, worked out on demand whatever its level of detail.
import type { mat4 } from 'gl-matrix';
import { readPlacement } from '../../components/placement.js';
import type { WorldState } from '../../components/world-state.js';
import * as L from '../../src/kernel/layout.js';
import type { LoadedModel } from '../../src/kernel/loaded-model.js';
import { composeMatrix } from '../../src/math/doubles.js';
import { createPlacement } from '../../src/math/placement.js';
import { queueBone, resultAt } from './queue-bone.js';
import { queuePose } from './queue-pose.js';
import { watchedBonesOf } from './watched-bones.js';
import { frameToMatrix } from './world-frame.js';

const placement = createPlacement();
const worldMatrix = new Float64Array(16);
/** So many bones of one pose are read by their chains. For more, it is cheaper to pose the whole skeleton once. */
const MAX_CHAIN_READS = 2;
const lastRead = { eid: -1, poseVersion: 0, count: 0 };

/** For each model, whose pose its rig holds, and as of when. */
const composed = new WeakMap<LoadedModel, { eid: number; poseVersion: number; run: number }>();

/** Leaves the entity's pose at its rig's `matricesAddress` and `paletteAddress`, until the kernel next runs. */
export function composePose(state: WorldState, eid: number): LoadedModel {
  const { library } = state;
  const model = library.model(state.Model.id[eid]);
  let last = composed.get(model);
  if (!last) composed.set(model, (last = { eid: -1, poseVersion: 0, run: 0 }));
  if (last.eid !== eid || last.poseVersion !== state.poseVersion || last.run !== library.jobs.runs) {
    queuePose(state, eid, model, L.OUTPUT_MATRICES, model.rig.paletteAddress);
    library.jobs.run();
    last.eid = eid;
    last.poseVersion = state.poseVersion;
    last.run = library.jobs.runs;
  }
  return model;
}

/** A bone's matrix in its model's space. */
export function readModelMatrix(state: WorldState, eid: number, bone: number, out: mat4): mat4 {
  const { rig } = composePose(state, eid);
  const { floats } = state.library.kernel;
  const start = (rig.matricesAddress + rig.slotOfBone[bone] * L.MATRIX_STRIDE) >> 2;
  for (let i = 0; i < 16; i++) out[i] = floats[start + i];
  return out;
}

/** The matrix from an entity's own space to the world's, for reading only, and only until the next call. */
export function worldMatrixOf(state: WorldState, eid: number): Float64Array {
  const socket = state.sockets.get(eid);
  if (socket) return frameToMatrix(state.library.kernel, socket.address, worldMatrix);
  return composeMatrix(worldMatrix, readPlacement(state.Transform, eid, placement));
}

/** A copy of `worldMatrixOf`. */
export function readWorldMatrix(state: WorldState, eid: number, out: mat4): mat4 {
  const matrix = worldMatrixOf(state, eid);
  for (let i = 0; i < 16; i++) out[i] = matrix[i];
  return out;
}

/** The index in the kernel's `floats` of a bone's matrix in its model's space, until the kernel next runs. */
export function poseBone(state: WorldState, eid: number, bone: number): number {
  const kept = watchedBonesOf(state).read(state, eid, bone);
  if (kept) return kept;
  lastRead.count = lastRead.eid === eid && lastRead.poseVersion === state.poseVersion ? lastRead.count + 1 : 1;
  lastRead.eid = eid;
  lastRead.poseVersion = state.poseVersion;
  if (lastRead.count > MAX_CHAIN_READS) {
    const { rig } = composePose(state, eid);
    return (rig.matricesAddress + rig.slotOfBone[bone] * L.MATRIX_STRIDE) >> 2;
  }
  queueBone(state, eid, bone, 0);
  state.library.jobs.run();
  return resultAt(state, 0);
}

/** Brings the model-space matrix at `from` in the kernel's `floats` into world space, and writes it from `out[to]` on. */
export function writeBoneInWorld(state: WorldState, eid: number, from: number, out: mat4, to: number): void {
  const { floats } = state.library.kernel;
  const m = worldMatrixOf(state, eid);
  // Row by row, so that each number of the world matrix is read once.
  for (let row = 0; row < 3; row++) {
    const x = m[row];
    const y = m[4 + row];
    const z = m[8 + row];
    out[to + row] = x * floats[from] + y * floats[from + 1] + z * floats[from + 2];
    out[to + 4 + row] = x * floats[from + 4] + y * floats[from + 5] + z * floats[from + 6];
    out[to + 8 + row] = x * floats[from + 8] + y * floats[from + 9] + z * floats[from + 10];
    out[to + 12 + row] = x * floats[from + 12] + y * floats[from + 13] + z * floats[from + 14] + m[12 + row];
  }
  out[to + 3] = out[to + 7] = out[to + 11] = 0;
  out[to + 15] = 1;
}
