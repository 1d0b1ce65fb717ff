import type { ReadonlyVec3 } from 'gl-matrix';
import type { Bounds } from './posed-bounds.js';

/** A half-line in world space, such as `ModelView.screenToRay` gives. */
export interface ReadonlyRay {
  readonly origin: ReadonlyVec3;
  readonly direction: ReadonlyVec3;
}

/** The part of a ray that is still searched. `direction` has length 1, and `far` shrinks with every hit. */
export interface Probe {
  readonly origin: Float64Array;
  readonly direction: Float64Array;
  near: number;
  far: number;
}

/** Where a probe crosses a triangle. */
export interface Crossing {
  distance: number;
  /** Each corner's barycentric weight. */
  readonly barycentric: Float64Array;
  /** Of the triangle's plane, against the probe. It has any length. */
  readonly normal: Float64Array;
  /** Whether the corners are counter-clockwise as seen along the probe. */
  isFront: boolean;
}

/** The fraction by which a triangle is widened, so that no ray slips between two. */
const EDGE_MARGIN = 1e-7;
/** The fraction of a coordinate by which a vertex's 32 bits may put it outside its box. */
const BOX_MARGIN = 1e-6;

export function crossesBox({ origin, direction, near, far }: Probe, { min, max }: Bounds): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const margin = (Math.abs(min[axis]) + Math.abs(max[axis])) * BOX_MARGIN;
    const low = min[axis] - margin - origin[axis];
    const high = max[axis] + margin - origin[axis];
    if (direction[axis] === 0) {
      if (low > 0 || high < 0) return false;
      continue;
    }
    near = Math.max(near, Math.min(low / direction[axis], high / direction[axis]));
    far = Math.min(far, Math.max(low / direction[axis], high / direction[axis]));
  }
  return near <= far;
}

/** Möller and Trumbore's test, for the corners that start at `a`, `b` and `c` in `points`. */
export function crossesTriangle(
  probe: Probe,
  points: Float32Array,
  a: number,
  b: number,
  c: number,
  out: Crossing,
): boolean {
  const { origin, direction } = probe;
  const abX = points[b] - points[a];
  const abY = points[b + 1] - points[a + 1];
  const abZ = points[b + 2] - points[a + 2];
  const acX = points[c] - points[a];
  const acY = points[c + 1] - points[a + 1];
  const acZ = points[c + 2] - points[a + 2];
  const pX = direction[1] * acZ - direction[2] * acY;
  const pY = direction[2] * acX - direction[0] * acZ;
  const pZ = direction[0] * acY - direction[1] * acX;
  const determinant = abX * pX + abY * pY + abZ * pZ;

  const fromX = origin[0] - points[a];
  const fromY = origin[1] - points[a + 1];
  const fromZ = origin[2] - points[a + 2];
  const u = (fromX * pX + fromY * pY + fromZ * pZ) / determinant;
  if (!(u >= -EDGE_MARGIN && u <= 1 + EDGE_MARGIN)) return false;
  const qX = fromY * abZ - fromZ * abY;
  const qY = fromZ * abX - fromX * abZ;
  const qZ = fromX * abY - fromY * abX;
  const v = (direction[0] * qX + direction[1] * qY + direction[2] * qZ) / determinant;
  if (!(v >= -EDGE_MARGIN && u + v <= 1 + EDGE_MARGIN)) return false;
  const distance = (acX * qX + acY * qY + acZ * qZ) / determinant;
  if (!(distance >= probe.near && distance <= probe.far)) return false;

  out.distance = distance;
  out.barycentric[0] = 1 - u - v;
  out.barycentric[1] = u;
  out.barycentric[2] = v;
  out.isFront = determinant > 0;
  const side = out.isFront ? 1 : -1;
  out.normal[0] = (abY * acZ - abZ * acY) * side;
  out.normal[1] = (abZ * acX - abX * acZ) * side;
  out.normal[2] = (abX * acY - abY * acX) * side;
  return true;
}
