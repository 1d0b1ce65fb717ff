import type { Document, GLTF, Primitive, TypedArray } from '@gltf-transform/core';
import { vec3 } from 'gl-matrix';
import { toLinear } from '../srgb.js';
import { createAccessor } from './conversion.js';
import { isUsable } from './fields.js';
import type { MeshData } from './read-mesh.js';
import type { SkinData } from './read-skin.js';
import type { Submesh } from './split-mesh.js';

const MAX_SHORT_INDICES = 0xffff;
const MIN_NORMAL_LENGTH = 1e-12;

/** `width` values for each of the `rows`, from a table whose rows are `stride` long. */
function gather(table: ArrayLike<number>, rows: Uint32Array, width: number, stride = width): Float32Array<ArrayBuffer> {
  const values = new Float32Array(rows.length * width);
  for (let row = 0, to = 0; row < rows.length; row++) {
    for (let i = 0; i < width; i++) {
      const value = table[rows[row] * stride + i];
      values[to++] = isUsable(value) ? value : 0;
    }
  }
  return values;
}

function negateZ(vectors: Float32Array<ArrayBuffer>): Float32Array<ArrayBuffer> {
  for (let z = 2; z < vectors.length; z += 3) vectors[z] = 0 - vectors[z];
  return vectors;
}

/** Makes every normal a unit vector. A zero normal is replaced by that of a triangle which uses it. */
function repairNormals(normals: Float32Array, positions: Float32Array, triangles: ArrayLike<number>): void {
  const lengthAt = (at: number): number => Math.sqrt(normals[at] ** 2 + normals[at + 1] ** 2 + normals[at + 2] ** 2);
  const corner = (i: number): Float32Array => positions.subarray(triangles[i] * 3, triangles[i] * 3 + 3);
  for (let i = 0; i < triangles.length; i++) {
    if (lengthAt(triangles[i] * 3) > MIN_NORMAL_LENGTH) continue;
    const first = i - (i % 3);
    const [along, across] = [1, 2].map((step) => vec3.subtract([0, 0, 0], corner(first + step), corner(first)));
    normals.set(vec3.normalize(along, vec3.cross(along, along, across)), triangles[i] * 3);
  }
  for (let at = 0; at < normals.length; at += 3) {
    const length = lengthAt(at);
    if (length > MIN_NORMAL_LENGTH) for (let i = at; i < at + 3; i++) normals[i] /= length;
    else normals.set([0, 1, 0], at);
  }
}

function toIndices(
  { triangles, vertices }: Submesh,
  reverse: boolean,
): Uint16Array<ArrayBuffer> | Uint32Array<ArrayBuffer> {
  const indices = vertices.length > MAX_SHORT_INDICES ? new Uint32Array(triangles) : new Uint16Array(triangles);
  for (let i = 0; reverse && i < indices.length; i += 3) {
    indices[i + 1] = triangles[i + 2];
    indices[i + 2] = triangles[i + 1];
  }
  return indices;
}

/**
 * A submesh as a right-handed primitive. DirectX's front faces are clockwise on the screen, however they got
 * there. glTF's are counter-clockwise, but clockwise under a transform that mirrors.
 */
export function createPrimitive(
  document: Document,
  mesh: MeshData,
  submesh: Submesh,
  { skin, mirrored, textured }: { skin?: SkinData; mirrored: boolean; textured: boolean },
): Primitive {
  const { vertices } = submesh;
  const indices = toIndices(submesh, !mirrored);
  const primitive = document.createPrimitive().setIndices(createAccessor(document, 'SCALAR', indices));
  const set = (semantic: string, type: GLTF.AccessorType, array: TypedArray): void => {
    primitive.setAttribute(semantic, createAccessor(document, type, array));
  };

  const positions = negateZ(gather(mesh.positions, vertices, 3));
  set('POSITION', 'VEC3', positions);
  if (mesh.normals) {
    const normals = negateZ(gather(mesh.normals, submesh.normals, 3));
    repairNormals(normals, positions, indices);
    set('NORMAL', 'VEC3', normals);
  }
  if (mesh.uvs || textured) set('TEXCOORD_0', 'VEC2', gather(mesh.uvs ?? [], vertices, 2));
  if (mesh.colors) {
    const colors = gather(mesh.colors, vertices, 4);
    const convert = (value: number, i: number): number =>
      i % 4 < 3 ? toLinear(value) : Math.max(0, Math.min(1, value));
    set('COLOR_0', 'VEC4', colors.map(convert));
  }
  for (let slot = 0; skin && slot < skin.width; slot += 4) {
    set(`JOINTS_${slot / 4}`, 'VEC4', new Uint16Array(gather(skin.indices.subarray(slot), vertices, 4, skin.width)));
    set(`WEIGHTS_${slot / 4}`, 'VEC4', gather(skin.weights.subarray(slot), vertices, 4, skin.width));
  }
  return primitive;
}
