import type { World } from 'bitecs';
import { mat4 } from 'gl-matrix';
import { findBone, findPart } from '../src/asset/find.js';
import { skinVertices } from '../runtime/posing/skin-vertices.js';
import { readBoneMatrix } from '../runtime/posing/true-pose.js';
import { modelOf, stateWithModel } from './check.js';

/** A bone's matrix in world space. It is the true pose, whatever the entity's level of detail. */
export function getBoneMatrix(world: World, eid: number, bone: string | number, out: mat4 = mat4.create()): mat4 {
  const state = stateWithModel(world, eid);
  return readBoneMatrix(state, eid, findBone(modelOf(state, eid).asset, bone), out);
}

/**
 * The world-space x, y and z of the vertices of all triangles, morphed and skinned, in the order of the asset's `meshes`.
 * Given a part, its vertices only. Hidden parts count too.
 */
export function getPosedVertices(world: World, eid: number, part?: string | number): Float32Array {
  const state = stateWithModel(world, eid);
  const { asset } = modelOf(state, eid);
  const ranges =
    part === undefined
      ? asset.meshes.map(({ positions }, mesh) => ({ mesh, firstVertex: 0, vertexCount: positions.length / 3 }))
      : asset.parts[findPart(asset, part)].ranges;
  const vertices = new Float32Array(ranges.reduce((length, { vertexCount }) => length + vertexCount * 3, 0));
  let start = 0;
  for (const { mesh, firstVertex, vertexCount } of ranges) {
    skinVertices(state, eid, asset.meshes[mesh], firstVertex, vertexCount, vertices.subarray(start));
    start += vertexCount * 3;
  }
  return vertices;
}
