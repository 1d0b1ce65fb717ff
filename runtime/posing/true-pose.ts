// An entity's exact matrices, worked out on demand whatever its level of detail.
import type { mat4 } from 'gl-matrix';
import { readPlacement } from '../../components/placement.js';
import type { WorldState } from '../../components/world-state.js';
import * as L from '../../src/kernel/layout.js';
import type { LoadedModel } from '../../src/kernel/loaded-model.js';
import { composeMatrix, premultiply } from '../../src/math/doubles.js';
import { createPlacement } from '../../src/math/placement.js';
import { queuePose } from './queue-pose.js';

const placement = createPlacement();
const worldMatrix = new Float64Array(16);
const boneMatrix = new Float64Array(16);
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

function worldMatrixOf(state: WorldState, eid: number): Float64Array {
  return state.sockets.get(eid)?.matrix ?? composeMatrix(worldMatrix, readPlacement(state.Transform, eid, placement));
}

function copyMatrix(out: mat4, matrix: Float64Array): mat4 {
  for (let i = 0; i < 16; i++) out[i] = matrix[i];
  return out;
}

/** The matrix from an entity's own space to the world's. */
export function readWorldMatrix(state: WorldState, eid: number, out: mat4): mat4 {
  return copyMatrix(out, worldMatrixOf(state, eid));
}

/** A bone's matrix in world space. */
export function readBoneMatrix(state: WorldState, eid: number, bone: number, out: mat4): mat4 {
  readModelMatrix(state, eid, bone, boneMatrix);
  return copyMatrix(out, premultiply(boneMatrix, worldMatrixOf(state, eid)));
}
