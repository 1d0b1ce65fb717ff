import { OssatureError, quote } from '../../check/errors.js';
import type { Binding, Geometry, Influences, SourcePart } from './geometry.js';
import type { JointTable } from './joint-table.js';

export const MAX_INFLUENCES = 8;

/** `stride` of the model's joints for each vertex, heaviest first, with weights that sum to 1. */
export interface BoundVertices {
  readonly stride: number;
  readonly joints: Uint16Array;
  readonly weights: Float32Array;
  /** The most that any one vertex uses. */
  readonly maxInfluences: number;
  /** How many vertices had no weight, and how many had more weights than are kept. */
  readonly unweighted: number;
  readonly overweighted: number;
}

/** One vertex's positive weights, heaviest first. A joint that is named twice gets their sum. */
class Ranking {
  readonly joints: Float64Array;
  readonly weights: Float64Array;
  count = 0;

  constructor(private readonly source: Influences) {
    this.joints = new Float64Array(source.size);
    this.weights = new Float64Array(source.size);
  }

  rank(vertex: number): void {
    const { joints, weights, source } = this;
    let count = 0;
    for (let at = vertex * source.size; at < (vertex + 1) * source.size; at++) {
      let weight = source.weights[at];
      if (weight <= 0) continue;
      const joint = source.joints[at];
      let slot = 0;
      while (slot < count && joints[slot] !== joint) slot++;
      if (slot < count) weight += weights[slot];
      else count++;
      for (; slot > 0 && weights[slot - 1] < weight; slot--) {
        joints[slot] = joints[slot - 1];
        weights[slot] = weights[slot - 1];
      }
      joints[slot] = joint;
      weights[slot] = weight;
    }
    this.count = count;
  }
}

function bindRigid(vertexCount: number, joint: number): BoundVertices {
  const joints = new Uint16Array(vertexCount).fill(joint);
  const weights = new Float32Array(vertexCount).fill(1);
  return { stride: 1, joints, weights, maxInfluences: 1, unweighted: 0, overweighted: 0 };
}

/** Binds to the part's skin or, where there is no skin or no weight, wholly to `rigid`. */
export function bindVertices(part: SourcePart, geometry: Geometry, rigid: Binding, table: JointTable): BoundVertices {
  const { skin } = part;
  const vertexCount = geometry.positions.length / 3;
  if (!skin) return bindRigid(vertexCount, table.indexOf(rigid));
  if (!geometry.influences) return { ...bindRigid(vertexCount, table.indexOf(rigid)), unweighted: vertexCount };

  const stride = Math.min(geometry.influences.size, MAX_INFLUENCES);
  const joints = new Uint16Array(vertexCount * stride);
  const weights = new Float32Array(vertexCount * stride);
  const ranking = new Ranking(geometry.influences);
  const modelJoints = new Int32Array(skin.length).fill(-1);
  let [maxInfluences, unweighted, overweighted] = [1, 0, 0];
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    ranking.rank(vertex);
    const kept = Math.min(ranking.count, stride);
    maxInfluences = Math.max(maxInfluences, kept);
    if (ranking.count > kept) overweighted++;
    if (kept === 0) {
      unweighted++;
      joints[vertex * stride] = table.indexOf(rigid);
      weights[vertex * stride] = 1;
    }
    let sum = 0;
    for (let slot = 0; slot < kept; slot++) sum += ranking.weights[slot];
    for (let slot = 0; slot < kept; slot++) {
      const joint = ranking.joints[slot];
      if (skin[joint] === undefined) {
        throw new OssatureError(`${quote(part.name)} is weighted to joint ${joint}, but its skin has ${skin.length}.`);
      }
      if (modelJoints[joint] < 0) modelJoints[joint] = table.indexOf(skin[joint]);
      joints[vertex * stride + slot] = modelJoints[joint];
      weights[vertex * stride + slot] = ranking.weights[slot] / sum;
    }
  }
  return { stride, joints, weights, maxInfluences, unweighted, overweighted };
}
