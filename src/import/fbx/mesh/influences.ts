import type { Numbers } from '../syntax/record.js';

/** The control points that one joint moves. */
export interface Cluster {
  readonly joint: number;
  readonly points: Numbers;
  readonly weights: Numbers;
}

/** `size` joints and weights for each control point, heaviest first. The weights sum to 1, or are all 0. */
export interface Influences {
  readonly size: number;
  readonly joints: Uint16Array;
  readonly weights: Float32Array;
}

/** glTF holds influences in fours. */
export const SET_SIZE = 4;
/** More than is ever drawn, so that the compiler can tell that it drops some. */
const MAX_INFLUENCES = 16;
const INFLUENCE_BYTES = 6;
const NEGLIGIBLE = 1e-12;

type Visitor = (point: number, joint: number, weight: number) => void;

/** Visits every weight that counts. A control point belongs to the first skin that gives it one. */
function visitWeights(skins: readonly (readonly Cluster[])[], pointCount: number, visit: Visitor): void {
  const owners = new Int32Array(pointCount).fill(-1);
  skins.forEach((clusters, skin) => {
    for (const { joint, points, weights } of clusters) {
      for (let i = 0; i < points.length; i++) {
        const point = points[i];
        if (weights[i] < NEGLIGIBLE) continue;
        if (owners[point] === -1) owners[point] = skin;
        if (owners[point] === skin) visit(point, joint, weights[i]);
      }
    }
  });
}

function insert({ size, joints, weights }: Influences, point: number, joint: number, weight: number): void {
  const first = point * size;
  let slot = first;
  while (slot < first + size - 1 && weights[slot] > 0 && joints[slot] !== joint) slot++;
  if (joints[slot] === joint) weight += weights[slot];
  else if (weights[slot] >= weight) return;
  for (; slot > first && weights[slot - 1] < weight; slot--) {
    joints[slot] = joints[slot - 1];
    weights[slot] = weights[slot - 1];
  }
  joints[slot] = joint;
  weights[slot] = weight;
}

function normalize({ size, weights }: Influences): void {
  for (let first = 0; first < weights.length; first += size) {
    let sum = 0;
    for (let slot = first; slot < first + size; slot++) sum += weights[slot];
    if (sum > 0) for (let slot = first; slot < first + size; slot++) weights[slot] /= sum;
  }
}

/** @param reserve Is told how many bytes are about to be allocated. */
export function collectInfluences(
  skins: readonly (readonly Cluster[])[],
  pointCount: number,
  reserve: (bytes: number) => void,
): Influences {
  const counts = new Uint32Array(pointCount);
  let most = 1;
  visitWeights(skins, pointCount, (point) => (most = Math.max(most, ++counts[point])));
  const size = Math.min(MAX_INFLUENCES, Math.ceil(most / SET_SIZE) * SET_SIZE);
  reserve(pointCount * size * INFLUENCE_BYTES);
  const influences = { size, joints: new Uint16Array(pointCount * size), weights: new Float32Array(pointCount * size) };
  visitWeights(skins, pointCount, (point, joint, weight) => insert(influences, point, joint, weight));
  normalize(influences);
  return influences;
}
