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

/** Brings the model-space matrix at `from` in the kernel's `floats` into world space. */
export function writeBoneInWorld(state: WorldState, eid: number, from: number, out: Float64Array): Float64Array {
  const { floats } = state.library.kernel;
  const m = worldMatrixOf(state, eid);
  for (let at = 0; at < 16; at += 4) {
    const x = floats[from + at];
    const y = floats[from + at + 1];
    const z = floats[from + at + 2];
    out[at] = m[0] * x + m[4] * y + m[8] * z;
    out[at + 1] = m[1] * x + m[5] * y + m[9] * z;
    out[at + 2] = m[2] * x + m[6] * y + m[10] * z;
  }
  out[12] += m[12];
  out[13] += m[13];
  out[14] += m[14];
  out[3] = out[7] = out[11] = 0;
  out[15] = 1;
  return out;
}
