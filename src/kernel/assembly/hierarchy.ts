import * as L from '../layout';
import { highHalves, interleaveHigh, interleaveLow, lowHalves, madd, word } from './simd';

/** Turns four bones' rotations and scales into 3x3 matrices, normalising the rotations on the way. */
export function writeBasis(basis: usize, a: usize, b: usize, c: usize, d: usize): void {
  const q0 = v128.load(a, L.POSE_ROTATION);
  const q1 = v128.load(b, L.POSE_ROTATION);
  const q2 = v128.load(c, L.POSE_ROTATION);
  const q3 = v128.load(d, L.POSE_ROTATION);
  const x = lowHalves(interleaveLow(q0, q1), interleaveLow(q2, q3));
  const y = highHalves(interleaveLow(q0, q1), interleaveLow(q2, q3));
  const z = lowHalves(interleaveHigh(q0, q1), interleaveHigh(q2, q3));
  const w = highHalves(interleaveHigh(q0, q1), interleaveHigh(q2, q3));
  const lengthSquared = f32x4.add(madd(x, x, f32x4.mul(y, y)), madd(z, z, f32x4.mul(w, w)));
  const twice = f32x4.div(f32x4.splat(2), lengthSquared);
  const x2 = f32x4.mul(x, twice);
  const y2 = f32x4.mul(y, twice);
  const z2 = f32x4.mul(z, twice);

  const s0 = v128.load(a, L.POSE_SCALE);
  const s1 = v128.load(b, L.POSE_SCALE);
  const s2 = v128.load(c, L.POSE_SCALE);
  const s3 = v128.load(d, L.POSE_SCALE);
  const scaleX = lowHalves(interleaveLow(s0, s1), interleaveLow(s2, s3));
  const scaleY = highHalves(interleaveLow(s0, s1), interleaveLow(s2, s3));
  const scaleZ = lowHalves(interleaveHigh(s0, s1), interleaveHigh(s2, s3));

  const xx = f32x4.mul(x, x2);
  const yy = f32x4.mul(y, y2);
  const zz = f32x4.mul(z, z2);
  v128.store(basis, f32x4.sub(scaleX, f32x4.mul(f32x4.add(yy, zz), scaleX)), 0);
  v128.store(basis, f32x4.sub(scaleY, f32x4.mul(f32x4.add(xx, zz), scaleY)), 64);
  v128.store(basis, f32x4.sub(scaleZ, f32x4.mul(f32x4.add(xx, yy), scaleZ)), 128);
  const xy = f32x4.mul(x, y2);
  const wz = f32x4.mul(w, z2);
  v128.store(basis, f32x4.mul(f32x4.add(xy, wz), scaleX), 16);
  v128.store(basis, f32x4.mul(f32x4.sub(xy, wz), scaleY), 48);
  const xz = f32x4.mul(x, z2);
  const wy = f32x4.mul(w, y2);
  v128.store(basis, f32x4.mul(f32x4.sub(xz, wy), scaleX), 32);
  v128.store(basis, f32x4.mul(f32x4.add(xz, wy), scaleZ), 96);
  const yz = f32x4.mul(y, z2);
  const wx = f32x4.mul(w, x2);
  v128.store(basis, f32x4.mul(f32x4.add(yz, wx), scaleY), 80);
  v128.store(basis, f32x4.mul(f32x4.sub(yz, wx), scaleZ), 112);
}

/** The sum of three vectors, weighted by three floats that lie 16 bytes apart. */
export function combine(a: v128, b: v128, c: v128, weights: usize): v128 {
  const ab = madd(a, v128.load32_splat(weights, 0), f32x4.mul(b, v128.load32_splat(weights, 16)));
  return madd(c, v128.load32_splat(weights, 32), ab);
}

/** Fills the rig's model-space matrices for its first `slots` slots. */
export function composeHierarchy(rig: usize, pose: usize, slots: usize): void {
  const bases = word(rig, L.RIG_BASES);
  for (let group: usize = 0; group << 2 < slots; group++) {
    const a = pose + group * (L.POSE_STRIDE * 4);
    const basis = bases + group * L.BASIS_STRIDE;
    inline.always(writeBasis(basis, a, a + L.POSE_STRIDE, a + L.POSE_STRIDE * 2, a + L.POSE_STRIDE * 3));
  }

  const parents = word(rig, L.RIG_PARENTS);
  let matrix = word(rig, L.RIG_MATRICES);
  let bone = pose;
  for (let slot: usize = 0; slot < slots; slot++, bone += L.POSE_STRIDE) {
    matrix += L.MATRIX_STRIDE;
    const basis = bases + (slot >> 2) * L.BASIS_STRIDE + ((slot & 3) << 2);
    const parent = word(parents + (slot << 2), 0);
    const x = v128.load(parent, 0);
    const y = v128.load(parent, 16);
    const z = v128.load(parent, 32);
    v128.store(matrix, combine(x, y, z, basis), 0);
    v128.store(matrix, combine(x, y, z, basis + 48), 16);
    v128.store(matrix, combine(x, y, z, basis + 96), 32);
    const alongXY = madd(x, v128.load32_splat(bone, 0), f32x4.mul(y, v128.load32_splat(bone, 4)));
    v128.store(matrix, f32x4.add(alongXY, madd(z, v128.load32_splat(bone, 8), v128.load(parent, 48))), 48);
  }
}
