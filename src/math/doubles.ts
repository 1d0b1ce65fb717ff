// The arithmetic that runs for each entity in each frame, on Float64Array alone. gl-matrix has all of it, but once one
// of its functions has met more than four kinds of array, as an import sees to, V8 boxes every number that it reads.
// Matrices are column-major 4x4, and affine.
import { POSITION, ROTATION, SCALE } from './placement.js';

/** The matrix of a placement, whose rotation may have any length. */
export function composeMatrix(out: Float64Array, placement: Float64Array): Float64Array {
  const x = placement[ROTATION];
  const y = placement[ROTATION + 1];
  const z = placement[ROTATION + 2];
  const w = placement[ROTATION + 3];
  const factor = 2 / (x * x + y * y + z * z + w * w || 1);
  out[0] = (1 - factor * (y * y + z * z)) * placement[SCALE];
  out[1] = factor * (x * y + w * z) * placement[SCALE];
  out[2] = factor * (x * z - w * y) * placement[SCALE];
  out[4] = factor * (x * y - w * z) * placement[SCALE + 1];
  out[5] = (1 - factor * (x * x + z * z)) * placement[SCALE + 1];
  out[6] = factor * (y * z + w * x) * placement[SCALE + 1];
  out[8] = factor * (x * z + w * y) * placement[SCALE + 2];
  out[9] = factor * (y * z - w * x) * placement[SCALE + 2];
  out[10] = (1 - factor * (x * x + y * y)) * placement[SCALE + 2];
  for (let i = 0; i < 3; i++) out[12 + i] = placement[POSITION + i];
  out[3] = out[7] = out[11] = 0;
  out[15] = 1;
  return out;
}

/** Applies `outer` after `matrix`, in place. */
export function premultiply(matrix: Float64Array, outer: Float64Array): Float64Array {
  for (let at = 0; at < 16; at += 4) {
    const x = matrix[at];
    const y = matrix[at + 1];
    const z = matrix[at + 2];
    matrix[at] = outer[0] * x + outer[4] * y + outer[8] * z;
    matrix[at + 1] = outer[1] * x + outer[5] * y + outer[9] * z;
    matrix[at + 2] = outer[2] * x + outer[6] * y + outer[10] * z;
  }
  for (let i = 12; i < 15; i++) matrix[i] += outer[i];
  return matrix;
}

/** Writes the inverse of `m` to another array. False if it has none. */
export function invertMatrix(out: Float64Array, m: Float64Array): boolean {
  for (let row = 0; row < 3; row++) {
    const a = ((row + 1) % 3) * 4;
    const b = ((row + 2) % 3) * 4;
    out[row] = m[a + 1] * m[b + 2] - m[a + 2] * m[b + 1];
    out[row + 4] = m[a + 2] * m[b] - m[a] * m[b + 2];
    out[row + 8] = m[a] * m[b + 1] - m[a + 1] * m[b];
  }
  const factor = 1 / (m[0] * out[0] + m[1] * out[4] + m[2] * out[8]);
  for (let i = 0; i < 12; i++) out[i] = (i & 3) === 3 ? 0 : out[i] * factor;
  for (let i = 0; i < 3; i++) out[12 + i] = -(out[i] * m[12] + out[i + 4] * m[13] + out[i + 8] * m[14]);
  out[15] = 1;
  return Number.isFinite(factor);
}

/** Copies a short vector, for which a loop beats `set`. */
export function copyVector(out: Float64Array, vector: ArrayLike<number>): void {
  for (let i = 0; i < out.length; i++) out[i] = vector[i];
}
