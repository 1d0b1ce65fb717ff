// Directions. No function takes or returns a fraction, which would be boxed.

/** The square of the sine below which two directions count as parallel. A pose's 32 bits tell no finer. */
const PARALLEL = 1e-10;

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
