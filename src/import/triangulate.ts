import earcut from 'earcut';

/** The polygon being cut, flattened to x, y pairs that run counter-clockwise. Reused between calls. */
const flat: number[] = [];

/** Fills `flat` by dropping the axis nearest to the polygon's normal (Newell's method). */
function flatten(positions: ArrayLike<number>, indices: ArrayLike<number>, start: number, count: number): void {
  let normalX = 0;
  let normalY = 0;
  let normalZ = 0;
  for (let corner = 0, a = indices[start + count - 1] * 3; corner < count; corner++) {
    const b = indices[start + corner] * 3;
    normalX += (positions[a + 1] - positions[b + 1]) * (positions[a + 2] + positions[b + 2]);
    normalY += (positions[a + 2] - positions[b + 2]) * (positions[a] + positions[b]);
    normalZ += (positions[a] - positions[b]) * (positions[a + 1] + positions[b + 1]);
    a = b;
  }
  const longest = Math.max(Math.abs(normalX), Math.abs(normalY), Math.abs(normalZ));
  const dropped = longest === Math.abs(normalZ) ? 2 : longest === Math.abs(normalY) ? 1 : 0;
  const facing = (dropped === 2 ? normalZ : dropped === 1 ? normalY : normalX) < 0 ? -1 : 1;
  flat.length = count * 2;
  for (let corner = 0; corner < count; corner++) {
    const at = indices[start + corner] * 3;
    flat[corner * 2] = positions[at + ((dropped + 1) % 3)] * facing;
    flat[corner * 2 + 1] = positions[at + ((dropped + 2) % 3)];
  }
}

/** Positive where the corners `a`, `b`, `c` of `flat` turn counter-clockwise. */
function orientation(a: number, b: number, c: number): number {
  const x = flat[a * 2];
  const y = flat[a * 2 + 1];
  return (flat[b * 2] - x) * (flat[c * 2 + 1] - y) - (flat[b * 2 + 1] - y) * (flat[c * 2] - x);
}

/** Whether a fan from the first corner covers the polygon: it is convex, and no repeated corner hides a dent. */
function isConvex(count: number): boolean {
  for (let corner = 0; corner < count; corner++) {
    if (orientation(corner, (corner + 1) % count, (corner + 2) % count) < 0) return false;
    if (corner + 2 < count && orientation(0, corner + 1, corner + 2) < 0) return false;
  }
  return true;
}

/**
 * Earcut gives up on corners that repeat, lie on a line or belong to a twist. Each run of them is fanned from the corner
 * before it, so that the polygon keeps its outline and stays joined to its neighbours when it bends.
 */
function addSkippedCorners(ears: readonly number[], start: number, count: number, out: number[]): void {
  const used = new Set(ears);
  for (const corner of used) {
    for (let next = (corner + 1) % count; !used.has(next); next = (next + 1) % count) {
      out.push(start + corner, start + next, start + ((next + 1) % count));
    }
  }
}

/**
 * Cuts a polygon in 3D into triangles of the same winding, and appends their corners to `out`.
 *
 * The polygon's vertices are `indices[start]` to `indices[start + count - 1]`, each the number of an x, y, z triple in
 * `positions`. What is appended are places in `indices` (from `start` up), so that data given per corner can follow.
 * Every corner is used, in at most `count - 2` triangles. There are none for fewer than three corners.
 */
export function triangulate(
  positions: ArrayLike<number>,
  indices: ArrayLike<number>,
  start: number,
  count: number,
  out: number[],
): void {
  if (count > 3) {
    flatten(positions, indices, start, count);
    const ears = isConvex(count) ? [] : earcut(flat);
    for (let i = 0; i < ears.length; i += 3) {
      const second = orientation(ears[i], ears[i + 1], ears[i + 2]) < 0 ? 2 : 1;
      out.push(start + ears[i], start + ears[i + second], start + ears[i + 3 - second]);
    }
    if (ears.length > 0) return addSkippedCorners(ears, start, count, out);
  }
  for (let corner = 2; corner < count; corner++) out.push(start, start + corner - 1, start + corner);
}
