import { dotAt } from '../sample-channel.js';
import {
  type Knot,
  type Lane,
  MAX_ANGLE,
  NLERP_ERROR,
  lerpError,
  type MovingCurves,
  angleBetween,
} from './moving-curves.js';

/** A cubic's distance from its chord is at most 1.1 times the largest at these fractions of the interval. */
const PROBES = [0.25, 0.5, 0.75];
/** With room for splines of quaternions, which normalising bends further. */
const PROBE_MARGIN = 1.25;
const MAX_SEGMENTS = 16;
/** Only a spline that passes through the zero quaternion never settles. */
const MAX_DEPTH = 12;
/** Below this angle, lerp and slerp agree as far as 32-bit numbers tell. */
const NEGLIGIBLE_ANGLE = 0.02;

/** The distinct times of all the lists that lie from 0 to `end`, in order. */
export function mergeTimes(lists: Iterable<ArrayLike<number>>, end: number): Float64Array {
  const times = new Set<number>();
  for (const list of new Set(lists)) {
    for (let key = 0; key < list.length; key++) times.add(Math.max(0, Math.min(end, list[key])));
  }
  return Float64Array.from(times).sort();
}

/** The times at which some curve's value changes at once. */
function findJumps(lanes: readonly Lane[]): Set<number> {
  const jumps = new Set<number>();
  for (const { curve, size } of lanes) {
    const { times, values, interpolation } = curve;
    for (let key = 1; key < times.length; key++) {
      if (interpolation !== 'step') {
        if (times[key] === times[key - 1]) jumps.add(times[key]);
        continue;
      }
      for (let at = key * size; at < (key + 1) * size; at++) {
        if (values[at] !== values[at - size]) jumps.add(times[key]);
      }
    }
  }
  return jumps;
}

function alignHemispheres(lanes: readonly Lane[], knots: readonly Knot[]): void {
  const rotations = lanes.filter(({ isRotation }) => isRotation);
  for (let knot = 1; knot < knots.length; knot++) {
    const { row } = knots[knot];
    for (const { offset } of rotations) {
      if (dotAt(knots[knot - 1].row, offset, row, offset) >= 0) continue;
      for (let at = offset; at < offset + 4; at++) row[at] = -row[at];
    }
  }
}

/** Knots at every key, twice at jumps, and between keys wherever lerp would stray more than `budget`. */
export function subdivide(curves: MovingCurves, budget: number): Knot[] {
  const { lanes, sum, end, lastKey } = curves;
  const probe = new Float32Array(curves.width);
  const knots = [curves.knotAt(0)];

  function splineError(lane: Lane, from: Knot, to: Knot): number {
    let worst = 0;
    for (const fraction of PROBES) {
      curves.sampleLane(lane, from.time + (to.time - from.time) * fraction, probe);
      worst = Math.max(worst, lerpError(lane, from.row, to.row, fraction, probe));
    }
    return worst * PROBE_MARGIN;
  }

  /** Stores the lerp error in `to`, and returns how many equal segments the interval needs. */
  function countSegments(from: Knot, to: Knot): number {
    let maxAngle = 0;
    for (let index = 0; index < lanes.length; index++) {
      const lane = lanes[index];
      const isSpline = lane.curve.interpolation === 'cubic';
      const angle = lane.isRotation ? angleBetween(lane, from.row, to.row, isSpline) : 0;
      const slerpError = angle < NEGLIGIBLE_ANGLE ? 0 : NLERP_ERROR * angle ** 3;
      sum.errors[index] = lane.leverage * (isSpline ? splineError(lane, from, to) : slerpError);
      maxAngle = Math.max(maxAngle, angle);
    }
    to.error = sum.worst();
    const segments = maxAngle > MAX_ANGLE ? maxAngle / MAX_ANGLE : Math.sqrt(to.error / budget);
    return Math.min(MAX_SEGMENTS, Math.ceil(segments));
  }

  function extendTo(to: Knot, depth: number): void {
    const from = knots[knots.length - 1];
    const segments = countSegments(from, to);
    if (!(segments > 1) || depth === MAX_DEPTH) {
      knots.push(to);
      return;
    }
    for (let segment = 1; segment < segments; segment++) {
      const time = from.time + ((to.time - from.time) * segment) / segments;
      if (time > knots[knots.length - 1].time && time < to.time) extendTo(curves.knotAt(time), depth + 1);
    }
    extendTo(to, depth + 1);
  }

  const jumps = findJumps(lanes);
  for (const time of mergeTimes([[0, lastKey, end], ...lanes.map(({ curve }) => curve.times)], end).subarray(1)) {
    extendTo(curves.knotAt(time, jumps.has(time)), 0);
    if (jumps.has(time)) knots.push(curves.knotAt(time));
  }
  alignHemispheres(lanes, knots);
  return knots;
}
