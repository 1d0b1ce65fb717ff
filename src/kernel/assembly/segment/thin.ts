import * as S from '../../segment-layout';
import { copyVectors, word } from '../simd';
import { angleBetween, asStored, factorError, lerpError, MAX_ANGLE, NLERP_ERROR, sumErrors } from './errors';
import { isRotation } from './source';

/** Between the checked rows, the uneven speed of normalised lerp adds at most this times the angle cubed. */
const NLERP_SPEED_ERROR: f32 = 1.4 * NLERP_ERROR;

function rowAt(task: usize, index: usize): usize {
  return word(task, S.TASK_ROWS) + index * word(task, S.TASK_ROW_BYTES);
}

function timeAt(task: usize, index: usize): f64 {
  return load<f64>(rowAt(task, index), S.ROW_TIME);
}

/** Whether lerp between two rows, as they are stored, can stand in for those between them. */
function canSpan(task: usize, from: usize, to: usize): bool {
  const lanes = word(task, S.TASK_LANES);
  const end = word(task, S.TASK_LANES_END);
  const rowBytes = word(task, S.TASK_ROW_BYTES);
  for (let lane = lanes, at = S.ROW_VALUES; lane < end; lane += S.LANE_STRIDE, at += 16) {
    const angle = isRotation(lane) ? angleBetween(v128.load(from + at), v128.load(to + at)) : 0;
    if (angle > MAX_ANGLE) return false;
    store<f32>(
      lane,
      NLERP_SPEED_ERROR * angle * angle * angle + factorError(lane, v128.load(from + at), v128.load(to + at), angle),
      S.LANE_PACE_ERROR,
    );
    v128.store(lane, asStored(lane, v128.load(from + at)), S.LANE_FROM);
    v128.store(lane, asStored(lane, v128.load(to + at)), S.LANE_TO);
  }
  const start = load<f64>(from, S.ROW_TIME);
  for (let row = from + rowBytes; row < to; row += rowBytes) {
    const fraction = <f32>((load<f64>(row, S.ROW_TIME) - start) / (load<f64>(to, S.ROW_TIME) - start));
    for (let lane = lanes, at = S.ROW_VALUES; lane < end; lane += S.LANE_STRIDE, at += 16) {
      const actual = v128.load(row + at);
      const error = lerpError(lane, v128.load(lane, S.LANE_FROM), v128.load(lane, S.LANE_TO), fraction, actual);
      store<f32>(lane, error + load<f32>(lane, S.LANE_PACE_ERROR), S.LANE_ERROR);
    }
    const fromSource = max(load<f32>(row, S.ROW_LERP_ERROR), load<f32>(row + rowBytes, S.ROW_LERP_ERROR));
    if (!(sumErrors(task) + fromSource <= load<f32>(task, S.TASK_BUDGET))) return false;
  }
  return true;
}

/** Doubles the span and then halves it, so that a long straight stretch is not checked once for each row. */
function farthestFrom(task: usize, first: usize, limit: usize): usize {
  let good = first + 1;
  let bad = limit + 1;
  while (bad - good > 1) {
    const tried = bad > limit ? min(limit, 2 * good - first) : (good + bad) >> 1;
    if (canSpan(task, rowAt(task, first), rowAt(task, tried))) good = tried;
    else bad = tried;
  }
  return good;
}

/**
 * Drops the rows that lerp between their neighbours can stand in for, but never those of a jump, and returns how many
 * are left. Both curves are linear between rows, so their largest difference is at a row.
 */
export function thin(task: usize, count: usize): usize {
  let kept: usize = 1;
  let first: usize = 0;
  for (let pinned: usize = 1; pinned < count; pinned++) {
    const time = timeAt(task, pinned);
    if (pinned + 1 < count && time !== timeAt(task, pinned - 1) && time !== timeAt(task, pinned + 1)) continue;
    while (first < pinned) {
      first = farthestFrom(task, first, pinned);
      copyVectors(rowAt(task, kept++), rowAt(task, first), word(task, S.TASK_ROW_BYTES));
    }
  }
  return kept;
}
