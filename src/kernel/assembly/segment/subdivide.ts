import * as S from '../../segment-layout';
import { copyVectors, dot, withSign, word } from '../simd';
import { angleBetween, asStored, factorError, lerpError, MAX_ANGLE, NLERP_ERROR, ROUNDING, sumErrors } from './errors';
import { countKeys, isRotation, sampleLane, sourceValue, timeOfKey } from './source';

/**
 * A cubic's distance from its chord is at most 1.1 times the largest at the quarters of the interval. This leaves room
 * for splines of quaternions, which normalising bends further.
 */
const PROBE_MARGIN: f32 = 1.25;
const MAX_PIECES: f32 = 16;

function sampleRow(task: usize, row: usize, time: f64, justBefore: bool): void {
  const end = word(task, S.TASK_LANES_END);
  for (let lane = word(task, S.TASK_LANES), at = row; lane < end; lane += S.LANE_STRIDE, at += 16) {
    const value = sampleLane(lane, time, justBefore);
    const stored = asStored(lane, value);
    v128.store(at, value, S.ROW_VALUES);
    store<f32>(lane, lerpError(lane, stored, stored, 0, value), S.LANE_ERROR);
  }
  store<f64>(row, time, S.ROW_TIME);
  store<f32>(row, 0, S.ROW_LERP_ERROR);
  store<f32>(row, sumErrors(task), S.ROW_ROUNDING_ERROR);
}

function splineError(lane: usize, start: f64, end: f64, from: v128, to: v128): f32 {
  let worst: f32 = 0;
  for (let fraction: f32 = 0.25; fraction < 1; fraction += 0.25) {
    const actual = sampleLane(lane, start + (end - start) * <f64>fraction, false);
    worst = max(worst, lerpError(lane, from, to, fraction, actual));
  }
  return max<f32>(0, worst - ROUNDING * load<f32>(lane, S.LANE_LARGEST)) * PROBE_MARGIN;
}

/** Stores the lerp error in `to`, and returns how many equal pieces the interval needs. */
function countPieces(task: usize, from: usize, to: usize): f32 {
  const end = word(task, S.TASK_LANES_END);
  let maxAngle: f32 = 0;
  for (let lane = word(task, S.TASK_LANES), at = S.ROW_VALUES; lane < end; lane += S.LANE_STRIDE, at += 16) {
    const isSpline = word(lane, S.LANE_INTERPOLATION) === S.CUBIC;
    const a = v128.load(from + at);
    const b = v128.load(to + at);
    const angle = isRotation(lane) ? angleBetween(a, isSpline ? b : withSign(b, dot(a, b))) : 0;
    const error = isSpline
      ? splineError(lane, load<f64>(from, S.ROW_TIME), load<f64>(to, S.ROW_TIME), a, b)
      : max<f32>(0, NLERP_ERROR * angle * angle * angle - ROUNDING);
    store<f32>(lane, error + factorError(lane, a, b, angle), S.LANE_ERROR);
    if (angle > maxAngle) maxAngle = angle;
  }
  const error = sumErrors(task);
  store<f32>(to, error, S.ROW_LERP_ERROR);
  const budget = load<f32>(task, S.TASK_BUDGET);
  const rounding = max(load<f32>(from, S.ROW_ROUNDING_ERROR), load<f32>(to, S.ROW_ROUNDING_ERROR));
  const pieces = maxAngle > MAX_ANGLE ? maxAngle / MAX_ANGLE : sqrt(error / max(budget - rounding, budget / 8));
  return min(MAX_PIECES, ceil(pieces));
}

/** Adds `row` after `last`, and returns where it is, or 0 if there is no room. */
function append(task: usize, last: usize, row: usize): usize {
  const rowBytes = word(task, S.TASK_ROW_BYTES);
  if (last + rowBytes >= word(task, S.TASK_ROWS_END)) return 0;
  copyVectors(last + rowBytes, row, rowBytes);
  return last + rowBytes;
}

/** Adds the spare row `to` after `last`, with what rows must lie between them. Returns as `append` does. */
function extend(task: usize, last: usize, to: usize, depth: i32): usize {
  const pieces = countPieces(task, last, to);
  if (!(pieces > 1) || depth === S.MAX_DEPTH) return append(task, last, to);
  const start = load<f64>(last, S.ROW_TIME);
  const end = load<f64>(to, S.ROW_TIME);
  const between = to + word(task, S.TASK_ROW_BYTES);
  for (let piece: f32 = 1; piece < pieces; piece++) {
    const time = start + ((end - start) * <f64>piece) / <f64>pieces;
    if (time <= load<f64>(last, S.ROW_TIME) || time >= end) continue;
    sampleRow(task, between, time, false);
    last = extend(task, last, between, depth + 1);
    if (!last) return 0;
  }
  return extend(task, last, to, depth + 1);
}

/** The first key of any lane after `time`, or the segment's end. */
function nextKeyTime(task: usize, time: f64): f64 {
  let next = load<f64>(task, S.TASK_END);
  for (let lane = word(task, S.TASK_LANES); lane < word(task, S.TASK_LANES_END); lane += S.LANE_STRIDE) {
    const key = countKeys(lane, time, false);
    if (key < word(lane, S.LANE_KEY_COUNT) && timeOfKey(lane, key) < next) next = timeOfKey(lane, key);
  }
  return next;
}

/** Whether some lane's value changes at once. */
function jumpsAt(task: usize, time: f64): bool {
  for (let lane = word(task, S.TASK_LANES); lane < word(task, S.TASK_LANES_END); lane += S.LANE_STRIDE) {
    const count = countKeys(lane, time, false);
    if (count < 2 || timeOfKey(lane, count - 1) !== time) continue;
    if (timeOfKey(lane, count - 2) === time) return true;
    if (word(lane, S.LANE_INTERPOLATION) !== S.STEP) continue;
    if (v128.any_true(f32x4.ne(sourceValue(lane, count - 2), sourceValue(lane, count - 1)))) return true;
  }
  return false;
}

/**
 * Writes a row at every key, two at a jump, and more between keys wherever lerp would stray past the budget. Returns
 * the last, or 0 if they do not fit.
 */
export function subdivide(task: usize): usize {
  const end = load<f64>(task, S.TASK_END);
  const spare = word(task, S.TASK_ROWS_END);
  let last = word(task, S.TASK_ROWS);
  let time = load<f64>(task, S.TASK_START);
  sampleRow(task, last, time, false);
  while (last && time < end) {
    time = nextKeyTime(task, time);
    const jumps = jumpsAt(task, time);
    sampleRow(task, spare, time, jumps);
    last = extend(task, last, spare, 0);
    if (last && jumps && (time < end || word(task, S.TASK_IS_LAST))) {
      sampleRow(task, spare, time, false);
      last = append(task, last, spare);
    }
  }
  return last;
}
