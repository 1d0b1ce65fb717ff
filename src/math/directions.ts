// Directions and the rotations between them. No function takes or returns a fraction, which would be boxed.
import { cross } from './doubles.js';

/** The square of the sine below which two directions count as parallel. A pose's 32 bits tell no finer. */
const PARALLEL = 1e-10;
const AXES = [Float64Array.of(0, 1, 0), Float64Array.of(0, 0, 1)];

const side = new Float64Array(3);

/** Writes a vector at length 1. False if it has no direction. */
export function toUnit(out: Float64Array, vector: Float64Array): boolean {
  const length = Math.sqrt(vector[0] ** 2 + vector[1] ** 2 + vector[2] ** 2);
  for (let i = 0; i < 3; i++) out[i] = vector[i] / length;
  return length > 0 && length < Infinity;
}

/** Writes the direction in which a vector leans away from a unit axis. False if it lies along the axis. */
export function toAcross(out: Float64Array, vector: Float64Array, axis: Float64Array): boolean {
  if (!toUnit(out, vector)) return false;
  const along = out[0] * axis[0] + out[1] * axis[1] + out[2] * axis[2];
  for (let i = 0; i < 3; i++) out[i] -= axis[i] * along;
  return 1 - along * along > PARALLEL && toUnit(out, out);
}

/** As `toAcross`, but with some direction square to the axis where that has none. */
export function toAcrossOrAny(out: Float64Array, vector: Float64Array, axis: Float64Array): void {
  if (!toAcross(out, vector, axis) && !toAcross(out, AXES[0], axis)) toAcross(out, AXES[1], axis);
}

/**
 * Writes the quaternion of the shortest rotation from one unit vector to another. Between opposites it goes round
 * `preferredAxis`, as nearly as it can.
 */
export function rotationBetween(
  out: Float64Array,
  from: Float64Array,
  to: Float64Array,
  preferredAxis: Float64Array,
): void {
  const cosine = from[0] * to[0] + from[1] * to[1] + from[2] * to[2];
  const isOpposite = 1 + cosine < PARALLEL;
  if (isOpposite) toAcrossOrAny(side, preferredAxis, from);
  else cross(side, from, to);
  const w = isOpposite ? 0 : 1 + cosine;
  const length = Math.sqrt(side[0] ** 2 + side[1] ** 2 + side[2] ** 2 + w * w);
  for (let i = 0; i < 3; i++) out[i] = side[i] / length;
  out[3] = w / length;
}

/** What `limitRotation` is given. Reading it from goals and controls of several shapes would box the numbers. */
export const rotationLimits = { maxAngle: NaN, weight: NaN };

/** Cuts a rotation down to `rotationLimits`: to the angle, and then to the weight. */
export function limitRotation(rotation: Float64Array): void {
  const sine = Math.sqrt(rotation[0] ** 2 + rotation[1] ** 2 + rotation[2] ** 2);
  if (sine === 0) return;
  const half = Math.min(Math.atan2(sine, Math.abs(rotation[3])), rotationLimits.maxAngle / 2) * rotationLimits.weight;
  const factor = (rotation[3] < 0 ? -Math.sin(half) : Math.sin(half)) / sine;
  for (let i = 0; i < 3; i++) rotation[i] *= factor;
  rotation[3] = Math.cos(half);
}
