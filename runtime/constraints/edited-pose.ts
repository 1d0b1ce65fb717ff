import type { WorldState } from '../../components/world-state.js';
import type { Bone } from '../../src/asset/model-asset.js';
import * as L from '../../src/kernel/layout.js';
import { composeMatrix, invert, multiplyQuaternions, premultiply } from '../../src/math/doubles.js';
import { createPlacement, POSITION, ROTATION, SCALE } from '../../src/math/placement.js';
import { localPoseOf } from '../posing/local-pose.js';
import { readWorldMatrix } from '../posing/true-pose.js';
import type { SolvedRotations } from './solved-rotations.js';

const IDENTITY = createPlacement();
const NO_FLOATS = new Float32Array();
const NO_SLOTS = new Int32Array();
const NO_BONES: readonly Bone[] = [];

const placement = createPlacement();
const rotation = placement.subarray(ROTATION, SCALE);
const local = new Float64Array(16);
const worldMatrix = new Float64Array(16);

/** One entity's local pose while a solver works on it. The kernel's memory must not grow between `open` and `close`. */
export class EditedPose {
  bones = NO_BONES;
  private floats: Float32Array = NO_FLOATS;
  private slots: Int32Array = NO_SLOTS;
  private start = 0;
  private solved: SolvedRotations | undefined = undefined;

  open(state: WorldState, eid: number, solved: SolvedRotations): void {
    this.solved = solved;
    const { asset, rig } = state.library.model(state.Model.id[eid]);
    this.start = localPoseOf(state, eid);
    this.floats = state.library.kernel.floats;
    this.slots = rig.slotOfBone;
    this.bones = asset.bones;
    readWorldMatrix(state, eid, worldMatrix);
  }

  /** Lets go of the world's memory. */
  close(): void {
    this.floats = NO_FLOATS;
    this.slots = NO_SLOTS;
    this.bones = NO_BONES;
  }

  /** From a bone's space to that of one above it. -1 stands for the model. */
  readMatrix(bone: number, ancestor: number, out: Float64Array): Float64Array {
    if (bone === ancestor) return composeMatrix(out, IDENTITY);
    composeMatrix(out, this.read(bone));
    for (let link = this.bones[bone].parent; link !== ancestor; link = this.bones[link].parent) {
      premultiply(out, composeMatrix(local, this.read(link)));
    }
    return out;
  }

  /** From the world to the space in which a bone turns, its parent's. False if a scale of 0 leaves no way there. */
  readFromWorld(bone: number, out: Float64Array): boolean {
    return invert(out, premultiply(this.readMatrix(this.bones[bone].parent, -1, out), worldMatrix));
  }

  /** One of the model's axes, 0 to 2, as a direction in the world. */
  readModelAxis(axis: number, out: Float64Array): Float64Array {
    for (let i = 0; i < 3; i++) out[i] = worldMatrix[axis * 4 + i];
    return out;
  }

  /** Turns a bone by a rotation in its parent's space, unless that is not a number. */
  rotate(bone: number, by: Float64Array): void {
    this.read(bone);
    multiplyQuaternions(rotation, by, rotation);
    if (!Number.isFinite(rotation[0] + rotation[1] + rotation[2] + rotation[3])) return;
    this.solved?.write(this.floats, this.indexOf(bone, L.POSE_ROTATION), rotation);
  }

  private indexOf(bone: number, field: number): number {
    return this.start + ((this.slots[bone] * L.POSE_STRIDE + field) >> 2);
  }

  /** A bone's local transform, in `placement`. */
  private read(bone: number): Float64Array {
    const { floats } = this;
    const at = this.indexOf(bone, 0);
    for (let i = 0; i < 3; i++) placement[POSITION + i] = floats[at + (L.POSE_TRANSLATION >> 2) + i];
    for (let i = 0; i < 4; i++) placement[ROTATION + i] = floats[at + (L.POSE_ROTATION >> 2) + i];
    for (let i = 0; i < 3; i++) placement[SCALE + i] = floats[at + (L.POSE_SCALE >> 2) + i];
    return placement;
  }
}
