import * as L from '../../layout';
import * as S from '../../segment-layout';
import { madd, scalarDot, word } from '../simd';
import { isRotation } from './source';
import { distance, lerp, normalise } from './vectors';

/** The most that a bone may rotate between neighbouring keys: 20°, less a margin for `angleBetween`. */
export const MAX_ANGLE: f32 = 0.3483;
/** Over a small angle, normalised lerp differs from slerp by at most this times the angle cubed. */
export const NLERP_ERROR: f32 = 0.0042;
/** Differences this small, relative to a value, are lost in 32-bit numbers: more keys would not mend them. */
export const ROUNDING: f32 = 2.4e-7;

/** The angle between two rotations, the way their signs say. It is a chord's, so it falls short of a wide one. */
export function angleBetween(from: v128, to: v128): f32 {
  return 2 * distance(from, to);
}

/** The whole numbers that stand for a quantised lane's value, as floats. */
export function toSteps(lane: usize, value: v128): v128 {
  const step = v128.load(lane, S.LANE_STEP);
  const steps = f32x4.nearest(f32x4.div(f32x4.sub(value, v128.load(lane, S.LANE_BASE)), step));
  const limit = f32x4.splat(<f32>L.MAX_STEPS);
  return v128.and(f32x4.pmax(f32x4.pmin(steps, limit), f32x4.neg(limit)), f32x4.ne(step, f32x4.splat(0)));
}

/** A value as it comes back from a packed key. */
export function asStored(lane: usize, value: v128): v128 {
  if (!word(lane, S.LANE_IS_QUANTISED)) return value;
  return madd(toSteps(lane, value), v128.load(lane, S.LANE_STEP), v128.load(lane, S.LANE_BASE));
}

/** Quantised keys are mixed by a factor of 15 bits. This is the most that its rounding changes a lane by. */
export function factorError(lane: usize, from: v128, to: v128, angle: f32): f32 {
  if (!word(lane, S.LANE_IS_QUANTISED)) return 0;
  return (isRotation(lane) ? angle : distance(from, to)) * (0.5 / <f32>L.MAX_STEPS);
}

/** How far what playback makes of two keys is from `actual`; for a rotation, in radians. */
export function lerpError(lane: usize, from: v128, to: v128, fraction: f32, actual: v128): f32 {
  const played = lerp(from, to, fraction);
  if (isRotation(lane)) return 2 * max<f32>(0, distance(normalise(played, from), actual) - ROUNDING);
  return max<f32>(0, distance(played, actual) - ROUNDING * sqrt(max(scalarDot(from, from), scalarDot(to, to))));
}

/** Adds the lanes' errors down every chain of bones, and all morphs' on top: no vertex strays farther. */
export function sumErrors(task: usize): f32 {
  let worstChain: f32 = 0;
  let morphs: f32 = 0;
  const end = word(task, S.TASK_LANES_END);
  for (let lane = word(task, S.TASK_LANES); lane < end; lane += S.LANE_STRIDE) {
    const previous = word(lane, S.LANE_PREVIOUS);
    const own = load<f32>(lane, S.LANE_ERROR) * load<f32>(lane, S.LANE_LEVERAGE);
    const sum = previous ? own + load<f32>(lane - previous, S.LANE_SUM) : own;
    store<f32>(lane, sum, S.LANE_SUM);
    if (word(lane, S.LANE_PATH) === L.PATH_WEIGHT) morphs = sum;
    else if (sum > worstChain) worstChain = sum;
  }
  return worstChain + morphs;
}
