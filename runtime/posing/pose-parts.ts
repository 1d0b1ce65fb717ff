// The three parts of a bone's transform, copied between a pose and a placement.
import * as L from '../../src/kernel/layout.js';
import type { Rig } from '../../src/kernel/rig.js';
import { PART_STARTS } from '../../src/math/placement.js';

const OFFSETS = [L.POSE_TRANSLATION >> 2, L.POSE_ROTATION >> 2, L.POSE_SCALE >> 2];

/** The index in the kernel's `floats` of a bone in the pose at `floats[pose]`. */
export function boneInPose(pose: number, { slotOfBone }: Rig, bone: number): number {
  return pose + ((slotOfBone[bone] * L.POSE_STRIDE) >> 2);
}

export function readPart(floats: Float32Array, bone: number, part: number, out: Float64Array): void {
  const start = PART_STARTS[part];
  for (let i = start; i < PART_STARTS[part + 1]; i++) out[i] = floats[bone + OFFSETS[part] + i - start];
}

export function readParts(floats: Float32Array, bone: number, out: Float64Array): Float64Array {
  for (let part = 0; part < OFFSETS.length; part++) readPart(floats, bone, part, out);
  return out;
}

export function writePart(floats: Float32Array, bone: number, part: number, placement: Float64Array): void {
  const start = PART_STARTS[part];
  for (let i = start; i < PART_STARTS[part + 1]; i++) floats[bone + OFFSETS[part] + i - start] = placement[i];
}
