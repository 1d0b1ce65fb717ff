// The arithmetic that runs for each entity in each frame, on Float64Array alone. gl-matrix has all of it, but once one
// of its functions has met more than four kinds of array, as an import sees to, V8 boxes every number that it reads.
// An `out` may be one of the inputs. Matrices are column-major 4x4, and affine.
import { POSITION, ROTATION, SCALE } from './placement.js';

export function subtract(out: Float64Array, a: Float64Array, b: Float64Array): Float64Array {
  for (let i = 0; i < 3; i++) out[i] = a[i] - b[i];
  return out;
}

/** Given a quaternion, it leaves w as it is. */
export function negate(out: Float64Array, vector: Float64Array): Float64Array {
  for (let i = 0; i < 3; i++) out[i] = -vector[i];
  return out;
}

export function cross(out: Float64Array, a: Float64Array, b: Float64Array): Float64Array {
  const x = a[1] * b[2] - a[2] * b[1];
  const y = a[2] * b[0] - a[0] * b[2];
  out[2] = a[0] * b[1] - a[1] * b[0];
  out[0] = x;
  out[1] = y;
  return out;
}

export function transformDirection(out: Float64Array, direction: Float64Array, matrix: Float64Array): Float64Array {
  const x = direction[0];
  const y = direction[1];
  const z = direction[2];
  for (let i = 0; i < 3; i++) out[i] = matrix[i] * x + matrix[4 + i] * y + matrix[8 + i] * z;
  return out;
}

export function transformPoint(out: Float64Array, point: Float64Array, matrix: Float64Array): Float64Array {
  transformDirection(out, point, matrix);
  for (let i = 0; i < 3; i++) out[i] += matrix[12 + i];
  return out;
}

export function readOrigin(out: Float64Array, matrix: Float64Array): Float64Array {
  for (let i = 0; i < 3; i++) out[i] = matrix[12 + i];
  return out;
}

/** The rotation `b` and then `a`, at length 1. */
export function multiplyQuaternions(out: Float64Array, a: Float64Array, b: Float64Array): Float64Array {
  const x = a[3] * b[0] + a[0] * b[3] + a[1] * b[2] - a[2] * b[1];
  const y = a[3] * b[1] + a[1] * b[3] + a[2] * b[0] - a[0] * b[2];
  const z = a[3] * b[2] + a[2] * b[3] + a[0] * b[1] - a[1] * b[0];
  const w = a[3] * b[3] - a[0] * b[0] - a[1] * b[1] - a[2] * b[2];
  const length = Math.sqrt(x * x + y * y + z * z + w * w);
  out[0] = x / length;
  out[1] = y / length;
  out[2] = z / length;
  out[3] = w / length;
  return out;
}

const once = new Float64Array(3);
const twice = new Float64Array(3);

export function rotate(out: Float64Array, vector: Float64Array, rotation: Float64Array): Float64Array {
  cross(twice, rotation, cross(once, rotation, vector));
  for (let i = 0; i < 3; i++) out[i] = vector[i] + 2 * (rotation[3] * once[i] + twice[i]);
  return out;
}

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

const source = new Float64Array(16);
const columns = [0, 4, 8].map((at) => source.subarray(at, at + 3));
const row = new Float64Array(3);

/** False if the matrix has no inverse. */
export function invert(out: Float64Array, matrix: Float64Array): boolean {
  for (let i = 0; i < 16; i++) out[i] = source[i] = matrix[i];
  for (let i = 0; i < 3; i++) {
    cross(row, columns[(i + 1) % 3], columns[(i + 2) % 3]);
    const determinant = row[0] * columns[i][0] + row[1] * columns[i][1] + row[2] * columns[i][2];
    if (!determinant) return false;
    for (let column = 0; column < 3; column++) out[column * 4 + i] = row[column] / determinant;
    out[12 + i] = -(row[0] * source[12] + row[1] * source[13] + row[2] * source[14]) / determinant;
  }
  return true;
}
