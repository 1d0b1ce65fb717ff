import { dotAt } from '../sample-channel.js';
import {
  type Knot,
  type Lane,
  LARGEST_TURN,
  LERP_MISS,
  lerpError,
  type MovingCurves,
  turnBetween,
} from './moving-curves.js';

/** A cubic's distance from its chord is nowhere over 1.1 times the worst at these shares of the way. */
const PROBES = [0.25, 0.5, 0.75];
/** With room for splines of quaternions, which normalising bends further. */
const PROBE_MARGIN = 1.25;
const MAX_PIECES = 16;
/** Only a spline that passes through the zero quaternion never settles. */
const DEEPEST = 12;
/** Below this turn, lerp and slerp agree as far as 32-bit numbers tell. */
const NEGLIGIBLE_TURN = 0.02;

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
    for (const share of PROBES) {
      curves.sampleLane(lane, from.time + (to.time - from.time) * share, probe);
      worst = Math.max(worst, lerpError(lane, from.row, to.row, share, probe));
    }
    return worst * PROBE_MARGIN;
  }

  /** Notes the error of lerping to `to`, and says into how many equal pieces the way should be cut. */
  function countPieces(from: Knot, to: Knot): number {
    let largestTurn = 0;
    for (let index = 0; index < lanes.length; index++) {
      const lane = lanes[index];
      const isSpline = lane.curve.interpolation === 'cubic';
      const turn = lane.isRotation ? turnBetween(lane, from.row, to.row, isSpline) : 0;
      const slerpError = turn < NEGLIGIBLE_TURN ? 0 : LERP_MISS * turn ** 3;
      sum.errors[index] = lane.leverage * (isSpline ? splineError(lane, from, to) : slerpError);
      largestTurn = Math.max(largestTurn, turn);
    }
    to.error = sum.worst();
    const pieces = largestTurn > LARGEST_TURN ? largestTurn / LARGEST_TURN : Math.sqrt(to.error / budget);
    return Math.min(MAX_PIECES, Math.ceil(pieces));
  }

  function extendTo(to: Knot, depth: number): void {
    const from = knots[knots.length - 1];
    const pieces = countPieces(from, to);
    if (!(pieces > 1) || depth === DEEPEST) {
      knots.push(to);
      return;
    }
    for (let piece = 1; piece < pieces; piece++) {
      const time = from.time + ((to.time - from.time) * piece) / pieces;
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
