import { vec3, type ReadonlyVec3 } from 'gl-matrix';
import type { Mesh } from '../asset/model-asset.js';

/** The point by which a mesh is sorted by depth. It moves with one joint. */
export interface MeshAnchor {
  readonly joint: number;
  readonly position: ReadonlyVec3;
}

/** Returns the mean position of the vertices that have the same main joint as the first vertex. */
export function findAnchor({ positions, joints, influences }: Mesh): MeshAnchor {
  const joint = joints[0] ?? 0;
  const position = vec3.create();
  let count = 0;
  for (let vertex = 0; vertex < positions.length / 3; vertex++) {
    if (joints[vertex * influences] !== joint) continue;
    for (let axis = 0; axis < 3; axis++) position[axis] += positions[vertex * 3 + axis];
    count++;
  }
  return { joint, position: vec3.scale(position, position, 1 / Math.max(count, 1)) };
}
