import { quote } from '../../check/errors.js';
import type { Conversion } from './conversion.js';
import { describe, Fields } from './fields.js';
import type { Frame, Frames } from './frames.js';
import type { MeshData } from './read-mesh.js';
import { IDENTITY_MATRIX, toRightHanded } from './transform.js';
import { childrenOf, type XObject } from './x-file.js';

/** A limit, since every vertex gets as many slots as the one with the most weights. */
const MAX_WEIGHTS = 32;
/** Below this a weight would vanish in a 32-bit float. */
const MIN_WEIGHT = 1e-20;

export interface Joint {
  /** Without one, the frame that holds the mesh. */
  readonly frame?: Frame;
  readonly inverseBind: readonly number[];
}

export interface SkinData {
  readonly joints: readonly Joint[];
  /** Slots for each vertex, a multiple of 4. */
  readonly width: number;
  /** A vertex's places in `joints`, strongest first, and their weights, which add up to 1. */
  readonly indices: Uint32Array;
  readonly weights: Float32Array;
}

interface Bone extends Joint {
  readonly vertices: Uint32Array;
  readonly weights: Float64Array;
}

function readBone({ file, context }: Conversion, object: XObject, vertexCount: number, frames: Frames): Bone[] {
  const fields = new Fields(file, object);
  const name = object.strings.at(0);
  if (name === undefined) throw fields.fail("lacks its frame's name");
  const count = fields.count('weights', 2);
  // With no weights, some exporters still write a 0 for each of the two lists.
  if (count === 0 && fields.left === 18) fields.raw('weights', 2);
  const vertices = new Uint32Array(count).map(() => fields.index('vertices', vertexCount));
  const weights = fields.finite('weights', count);
  const inverseBind = toRightHanded(fields.finite('matrix', 16));
  fields.expectEnd();

  const frame = frames.find(name).at(0);
  if (frame) return [{ frame, inverseBind, vertices, weights }];
  if (count > 0) context.warn('unknown-bone', `Skin weights for ${quote(name)} are skipped: no frame has that name.`);
  return [];
}

function countWeights(bones: readonly Bone[], vertexCount: number): Uint32Array {
  const counts = new Uint32Array(vertexCount);
  for (const { vertices, weights } of bones) {
    vertices.forEach((vertex, i) => (counts[vertex] += Number(weights[i] > MIN_WEIGHT)));
  }
  return counts;
}

/** Sorts a weight into a vertex's slots. If they are full, the weakest falls out. */
function insertWeight({ width, indices, weights }: SkinData, vertex: number, joint: number, weight: number): void {
  const first = vertex * width;
  let slot = first;
  while (slot < first + width - 1 && weights[slot] > 0 && indices[slot] !== joint) slot++;
  const total = indices[slot] === joint ? weights[slot] + weight : weight;
  if (total <= weights[slot]) return;
  for (; slot > first && weights[slot - 1] < total; slot--) {
    weights[slot] = weights[slot - 1];
    indices[slot] = indices[slot - 1];
  }
  weights[slot] = total;
  indices[slot] = joint;
}

function normalise({ width, weights }: SkinData): void {
  for (let first = 0; first < weights.length; first += width) {
    let sum = 0;
    for (let slot = first; slot < first + width; slot++) sum += weights[slot];
    if (sum > 0) for (let slot = first; slot < first + width; slot++) weights[slot] /= sum;
  }
}

/** A mesh's skin, or undefined if no vertex has a weight. A vertex with none moves with the mesh's own frame. */
export function readSkin(
  conversion: Conversion,
  object: XObject,
  mesh: MeshData,
  frames: Frames,
): SkinData | undefined {
  const { context } = conversion;
  const { vertexCount } = mesh;
  const parts = childrenOf(object, 'SkinWeights');
  if (parts.length === 0) return undefined;
  const bones = parts.flatMap((part) => readBone(conversion, part, vertexCount, frames));
  const counts = countWeights(bones, vertexCount);
  const unweighted = new Set(mesh.faces.corners.filter((vertex) => counts[vertex] === 0));
  if (unweighted.size > 0) {
    const message = `${unweighted.size} vertices of ${describe(object)} have no weight. They move with its frame.`;
    context.warn('unweighted-vertices', message);
  }
  const most = counts.reduce((a, b) => Math.max(a, b), 0);
  if (most === 0) return undefined;
  if (most > MAX_WEIGHTS) {
    const message = `A vertex of ${describe(object)} has ${most} weights. The strongest ${MAX_WEIGHTS} are kept.`;
    context.warn('too-many-weights', message);
  }

  const width = Math.ceil(Math.min(most, MAX_WEIGHTS) / 4) * 4;
  const joints: Joint[] = [];
  const slots = vertexCount * width;
  const skin = { joints, width, indices: new Uint32Array(slots), weights: new Float32Array(slots) };
  const jointByBinding = new Map<string, number>();
  for (const { frame, inverseBind, vertices, weights } of bones) {
    const binding = `${inverseBind.join()} ${frame?.node.getName()}`;
    const joint = jointByBinding.get(binding) ?? joints.push({ frame, inverseBind }) - 1;
    jointByBinding.set(binding, joint);
    vertices.forEach((vertex, i) => weights[i] > MIN_WEIGHT && insertWeight(skin, vertex, joint, weights[i]));
  }
  if (unweighted.size > 0) joints.push({ inverseBind: IDENTITY_MATRIX });
  for (const vertex of unweighted) insertWeight(skin, vertex, joints.length - 1, 1);
  normalise(skin);
  return skin;
}
