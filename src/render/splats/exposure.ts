import { mat4, vec3, type ReadonlyVec3 } from 'gl-matrix';
import type { Material } from '../../asset/model-asset.js';
import type { PosedSurface } from './posed-surface.js';
import type { Sample } from './sample-surface.js';

/** What a covered sample still counts for: another pose, or a hidden part, may uncover it. */
const MIN_EXPOSURE = 0.05;
/** The side of the depth buffer, in cells. */
const SIDE = 64;
/** How far below the outermost surface a sample may lie, in cells. */
const DEPTH_BIAS = 0.2;
/** The cells, vertices or samples that one step visits. */
const WORK_PER_STEP = 256;
/** Each is looked along from both ends. */
const AXES = [
  [1, 0, 0],
  [0, 0, 1],
  [1, 1, 1],
  [1, 1, -1],
  [-1, 1, 1],
  [-1, 1, -1],
];
/** Models are seldom seen from below. */
const FROM_BELOW = 0.3;
/** The sum over all views for a sample in the open. */
const FULL_EXPOSURE = 2.4;

/** The least and greatest depth of a model's opaque surface in each cell of one view. */
class DepthRange {
  readonly least = new Float32Array(SIDE * SIDE).fill(Infinity);
  readonly greatest = new Float32Array(SIDE * SIDE).fill(-Infinity);

  /** `a`, `b` and `c` are where the corners start in `points`. Returns how many cells it visited. */
  addTriangle(points: Float32Array, a: number, b: number, c: number): number {
    const x = points[a];
    const y = points[a + 1];
    const bx = points[b] - x;
    const by = points[b + 1] - y;
    const cx = points[c] - x;
    const cy = points[c + 1] - y;
    const area = bx * cy - by * cx;
    const right = Math.min(x + Math.max(0, bx, cx), SIDE - 1);
    const top = Math.min(y + Math.max(0, by, cy), SIDE - 1);
    let visited = 1;
    for (let row = Math.max(Math.ceil(y + Math.min(0, by, cy)), 0); row <= top; row++) {
      for (let column = Math.max(Math.ceil(x + Math.min(0, bx, cx)), 0); column <= right; column++, visited++) {
        const u = ((column - x) * cy - (row - y) * cx) / area;
        const v = ((row - y) * bx - (column - x) * by) / area;
        if (!(u >= 0 && v >= 0 && u + v <= 1)) continue;
        const depth = points[a + 2] * (1 - u - v) + points[b + 2] * u + points[c + 2] * v;
        const cell = row * SIDE + column;
        if (depth < this.least[cell]) this.least[cell] = depth;
        if (depth > this.greatest[cell]) this.greatest[cell] = depth;
      }
    }
    return visited;
  }

  /** Whether nothing lies before a point on the side that its normal faces. Both are in the view's space. */
  isOutermost(point: ReadonlyVec3, normal: ReadonlyVec3): boolean {
    const column = Math.round(point[0]);
    const row = Math.round(point[1]);
    const depth = point[2] - ((column - point[0]) * normal[0] + (row - point[1]) * normal[1]) / normal[2];
    const cell = row * SIDE + column;
    return !((normal[2] > 0 ? this.greatest[cell] - depth : depth - this.least[cell]) > DEPTH_BIAS);
  }
}

function* drawDepths(
  { asset, shownParts, positions }: PosedSurface,
  materials: readonly Material[],
  toView: mat4,
): Generator<void, DepthRange> {
  const depths = new DepthRange();
  for (const [mesh, { indices, parts }] of asset.meshes.entries()) {
    if (materials[mesh].alphaMode !== 'opaque') continue;
    const from = positions[mesh];
    const points = new Float32Array(from.length);
    for (let at = 0; at < from.length; at += 3) {
      for (let i = 0; i < 3; i++) {
        points[at + i] =
          toView[i] * from[at] + toView[4 + i] * from[at + 1] + toView[8 + i] * from[at + 2] + toView[12 + i];
      }
      if (at % WORK_PER_STEP === 0) yield;
    }
    for (let at = 0, work = 0; at < indices.length; at += 3) {
      const isShown = shownParts?.[parts[indices[at]]] !== 0;
      work += isShown ? depths.addTriangle(points, indices[at] * 3, indices[at + 1] * 3, indices[at + 2] * 3) : 1;
      if (work < WORK_PER_STEP) continue;
      work = 0;
      yield;
    }
  }
  return depths;
}

/** Sets each sample's `exposure` from small depth buffers, so that a head does not tint the helmet around it. */
export function* measureExposure(
  surface: PosedSurface,
  samples: readonly Sample[],
  materials: readonly Material[],
): Generator<void, void> {
  const min = vec3.clone(samples[0].position);
  const max = vec3.clone(min);
  for (let index = 0; index < samples.length; index++) {
    samples[index].exposure = MIN_EXPOSURE;
    vec3.min(min, min, samples[index].position);
    vec3.max(max, max, samples[index].position);
    if (index % WORK_PER_STEP === 0) yield;
  }
  const centre = vec3.lerp([0, 0, 0], min, max, 0.5);
  const scale = (SIDE - 1) / (vec3.distance(min, max) || 1);
  const point = vec3.create();
  const normal = vec3.create();

  for (const axis of AXES) {
    const rotation = mat4.lookAt(new Float64Array(16), [0, 0, 0], vec3.negate([0, 0, 0], axis), [0, 1, 0]);
    const toView = mat4.fromTranslation(new Float64Array(16), [(SIDE - 1) / 2, (SIDE - 1) / 2, 0]);
    mat4.scale(toView, toView, [scale, scale, scale]);
    mat4.translate(toView, mat4.multiply(toView, toView, rotation), vec3.negate([0, 0, 0], centre));
    const depths = yield* drawDepths(surface, materials, toView);
    for (let index = 0; index < samples.length; index++) {
      const sample = samples[index];
      vec3.transformMat4(point, sample.position, toView);
      vec3.transformMat4(normal, sample.normal, rotation);
      const weight = normal[2] < 0 && axis[1] > 0 ? FROM_BELOW : 1;
      if (depths.isOutermost(point, normal)) sample.exposure += (Math.abs(normal[2]) * weight) / FULL_EXPOSURE;
      if (index % WORK_PER_STEP === 0) yield;
    }
  }
}
