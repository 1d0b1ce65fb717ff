import * as L from '../../layout';
import * as S from '../../segment-layout';
import { dot, withSign, word } from '../simd';
import { toSteps } from './errors';
import { isRotation, sizeOf } from './source';
import { subdivide } from './subdivide';
import { thin } from './thin';

export { holdInPlace, traceBone } from './motion';

/** Puts each quaternion in the hemisphere of the one before. */
function alignRotations(task: usize, last: usize): void {
  const end = word(task, S.TASK_LANES_END);
  const rowBytes = word(task, S.TASK_ROW_BYTES);
  for (let lane = word(task, S.TASK_LANES), at = S.ROW_VALUES; lane < end; lane += S.LANE_STRIDE, at += 16) {
    if (!isRotation(lane)) continue;
    for (let row = word(task, S.TASK_ROWS); row < last; row += rowBytes) {
      const next = v128.load(row + rowBytes + at);
      v128.store(row + rowBytes + at, withSign(next, dot(v128.load(row + at), next)));
    }
  }
}

/** Writes the rows between which lerp stays within a task's budget. Returns their count, or 0 if they do not fit. */
export function fitRows(task: usize): usize {
  const last = subdivide(task);
  if (!last) return 0;
  alignRotations(task, last);
  return thin(task, (last - word(task, S.TASK_ROWS)) / word(task, S.TASK_ROW_BYTES) + 1);
}

function packValue(lane: usize, value: usize, target: usize): void {
  if (!word(lane, S.LANE_IS_QUANTISED)) {
    for (let at: usize = 0; at < sizeOf(lane) << 2; at += 4) store<f32>(target + at, load<f32>(value + at));
    return;
  }
  // Other channels lie where this one has no step, and there its own numbers are 0.
  const steps = i32x4.trunc_sat_f32x4_s(toSteps(lane, v128.load(value)));
  store<i64>(target, load<i64>(target) | i64x2.extract_lane(i16x8.narrow_i32x4_s(steps, steps), 0));
}

/** Writes a task's rows as a segment, into memory that is all zeros. */
export function packRows(task: usize, count: usize, segment: usize, keyBytes: usize): void {
  const end = word(task, S.TASK_LANES_END);
  const storedEnd = load<f64>(task, S.TASK_STORED_END);
  store<u32>(segment, <u32>count, L.NODE_TIME_COUNT);
  store<u32>(segment, 1, L.NODE_IS_SEGMENT);
  for (let index: usize = 0; index < count; index++) {
    const row = word(task, S.TASK_ROWS) + index * word(task, S.TASK_ROW_BYTES);
    const time = load<f64>(row, S.ROW_TIME);
    const stored = time === load<f64>(task, S.TASK_END) ? storedEnd : min(time, storedEnd);
    store<f64>(segment + (index << 3), stored, L.NODE_TIMES);
    const key = segment + L.NODE_TIMES + (count << 3) + index * keyBytes;
    for (let lane = word(task, S.TASK_LANES), at = S.ROW_VALUES; lane < end; lane += S.LANE_STRIDE, at += 16) {
      packValue(lane, row + at, key + word(lane, S.LANE_SOURCE));
    }
  }
}
