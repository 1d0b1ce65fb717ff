import { mat3, vec3 } from 'gl-matrix';
import { LIFT } from '../shaders/splat.js';
import { DepthRange } from './depth-range.js';
import type { Outline } from './exposure.js';
import type { Splat } from './fit-splat.js';

/** The area of a splat's quad, where its ellipsoid's outline has the area π. */
const AREA = { usual: 3.4, min: 1.7, max: 5.1 };
/** Splats overlap, so what they all cover grows more slowly than their area. */
const OVERLAP_EXPONENT = 1.5;
const SHARE_EXPONENT = 0.8;
const SPLATS_PER_STEP = 4;

const linear = new Float64Array(9);
const axes = [0, 1, 2].map(() => new Float64Array(3));
const [centre, pole, across, along] = [0, 1, 2, 3].map(() => new Float64Array(3));
const points = new Float32Array(12);

/** Of a square of area 1 as x and y, counter-clockwise. */
export const CORNERS = [
  [0.5, -0.5],
  [0.5, 0.5],
  [-0.5, 0.5],
  [-0.5, -0.5],
];

/** Puts a splat's corners in `points` as its shader would, for a viewer on the side of z that has the sign `side`. */
function placeCorners({ posed, openness }: Splat, area: number, side: number): void {
  const [a, b, c] = axes;
  for (let axis = 0; axis < 3; axis++) vec3.transformMat3(axes[axis], posed.axes[axis], linear);
  vec3.set(pole, b[0] * c[1] - b[1] * c[0], c[0] * a[1] - c[1] * a[0], a[0] * b[1] - a[1] * b[0]);
  const hand = Math.sign(pole[0] * a[2] + pole[1] * b[2] + pole[2] * c[2]);
  vec3.normalize(pole, vec3.scale(pole, pole, hand * side));
  vec3.normalize(across, vec3.set(across, 0, pole[2] + 1e-6, -pole[1]));
  vec3.cross(along, across, pole);
  const lift = LIFT.covered + (LIFT.open - LIFT.covered) * openness;
  for (let corner = 0; corner < CORNERS.length; corner++) {
    const x = CORNERS[corner][0] * Math.sqrt(area);
    const y = CORNERS[corner][1] * Math.sqrt(area) * hand;
    for (let i = 0; i < 3; i++) {
      let sum = centre[i];
      for (let axis = 0; axis < 3; axis++)
        sum += axes[axis][i] * (along[axis] * x + across[axis] * y + pole[axis] * lift);
      points[corner * 3 + i] = i === 2 ? sum * side : sum;
    }
  }
}

/** Returns for each splat how much of the model's outlines it is frontmost in. Ideally they sum to 1. */
function* measureShares(
  splats: readonly Splat[],
  areas: readonly number[],
  outlines: readonly Outline[],
): Generator<void, Float64Array> {
  const shares = new Float64Array(splats.length);
  const depths = new DepthRange();
  let whole = 0;
  for (const { toView, covered, backWeight } of outlines) {
    for (const side of [1, -1]) {
      depths.clear();
      for (let index = 0; index < splats.length; index++) {
        mat3.fromMat4(linear, toView);
        vec3.transformMat4(centre, splats[index].posed.centre, toView);
        placeCorners(splats[index], areas[index], side);
        for (let end = 6; end < CORNERS.length * 3; end += 3) depths.addTriangle(points, 0, end - 3, end, index);
        if (index % SPLATS_PER_STEP === 0) yield;
      }
      const weight = side > 0 ? 1 : backWeight;
      depths.countOwners(shares, weight);
      whole += covered * weight;
    }
  }
  return shares.map((share) => share / whole);
}

function scaleArea(area: number, factor: number): number {
  return Math.min(Math.max(area * factor, AREA.min), AREA.max) || area;
}

/**
 * The area of each splat's quad with which it shows as much as its surface does, and all cover as much as their
 * model. A crowd then keeps its colour and density from level to level.
 */
export function* fitCoverage(splats: readonly Splat[], outlines: readonly Outline[]): Generator<void, number[]> {
  const exposure = splats.reduce((sum, splat) => sum + splat.exposure, 0);
  const usual = splats.map(() => AREA.usual);
  if (outlines.length === 0) return usual;
  const shares = yield* measureShares(splats, usual, outlines);
  const areas = splats.map((splat, i) =>
    scaleArea(AREA.usual, (splat.exposure / exposure / shares[i]) ** SHARE_EXPONENT),
  );
  const total = (yield* measureShares(splats, areas, outlines)).reduce((sum, share) => sum + share);
  return areas.map((area) => scaleArea(area, total ** -OVERLAP_EXPONENT));
}
