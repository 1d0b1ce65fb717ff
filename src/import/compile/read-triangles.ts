import type { Accessor, Primitive } from '@gltf-transform/core';
import { OssatureError } from '../../check/errors.js';
import { countUp } from '../../asset/geometry/geometry.js';

const TRIANGLES = 4;
const TRIANGLE_STRIP = 5;
const TRIANGLE_FAN = 6;

/** Whether a primitive is a surface, as opposed to points or lines. */
export function hasTriangles(primitive: Primitive): boolean {
  return [TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN].includes(primitive.getMode());
}

/** A copy of an accessor's numbers, or undefined if any is not the index of a vertex. */
export function readIndices(accessor: Accessor, vertexCount: number): Uint32Array | undefined {
  const source = accessor.getArray() ?? [];
  const indices = new Uint32Array(source);
  for (let i = 0; i < indices.length; i++) {
    if (indices[i] >= vertexCount || indices[i] !== source[i]) return undefined;
  }
  return indices;
}

/** Three vertex indices for each triangle of a list, a strip or a fan. `what` names the primitive in errors. */
export function readTriangles(primitive: Primitive, vertexCount: number, what: string): Uint32Array {
  const accessor = primitive.getIndices();
  const corners = accessor ? readIndices(accessor, vertexCount) : countUp(vertexCount);
  if (!corners) throw new OssatureError(`${what} has an index outside its ${vertexCount} vertices.`);
  const mode = primitive.getMode();
  if (mode === TRIANGLES) return corners.subarray(0, corners.length - (corners.length % 3));

  const indices = new Uint32Array(Math.max(0, corners.length - 2) * 3);
  for (let triangle = 0; triangle * 3 < indices.length; triangle++) {
    const odd = mode === TRIANGLE_STRIP ? triangle % 2 : 0;
    indices[triangle * 3] = corners[mode === TRIANGLE_FAN ? 0 : triangle];
    indices[triangle * 3 + 1] = corners[triangle + 1 + odd];
    indices[triangle * 3 + 2] = corners[triangle + 2 - odd];
  }
  return indices;
}
