// Rotations of column-major 4x4 matrices, on Float64Array alone: see doubles.ts.
import { normalizeRotation, POSITION, ROTATION, SCALE } from './placement.js';

/** Sets the axis at `to` to the cross product of those at `a` and `b`, at length 1. False if it has no length. */
function crossAxes(m: Float64Array, to: number, a: number, b: number): boolean {
  const x = m[a + 1] * m[b + 2] - m[a + 2] * m[b + 1];
  const y = m[a + 2] * m[b] - m[a] * m[b + 2];
  const z = m[a] * m[b + 1] - m[a + 1] * m[b];
  const length = Math.sqrt(x * x + y * y + z * z);
  m[to] = x / length;
  m[to + 1] = y / length;
  m[to + 2] = z / length;
  return length > 0;
}

/**
 * Leaves a matrix only its rotation and translation. Y, along which most bones lie, keeps its direction, and a mirror
 * counts as one of X. If Y and Z span no plane, the rotation is the identity.
 */
export function removeScale(matrix: Float64Array): Float64Array {
  if (crossAxes(matrix, 0, 4, 8)) {
    crossAxes(matrix, 8, 0, 4);
    crossAxes(matrix, 4, 8, 0);
  } else for (let i = 0; i < 12; i++) matrix[i] = i % 5 === 0 ? 1 : 0;
  return matrix;
}

/** Writes the quaternion of a matrix that has no scale to a placement. */
export function extractRotation(placement: Float64Array, m: Float64Array): void {
  // It is worked from its largest element.
  if (m[0] + m[5] + m[10] > 0) {
    placement[ROTATION] = m[6] - m[9];
    placement[ROTATION + 1] = m[8] - m[2];
    placement[ROTATION + 2] = m[1] - m[4];
    placement[ROTATION + 3] = 1 + m[0] + m[5] + m[10];
  } else {
    const i = m[10] > m[0] && m[10] > m[5] ? 2 : m[5] > m[0] ? 1 : 0;
    const j = (i + 1) % 3;
    const k = (i + 2) % 3;
    placement[ROTATION + i] = 1 + m[i * 5] - m[j * 5] - m[k * 5];
    placement[ROTATION + j] = m[i * 4 + j] + m[j * 4 + i];
    placement[ROTATION + k] = m[i * 4 + k] + m[k * 4 + i];
    placement[ROTATION + 3] = m[j * 4 + k] - m[k * 4 + j];
  }
  normalizeRotation(placement);
}

/** Writes the lengths of a matrix's axes to a placement's scale, with X negative if it mirrors. */
export function extractScale(placement: Float64Array, m: Float64Array): void {
  for (let i = 0; i < 3; i++) placement[SCALE + i] = Math.sqrt(m[i * 4] ** 2 + m[i * 4 + 1] ** 2 + m[i * 4 + 2] ** 2);
  const volume =
    m[0] * (m[5] * m[10] - m[6] * m[9]) + m[1] * (m[6] * m[8] - m[4] * m[10]) + m[2] * (m[4] * m[9] - m[5] * m[8]);
  if (volume < 0) placement[SCALE] *= -1;
}

/** The placement of a matrix, with its rotation as `removeScale` has it. Overwrites `matrix`. */
export function decomposeMatrix(placement: Float64Array, matrix: Float64Array): Float64Array {
  for (let i = 0; i < 3; i++) placement[POSITION + i] = matrix[12 + i];
  extractScale(placement, matrix);
  extractRotation(placement, removeScale(matrix));
  return placement;
}
