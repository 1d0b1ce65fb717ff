// Rotations of column-major 4x4 matrices, on Float64Array alone: see doubles.ts.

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
