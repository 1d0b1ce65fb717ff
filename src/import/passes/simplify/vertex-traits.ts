import type { Influences } from '../../../asset/geometry/geometry.js';
import type { Surface } from './surfaces.js';

/** How much a change of 1 in each trait counts, against moving the surface by the width of the changed patch. */
const IMPORTANCE = { normal: 0.1, color: 0.5, uv: 2, skin: 1, morph: 0.5 };
/** Joints share this many columns. Two in one column are seldom neighbours on the skin. */
const SKIN_COLUMNS = 13;
/** meshoptimizer's mark for a vertex that may move along its seam but not across it. */
const PROTECTED = 2;

/** What simplifying should keep besides the shape: a row of `values` for each vertex, and a weight for each column. */
export interface VertexTraits {
  readonly values: Float32Array;
  readonly weights: number[];
}

/** Skin weights by joint. They keep the rings of vertices at a knee, which a straight leg's shape would not need. */
function spreadWeights({ size, joints, weights }: Influences): Float32Array {
  const columns = new Float32Array((joints.length / size) * SKIN_COLUMNS);
  joints.forEach((joint, at) => {
    columns[Math.floor(at / size) * SKIN_COLUMNS + (joint % SKIN_COLUMNS)] += weights[at];
  });
  return columns;
}

/** How far the morph targets together move each vertex along each axis, as a fraction of the farthest. */
function sumMorphs({ primitive, read, positions }: Surface): Float32Array | undefined {
  const sums = new Float32Array(positions.length);
  for (const target of primitive.listTargets()) {
    read('POSITION', 3, target)?.forEach((offset, at) => (sums[at] += Math.abs(offset)));
  }
  const farthest = sums.reduce((most, sum) => Math.max(most, sum), 0);
  return farthest > 0 ? sums.map((sum) => sum / farthest) : undefined;
}

export function describeVertices(surface: Surface): VertexTraits {
  const { primitive, read, positions, influences } = surface;
  const vertexCount = positions.length / 3;
  const colorSize = primitive.getAttribute('COLOR_0')?.getElementSize() === 3 ? 3 : 4;
  const traits = [
    { rows: read('NORMAL', 3), size: 3, weight: IMPORTANCE.normal },
    { rows: read('COLOR_0', colorSize), size: colorSize, weight: IMPORTANCE.color },
    { rows: read('TEXCOORD_0', 2), size: 2, weight: IMPORTANCE.uv },
    { rows: influences && spreadWeights(influences), size: SKIN_COLUMNS, weight: IMPORTANCE.skin },
    { rows: sumMorphs(surface), size: 3, weight: IMPORTANCE.morph },
  ].filter(({ rows }) => rows);
  const weights = traits.flatMap(({ size, weight }) => new Array<number>(size).fill(weight));
  const values = new Float32Array(vertexCount * weights.length);
  let offset = 0;
  for (const { rows, size } of traits) {
    rows?.forEach((value, at) => (values[Math.floor(at / size) * weights.length + offset + (at % size)] = value));
    offset += size;
  }
  return { values, weights };
}

/**
 * Marks the vertices where a texture is cut, since a triangle across the cut would show all of the image in between.
 * `firstAtPosition` gives each vertex the first that has its position.
 */
export function findTextureSeams({ read }: Surface, firstAtPosition: Uint32Array): Uint8Array | null {
  const uvs = read('TEXCOORD_0', 2);
  if (!uvs) return null;
  const marks = new Uint8Array(firstAtPosition.length);
  firstAtPosition.forEach((first, vertex) => {
    if (uvs[first * 2] !== uvs[vertex * 2] || uvs[first * 2 + 1] !== uvs[vertex * 2 + 1]) marks[vertex] = PROTECTED;
  });
  return marks;
}
