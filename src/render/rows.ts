import type { ReadonlyVec3, vec3 } from 'gl-matrix';

// Palettes and instances hold 3x4 matrices as three rows of four floats, which here start at `at`.

export function transformByRows(out: vec3, point: ReadonlyVec3, rows: Float32Array, at: number): vec3 {
  const x = point[0];
  const y = point[1];
  const z = point[2];
  out[0] = rows[at] * x + rows[at + 1] * y + rows[at + 2] * z + rows[at + 3];
  out[1] = rows[at + 4] * x + rows[at + 5] * y + rows[at + 6] * z + rows[at + 7];
  out[2] = rows[at + 8] * x + rows[at + 9] * y + rows[at + 10] * z + rows[at + 11];
  return out;
}

/** Whether the matrix mirrors, that is, has a negative determinant. */
export function isMirror(rows: Float32Array, at: number): boolean {
  const x = rows[at + 5] * rows[at + 10] - rows[at + 6] * rows[at + 9];
  const y = rows[at + 6] * rows[at + 8] - rows[at + 4] * rows[at + 10];
  const z = rows[at + 4] * rows[at + 9] - rows[at + 5] * rows[at + 8];
  return rows[at] * x + rows[at + 1] * y + rows[at + 2] * z < 0;
}
