import { vec3, type mat3 } from 'gl-matrix';
import type { Sample } from './sample-surface.js';

/** What a unit sphere becomes when its x, y and z turn into `axes`, the longest of which comes first. */
export interface Ellipsoid {
  readonly centre: vec3;
  readonly axes: readonly vec3[];
}

const SAMPLES_PER_STEP = 128;
const POWER_ITERATIONS = 8;
/** Splats overlap, and so need a little more area than their surface shows. */
const OUTLINE_SLACK = 1.1;

/** Returns three vectors whose outer products sum to the covariance, the first along its principal axis. Overwrites it. */
function factor(covariance: mat3): vec3[] {
  return [0, 1, 2].map(() => {
    const widest = [0, 1, 2].reduce((best, i) => (covariance[i * 4] > covariance[best * 4] ? i : best));
    const direction = new Float64Array(3);
    direction[widest] = 1;
    for (let i = 0; i < POWER_ITERATIONS; i++) {
      vec3.normalize(direction, vec3.transformMat3(direction, direction, covariance));
    }
    const axis = vec3.transformMat3(new Float64Array(3), direction, covariance);
    vec3.scale(axis, axis, 1 / Math.sqrt(Math.max(vec3.dot(axis, direction), Number.MIN_VALUE)));
    for (let i = 0; i < 9; i++) covariance[i] -= axis[i % 3] * axis[Math.floor(i / 3)];
    return axis;
  });
}

/** Narrows an ellipsoid that would show more than this mean area, as one around two legs or scattered spots would. */
function limitOutline(axes: vec3[], area: number): void {
  const [a, b, c] = axes.map((axis) => vec3.length(axis));
  const outline = Math.PI * Math.sqrt(((a * b) ** 2 + (b * c) ** 2 + (c * a) ** 2) / 3);
  const ratio = Math.min((area * OUTLINE_SLACK) / outline, 1);
  axes.forEach((axis, index) => vec3.scale(axis, axis, ratio ** (index === 0 ? 0.2 : 0.8)));
}

/** The ellipsoid whose surface is spread like the samples. */
export function* fitEllipsoid(samples: readonly Sample[], sampleArea: number): Generator<void, Ellipsoid> {
  const mean = [0, 0, 0];
  const offset = [0, 0, 0];
  const facing = [0, 0, 0];
  const covariance = new Float64Array(9);
  for (let index = 0; index < samples.length; index++) {
    vec3.subtract(offset, samples[index].position, mean);
    vec3.scaleAndAdd(mean, mean, offset, 1 / (index + 1));
    vec3.add(facing, facing, samples[index].normal);
    const weight = index / (index + 1) / samples.length;
    for (let i = 0; i < 9; i++) covariance[i] += offset[i % 3] * offset[Math.floor(i / 3)] * weight;
    if (index % SAMPLES_PER_STEP === 0) yield;
  }
  // A sample is a patch and not a point. This also keeps the ellipsoid from being flat, which has no normals.
  for (let i = 0; i < 9; i += 4) covariance[i] += sampleArea / 12 / Math.sqrt(samples.length);
  const axes = factor(covariance).map((axis) => vec3.scale(axis, axis, Math.sqrt(3)));
  // By Cauchy's formula a closed surface shows a quarter of its area on average, and a flat patch half.
  limitOutline(axes, ((samples.length + vec3.length(facing)) * sampleArea) / 4);
  return { centre: mean, axes };
}
