import * as L from '../../layout';
import * as S from '../../segment-layout';
import { madd, multiplyQuaternions, word } from '../simd';
import { lerp, normalise, scale, slerp } from './vectors';

export function isRotation(lane: usize): bool {
  return word(lane, S.LANE_PATH) === L.PATH_ROTATION;
}

export function sizeOf(lane: usize): usize {
  return isRotation(lane) ? 4 : word(lane, S.LANE_PATH) === L.PATH_WEIGHT ? 1 : 3;
}

export function timeOfKey(lane: usize, key: usize): f64 {
  return load<f64>(word(lane, S.LANE_TIMES) + (key << 3));
}

/** A value or a tangent of the source, with zeros past its size. */
export function sourceValue(lane: usize, index: usize): v128 {
  const size = sizeOf(lane);
  const value = v128.load(word(lane, S.LANE_VALUES) + ((index * size) << 2));
  return v128.and(value, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(<i32>size)));
}

/** How many keys lie before `time`, with those at it unless `justBefore`. Times come nearly in order. */
export function countKeys(lane: usize, time: f64, justBefore: bool): usize {
  const total = word(lane, S.LANE_KEY_COUNT);
  let count = word(lane, S.LANE_CURSOR);
  while (count > 0 && timeOfKey(lane, count - 1) >= time) count--;
  while (count < total && (justBefore ? timeOfKey(lane, count) < time : timeOfKey(lane, count) <= time)) count++;
  store<u32>(lane, <u32>count, S.LANE_CURSOR);
  return count;
}

function hermite(lane: usize, key: usize, fraction: f32, span: f32): v128 {
  const from = sourceValue(lane, 3 * key + 1);
  const rest: f32 = 1 - fraction;
  const tangents = f32x4.sub(
    scale(sourceValue(lane, 3 * key + 2), rest),
    scale(sourceValue(lane, 3 * key + 3), fraction),
  );
  const eased = scale(f32x4.sub(sourceValue(lane, 3 * key + 4), from), fraction * fraction * (3 - 2 * fraction));
  return f32x4.add(from, madd(tangents, f32x4.splat(span * fraction * rest), eased));
}

function addRest(lane: usize, value: v128): v128 {
  const rest = v128.load(lane, S.LANE_REST);
  if (isRotation(lane)) return multiplyQuaternions(rest, value);
  return word(lane, S.LANE_PATH) === L.PATH_SCALE ? f32x4.mul(rest, value) : f32x4.add(rest, value);
}

/** A lane's value by glTF's formulas, as `sampleChannel` gives it. At a jump, the later one unless `justBefore`. */
export function sampleLane(lane: usize, time: f64, justBefore: bool): v128 {
  const identity = f32x4(0, 0, 0, 1);
  const interpolation = word(lane, S.LANE_INTERPOLATION);
  const next = countKeys(lane, time, justBefore);
  const key = next > 0 ? next - 1 : 0;
  const start = timeOfKey(lane, key);
  let from = sourceValue(lane, interpolation === S.CUBIC ? 3 * key + 1 : key);
  if (isRotation(lane)) from = normalise(from, identity);

  let value = from;
  if (next > 0 && next < word(lane, S.LANE_KEY_COUNT) && interpolation !== S.STEP && time > start) {
    const span = timeOfKey(lane, next) - start;
    const fraction = <f32>((time - start) / span);
    if (interpolation === S.CUBIC) value = hermite(lane, key, fraction, <f32>span);
    else if (isRotation(lane)) value = slerp(from, normalise(sourceValue(lane, next), identity), fraction);
    else value = lerp(from, sourceValue(lane, next), fraction);
    // A spline between a quaternion and its negative passes through zero. The key before is the same rotation.
    if (isRotation(lane)) value = normalise(value, from);
  }
  return word(lane, S.LANE_IS_RELATIVE) ? addRest(lane, value) : value;
}
