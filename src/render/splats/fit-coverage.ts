import { mat3, vec3 } from 'gl-matrix';
import { DepthRange } from './depth-range.js';
import type { Outline } from './exposure.js';
import type { Splat } from './fit-splat.js';

/** The area of a splat's polygon, where its ellipsoid's outline has the area π. */
export const AREA = { usual: 3.4, min: 2.6, max: 4.8 };
/** Splats overlap, so what they cover grows more slowly than their area. */
const OVERLAP_EXPONENT = 1.5;
const SPLATS_PER_STEP = 4;

const linear = new Float64Array(9);
const axes = [0, 1, 2].map(() => new Float64Array(3));
const [centre, pole, across, along] = [0, 1, 2, 3].map(() => new Float64Array(3));
const points = new Float32Array(12);

/** The corners of a regular polygon as x and y, counter-clockwise. One side is parallel to x. */
export function listCorners(corners: number, area: number): number[][] {
  const step = (2 * Math.PI) / corners;
  const radius = Math.sqrt((2 * area) / (corners * Math.sin(step)));
  return Array.from({ length: corners }, (_, corner) => {
    return [Math.sin((corner + 0.5) * step) * radius, -Math.cos((corner + 0.5) * step) * radius];
  });
}

/** Draws a splat as its shader does. */
function drawSplat(depths: DepthRange, { posed }: Splat, { toView }: Outline, corners: number[][]): void {
  mat3.fromMat4(linear, toView);
  vec3.transformMat4(centre, posed.centre, toView);
  const [a, b, c] = axes;
  for (let axis = 0; axis < 3; axis++) vec3.transformMat3(axes[axis], posed.axes[axis], linear);
  vec3.set(pole, b[0] * c[1] - b[1] * c[0], c[0] * a[1] - c[1] * a[0], a[0] * b[1] - a[1] * b[0]);
  vec3.normalize(pole, pole);
  vec3.normalize(across, vec3.set(across, 0, pole[2] + 1e-6, -pole[1]));
  vec3.cross(along, across, pole);
  for (let corner = 0; corner < corners.length; corner++) {
    const [x, y] = corners[corner];
    for (let i = 0; i < 2; i++) {
      let sum = centre[i];
      for (let axis = 0; axis < 3; axis++) sum += axes[axis][i] * (along[axis] * x + across[axis] * y);
      points[corner * 3 + i] = sum;
    }
    if (corner >= 2) depths.addTriangle(points, 0, corner * 3 - 3, corner * 3);
  }
}

/** The area that splats need to cover as much as their model does, so that a crowd is as dense at every level. */
export function* fitCoverage(
  splats: readonly Splat[],
  corners: number,
  outlines: readonly Outline[],
): Generator<void, number> {
  const polygon = listCorners(corners, AREA.usual);
  let wanted = 0;
  let covered = 0;
  for (const outline of outlines) {
    const depths = new DepthRange();
    for (let index = 0; index < splats.length; index++) {
      drawSplat(depths, splats[index], outline, polygon);
      if (index % SPLATS_PER_STEP === 0) yield;
    }
    wanted += outline.covered;
    covered += depths.covered;
  }
  const area = AREA.usual * (wanted / covered) ** OVERLAP_EXPONENT;
  return area > 0 ? Math.min(Math.max(area, AREA.min), AREA.max) : AREA.usual;
}
