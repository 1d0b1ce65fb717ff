import { type Knot, MAX_ANGLE, NLERP_ERROR, lerpError, type MovingCurves, angleBetween } from './moving-curves.js';

/** Between the checked knots, the uneven speed of normalised lerp adds at most this times the angle cubed. */
const NLERP_SPEED_ERROR = 1.4 * NLERP_ERROR;

/**
 * Drops the knots that lerp between their neighbours can stand in for within `budget`, but never those of a jump or
 * of the clip's last key. Both curves are linear between knots, so their largest difference is at a knot.
 */
export function thin(curves: MovingCurves, knots: readonly Knot[], budget: number): Knot[] {
  const { lanes, sum } = curves;
  const paceErrors = new Float64Array(lanes.length);

  function canSpan(first: number, last: number): boolean {
    const from = knots[first];
    const to = knots[last];
    for (let index = 0; index < lanes.length; index++) {
      const angle = lanes[index].isRotation ? angleBetween(lanes[index], from.row, to.row, true) : 0;
      if (angle > MAX_ANGLE) return false;
      paceErrors[index] = NLERP_SPEED_ERROR * angle ** 3;
    }
    for (let knot = first + 1; knot < last; knot++) {
      const { time, row, error } = knots[knot];
      const fraction = (time - from.time) / (to.time - from.time);
      for (let index = 0; index < lanes.length; index++) {
        const lane = lanes[index];
        sum.errors[index] = lane.leverage * (lerpError(lane, from.row, to.row, fraction, row) + paceErrors[index]);
      }
      if (!(sum.worst() + Math.max(error, knots[knot + 1].error) <= budget)) return false;
    }
    return true;
  }

  /** Doubles the span and then halves it, so that a long straight stretch is not checked once for each knot. */
  function farthestFrom(first: number, limit: number): number {
    let good = first + 1;
    let bad = limit + 1;
    while (bad - good > 1) {
      const tried = bad > limit ? Math.min(limit, 2 * good - first) : (good + bad) >>> 1;
      if (canSpan(first, tried)) good = tried;
      else bad = tried;
    }
    return good;
  }

  const kept = [knots[0]];
  let first = 0;
  for (let pinned = 1; pinned < knots.length; pinned++) {
    const { time } = knots[pinned];
    const isJump = time === knots[pinned - 1].time || time === knots[pinned + 1]?.time;
    if (!isJump && time !== curves.lastKey && time !== curves.end) continue;
    while (first < pinned) {
      first = farthestFrom(first, pinned);
      kept.push(knots[first]);
    }
  }
  return kept;
}
