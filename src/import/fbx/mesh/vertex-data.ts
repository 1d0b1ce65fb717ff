import { mat2d, vec3 } from 'gl-matrix';
import { MAX_NUMBER } from '../fbx-file.js';
import { toLinear } from '../../srgb.js';
import { transformAll } from './placement.js';
import type { Attribute } from './read-layers.js';
import type { Welded } from './weld.js';

/** Copies `size` numbers for each vertex from those of its control point. */
export function gatherPoints<T extends Float32Array | Uint16Array>(
  out: T,
  source: ArrayLike<number>,
  size: number,
  points: Int32Array,
  stride = size,
  first = 0,
): T {
  for (let vertex = 0; vertex < points.length; vertex++) {
    for (let i = 0; i < size; i++) out[vertex * size + i] = source[points[vertex] * stride + first + i];
  }
  return out;
}

/** `missing` stands in for what is unmapped or not a number, as exporters write for collapsed polygons. */
function gatherCorners(
  { size, values, offsets }: Attribute,
  corners: Int32Array,
  missing: number,
): Float32Array<ArrayBuffer> {
  const out = new Float32Array(corners.length * size);
  for (let vertex = 0; vertex < corners.length; vertex++) {
    const at = offsets[corners[vertex]];
    for (let i = 0; i < size; i++) {
      out[vertex * size + i] = at >= 0 && Math.abs(values[at + i]) <= MAX_NUMBER ? values[at + i] : missing;
    }
  }
  return out;
}

/** Returns whether all had a length. */
function normalizeAll(triples: Float32Array): boolean {
  let areSound = true;
  for (let at = 0; at < triples.length; at += 3) {
    const length = Math.sqrt(triples[at] ** 2 + triples[at + 1] ** 2 + triples[at + 2] ** 2);
    if (length > 0) for (let i = at; i < at + 3; i++) triples[i] /= length;
    else areSound = false;
  }
  return areSound;
}

/** Gives each vertex without a normal that of a triangle it is in. */
function mendNormals(normals: Float32Array, positions: Float32Array, indices: Uint32Array): void {
  const tripleOf = (all: Float32Array, corner: number): Float32Array =>
    all.subarray(indices[corner] * 3, indices[corner] * 3 + 3);
  for (let corner = 0; corner < indices.length; corner++) {
    const at = indices[corner] * 3;
    if (normals[at] !== 0 || normals[at + 1] !== 0 || normals[at + 2] !== 0) continue;
    const [a, b, c] = [0, 1, 2].map((i) => tripleOf(positions, corner - (corner % 3) + i));
    const normal = vec3.cross([0, 0, 0], vec3.subtract([0, 0, 0], b, a), vec3.subtract([0, 0, 0], c, a));
    vec3.normalize(tripleOf(normals, corner), vec3.length(normal) > 0 ? normal : [0, 1, 0]);
  }
}

export function gatherNormals(
  attribute: Attribute,
  welded: Welded,
  positions: Float32Array,
  matrix: readonly number[],
): Float32Array<ArrayBuffer> {
  const normals = gatherCorners(attribute, welded.corners, 0);
  transformAll(normals, matrix);
  if (!normalizeAll(normals)) mendNormals(normals, positions, welded.indices);
  return normals;
}

/** FBX counts V from the bottom of an image, and glTF from the top. */
export function gatherUvs(
  attribute: Attribute,
  { corners }: Welded,
  transform: mat2d = mat2d.create(),
): Float32Array<ArrayBuffer> {
  const uvs = gatherCorners(attribute, corners, 0);
  for (let at = 0; at < uvs.length; at += 2) {
    const u = uvs[at];
    const v = uvs[at + 1];
    uvs[at] = transform[0] * u + transform[2] * v + transform[4];
    uvs[at + 1] = 1 - (transform[1] * u + transform[3] * v + transform[5]);
  }
  return uvs;
}

export function gatherColors(attribute: Attribute, { corners }: Welded): Float32Array<ArrayBuffer> {
  return gatherCorners(attribute, corners, 1).map((channel, i) => {
    return i % 4 === 3 ? Math.max(0, Math.min(1, channel)) : toLinear(channel);
  });
}
