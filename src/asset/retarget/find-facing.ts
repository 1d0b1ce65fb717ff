import { quat, type ReadonlyQuat, type ReadonlyVec3, vec3 } from 'gl-matrix';
import { between, compose, NO_ROTATION, rotate } from './stance.js';

const QUARTER_TURN = Math.PI / 2;
/** A yaw this near to a multiple of 90° snaps to it: the remainder is a difference of pose. */
const SNAP = 0.3;
/** A rotation is used only if it fits this much better than none. A perfect fit scores 1. */
const CLEAR_GAIN = { heading: 0.02, up: 0.4 };
/** The rotations that stand a model upright if its up axis is X, -X, Z, -Z or -Y. */
const TILTS = [
  [0, 0, 90],
  [0, 0, -90],
  [-90, 0, 0],
  [90, 0, 0],
  [180, 0, 0],
].map(([x, y, z]) => quat.fromEuler([0, 0, 0, 1], x, y, z));

interface Fit {
  readonly rotation: ReadonlyQuat;
  readonly score: number;
}

/** The points about their centre, scaled so that their squared lengths sum to 1. */
function standardise(points: readonly ReadonlyVec3[]): vec3[] {
  const centre = [0, 0, 0];
  for (const point of points) vec3.scaleAndAdd(centre, centre, point, 1 / points.length);
  const offsets = points.map((point) => between(centre, point));
  const spread = Math.sqrt(offsets.reduce((sum, offset) => sum + vec3.squaredLength(offset), 0));
  return offsets.map((offset) => vec3.scale(offset, offset, 1 / (spread || 1)));
}

/** The tilt, followed by the yaw that best aligns `from` with `to`. */
function fitHeading(from: readonly vec3[], to: readonly vec3[], tilt: ReadonlyQuat): Fit {
  let [vertical, along, across] = [0, 0, 0];
  from.forEach((point, index) => {
    const [x, y, z] = rotate(point, tilt);
    vertical += y * to[index][1];
    along += x * to[index][0] + z * to[index][2];
    across += z * to[index][0] - x * to[index][2];
  });
  const level = Math.hypot(along, across);
  const heading = level - along > CLEAR_GAIN.heading ? Math.atan2(across, along) : 0;
  const square = Math.round(heading / QUARTER_TURN) * QUARTER_TURN;
  const yaw = quat.rotateY([0, 0, 0, 1], NO_ROTATION, Math.abs(heading - square) < SNAP ? square : heading);
  return { rotation: compose(yaw, tilt), score: vertical + level };
}

/** The rotation that makes one skeleton stand and face as another does, given where their matched bones rest. */
export function findFacing(source: readonly ReadonlyVec3[], target: readonly ReadonlyVec3[]): ReadonlyQuat {
  const [from, to] = [standardise(source), standardise(target)];
  const upright = fitHeading(from, to, NO_ROTATION);
  const [tilted] = TILTS.map((tilt) => fitHeading(from, to, tilt)).sort((a, b) => b.score - a.score);
  return tilted.score - upright.score > CLEAR_GAIN.up ? tilted.rotation : upright.rotation;
}
