import type { Mesh } from '../asset/model-asset.js';
import { VERTEX_LAYOUTS, type VertexLayout } from './vertex-layout.js';

export interface IndexRange {
  readonly firstIndex: number;
  readonly indexCount: number;
}

/** A mesh as the GPU holds it. */
export interface PackedMesh {
  readonly layout: VertexLayout;
  readonly vertices: Uint32Array;
  /** The triangles of every level of detail, the finest first. Padded to a whole number of 32-bit words. */
  readonly indices: Uint16Array | Uint32Array;
  readonly levels: readonly IndexRange[];
  /** Morph deltas, grouped by vertex. Each is two texels: position with the morph's index in w, then normal. */
  readonly morphTexels: Float32Array;
}

const TEXELS_PER_DELTA = 2;
const UNORM16 = 65535;

/** Lists the deltas by vertex, so that a vertex pays only for the morph targets that move it. */
function packMorphs(mesh: Mesh, vertexCount: number): { starts: Uint32Array; texels: Float32Array } {
  const starts = new Uint32Array(vertexCount + 1);
  for (const { vertices } of mesh.morphs) {
    for (const vertex of vertices) starts[vertex + 1]++;
  }
  for (let vertex = 0; vertex < vertexCount; vertex++) starts[vertex + 1] += starts[vertex];

  const texels = new Float32Array(starts[vertexCount] * TEXELS_PER_DELTA * 4);
  const next = starts.slice();
  for (const { morph, vertices, positions, normals } of mesh.morphs) {
    vertices.forEach((vertex, delta) => {
      const at = next[vertex]++ * TEXELS_PER_DELTA * 4;
      for (let axis = 0; axis < 3; axis++) {
        texels[at + axis] = positions[delta * 3 + axis];
        texels[at + 4 + axis] = normals?.[delta * 3 + axis] ?? 0;
      }
      texels[at + 3] = morph;
    });
  }
  return { starts, texels };
}

function packIndices(mesh: Mesh, vertexCount: number): Pick<PackedMesh, 'indices' | 'levels'> {
  const lists = [mesh.indices, ...mesh.levels];
  const total = lists.reduce((sum, list) => sum + list.length, 0);
  // In a 16-bit buffer, 65535 is the primitive restart index.
  const indices = vertexCount <= 65535 ? new Uint16Array(total + (total % 2)) : new Uint32Array(total);
  let firstIndex = 0;
  const levels = lists.map((list) => {
    const range = { firstIndex, indexCount: list.length };
    indices.set(list, firstIndex);
    firstIndex += list.length;
    return range;
  });
  return { indices, levels };
}

/** `mirroredJoints` tells for each of the model's joints whether it is mirrored at rest. */
export function packMesh(mesh: Mesh, mirroredJoints: readonly boolean[]): PackedMesh {
  const layout = VERTEX_LAYOUTS[mesh.influences];
  const vertexCount = mesh.positions.length / 3;
  const words = new Uint32Array((vertexCount * layout.stride) / 4);
  const floats = new Float32Array(words.buffer);
  const shorts = new Uint16Array(words.buffer);
  const { starts, texels } = packMorphs(mesh, vertexCount);

  type Read = (vertex: number, component: number) => number;
  const fill = (name: string, view: Float32Array | Uint32Array | Uint16Array, components: number, read: Read): void => {
    const attribute = layout.attributes.find((candidate) => candidate.name === name);
    if (!attribute) return;
    const stride = layout.stride / view.BYTES_PER_ELEMENT;
    const offset = attribute.offset / view.BYTES_PER_ELEMENT;
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      for (let i = 0; i < components; i++) view[vertex * stride + offset + i] = read(vertex, i);
    }
  };
  const { positions, normals, uvs, colors, parts, joints, weights, influences } = mesh;
  fill('position', floats, 3, (vertex, i) => positions[vertex * 3 + i]);
  fill('normal', floats, 3, (vertex, i) => normals[vertex * 3 + i]);
  if (uvs) fill('uv', floats, 2, (vertex, i) => uvs[vertex * 2 + i]);
  fill('color', shorts, 4, (vertex, i) =>
    Math.round(Math.min(Math.max(colors?.[vertex * 4 + i] ?? 1, 0), 1) * UNORM16),
  );
  fill('lookup', words, 2, (vertex, i) => {
    if (i === 0) return parts[vertex] | ((starts[vertex + 1] - starts[vertex]) << 16);
    return starts[vertex] * TEXELS_PER_DELTA + Number(mirroredJoints[joints[vertex * influences]]);
  });
  fill('joints', shorts, 4, (vertex, i) => joints[vertex * influences + i]);
  fill('weights', floats, 4, (vertex, i) => weights[vertex * influences + i]);
  fill('moreJoints', shorts, 4, (vertex, i) => joints[vertex * influences + 4 + i]);
  fill('moreWeights', floats, 4, (vertex, i) => weights[vertex * influences + 4 + i]);

  return { layout, vertices: words, morphTexels: texels, ...packIndices(mesh, vertexCount) };
}
