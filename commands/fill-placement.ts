import { createPlacement, normalizeRotation, POSITION, ROTATION, SCALE } from '../src/math/placement.js';
import type { Placement } from './spawn.js';

const IDENTITY = createPlacement();

/** Writes a placement's ten numbers. What it leaves out is as in the identity. */
export function fillPlacement(out: Float64Array, placement: Placement | undefined): void {
  out.set(IDENTITY);
  if (!placement) return;
  const { position, rotation, scale } = placement;
  if (position) out.set(position, POSITION);
  if (rotation) out.set(rotation, ROTATION);
  if (typeof scale === 'number') out.fill(scale, SCALE);
  else if (scale) out.set(scale, SCALE);
  normalizeRotation(out);
}
