// Simplifying cuts corners, so a round limb gets thinner with every level, and a far crowd fades into its background.
import { vec3 } from 'gl-matrix';
import { measureSilhouette, type Triangles } from './silhouette.js';

/** A part whose silhouette grows by less than this fraction when it swells is flat, and is left where it is. */
const MIN_GAIN = 0.02;
/** Room for the swelling in the pictures that are measured. */
const MARGIN = 1.2;

/** One part, over all the meshes that it has triangles in, and how it must swell to keep the area of its silhouette. */
export class Swelling {
  /** For each surface, the way out at each vertex. Vertices at one position have the same, so that no cracks open. */
  readonly directions: Float32Array[];
  private readonly centre: number[];
  private readonly radius: number;
  private readonly area: number;

  /** `firstAtPosition` is meshoptimizer's `generatePositionRemap`. */
  constructor(
    private readonly surfaces: readonly Triangles[],
    firstAtPosition: (positions: Float32Array) => Uint32Array,
  ) {
    const starts = [0];
    for (const { positions } of surfaces) starts.push(starts[starts.length - 1] + positions.length);
    const all = new Float32Array(starts[surfaces.length]);
    surfaces.forEach(({ positions }, index) => all.set(positions, starts[index]));
    const directions = findDirections(all, firstAtPosition(all), surfaces, starts);
    this.directions = surfaces.map((_, index) => directions.subarray(starts[index], starts[index + 1]));

    const min = [Infinity, Infinity, Infinity];
    const max = [-Infinity, -Infinity, -Infinity];
    for (let at = 0; at < all.length; at++) {
      min[at % 3] = Math.min(min[at % 3], all[at]);
      max[at % 3] = Math.max(max[at % 3], all[at]);
    }
    this.centre = min.map((low, axis) => (low + max[axis]) / 2);
    this.radius = (vec3.distance(min, max) / 2) * MARGIN;
    this.area = measureSilhouette(surfaces, this.centre, this.radius);
  }

  /** How far out the vertices go, up to `limit`, if the surfaces have these simpler triangles. */
  findDistance(simpler: readonly Uint32Array[], limit: number): number {
    const thin = this.measure(simpler, 0);
    if (thin >= this.area) return 0;
    const step = Math.min(limit, this.radius * (MARGIN - 1));
    const gain = this.measure(simpler, step) - thin;
    return gain > this.area * MIN_GAIN ? step * Math.min((this.area - thin) / gain, 1) : 0;
  }

  private measure(simpler: readonly Uint32Array[], distance: number): number {
    const swollen = simpler.map((indices, index) => {
      const directions = this.directions[index];
      const { positions } = this.surfaces[index];
      return {
        indices,
        positions: distance ? positions.map((value, at) => value + directions[at] * distance) : positions,
      };
    });
    return measureSilhouette(swollen, this.centre, this.radius);
  }
}

/** The mean normal of the triangles around each position, by their angles there. */
function findDirections(
  all: Float32Array,
  first: Uint32Array,
  surfaces: readonly Triangles[],
  starts: readonly number[],
): Float32Array {
  const sums = new Float32Array(all.length);
  const [toNext, toLast, normal] = [vec3.create(), vec3.create(), vec3.create()];
  surfaces.forEach(({ positions, indices }, index) => {
    for (let at = 0; at < indices.length; at++) {
      const triangle = at - (at % 3);
      for (let axis = 0; axis < 3; axis++) {
        const own = positions[indices[at] * 3 + axis];
        toNext[axis] = positions[indices[triangle + ((at + 1) % 3)] * 3 + axis] - own;
        toLast[axis] = positions[indices[triangle + ((at + 2) % 3)] * 3 + axis] - own;
      }
      vec3.normalize(normal, vec3.cross(normal, toNext, toLast));
      const angle = vec3.angle(toNext, toLast);
      const sum = first[starts[index] / 3 + indices[at]] * 3;
      for (let axis = 0; axis < 3; axis++) sums[sum + axis] += normal[axis] * angle;
    }
  });
  const directions = new Float32Array(all.length);
  first.forEach((vertex, index) => {
    vec3.set(normal, sums[vertex * 3], sums[vertex * 3 + 1], sums[vertex * 3 + 2]);
    // The two sides of a sheet cancel out.
    if (vec3.length(normal) > 1e-3) directions.set(vec3.normalize(normal, normal), index * 3);
  });
  return directions;
}
