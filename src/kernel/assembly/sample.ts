import * as L from '../layout';
import { madd, word } from './simd';

/** Adding this to a small float leaves the nearest integer in its low bits. */
const ROUNDER: f32 = 8388608;

/** A track of the running job whose clip lacks a pose or a segment, or 0. With one, the job's pose is nonsense. */
export let unready: usize = 0;

export function takeUnready(): usize {
  const track = unready;
  unready = 0;
  return track;
}

function isReached(node: usize, key: usize, time: f64): usize {
  return <usize>(load<f64>(node + (key << 3), L.NODE_TIMES) <= time);
}

/** The index of a node's last time, short of the final one, that is at or before `time`. No branch depends on it. */
function findInterval(node: usize, time: f64): usize {
  let candidates = word(node, L.NODE_TIME_COUNT) - 1;
  let key: usize = 0;
  // Three comparisons at a time do not wait for each other.
  while (candidates > 3) {
    const quarter = candidates >> 2;
    const first = isReached(node, key + quarter, time);
    key += quarter * (first + isReached(node, key + 2 * quarter, time) + isReached(node, key + 3 * quarter, time));
    candidates -= 3 * quarter;
  }
  const last = candidates - 1;
  key +=
    (isReached(node, key + 1, time) & (<usize>(last > 0))) + (isReached(node, key + last, time) & (<usize>(last > 1)));
  return key;
}

function contentOf(node: usize): usize {
  return node + L.NODE_TIMES + (word(node, L.NODE_TIME_COUNT) << 3);
}

/** The segment that holds a time, or 0 if it is not compiled. */
function findSegment(state: usize, time: f64): usize {
  let node = word(state, L.STATE_ROOT);
  while (node && !word(node, L.NODE_IS_SEGMENT)) node = word(contentOf(node) + (findInterval(node, time) << 2), 0);
  return node;
}

/** The pose that sampling a track will overwrite. */
export function poseOfTrack(track: usize): usize {
  return word(word(word(track, L.TRACK_CLIP), L.CLIP_STATE), L.STATE_POSE);
}

/** Two keys' 16-bit numbers, each times its share of `MAX_STEPS`, added up. */
function mixSteps(from: usize, to: usize, shares: v128): v128 {
  const pairs = i16x8.shuffle(v128.load64_zero(from), v128.load64_zero(to), 0, 8, 1, 9, 2, 10, 3, 11);
  return f32x4.convert_i32x4_s(i32x4.dot_i16x8_s(pairs, shares));
}

/** Samples a track into its clip's pose, and returns that pose. `listEnd` picks drawn slots or all. */
export function sampleTrack(track: usize, listEnd: i32): usize {
  const clip = word(track, L.TRACK_CLIP);
  const state = word(clip, L.CLIP_STATE);
  const pose = word(state, L.STATE_POSE);
  const keyBytes = word(clip, L.CLIP_KEY_BYTES);
  if (!pose) unready = track;
  if (!pose || !keyBytes) return pose;

  const time = load<f64>(track, L.TRACK_TIME);
  const segment = inline.always(findSegment(state, time));
  if (!segment) {
    unready = track;
    return pose;
  }
  const key = inline.always(findInterval(segment, time));
  const before = load<f64>(segment + (key << 3), L.NODE_TIMES);
  const after = load<f64>(segment + (key << 3), L.NODE_TIMES + 8);
  const factor: f32 = time >= after ? 1 : time > before ? <f32>((time - before) / (after - before)) : 0;

  const from = contentOf(segment) + key * keyBytes;
  const to = from + keyBytes;
  const toShare = i32x4.extract_lane(f32x4.splat(factor * <f32>L.MAX_STEPS + ROUNDER), 0) & 0xffff;
  const shares = i32x4.splat((toShare << 16) | (L.MAX_STEPS - toShare));
  const unit = f32x4.splat(1 / <f32>(L.MAX_STEPS * L.MAX_STEPS));
  let end = word(clip + L.CLIP_ROTATIONS, listEnd);
  for (let channel = word(clip, L.CLIP_ROTATIONS); channel < end; channel += L.CHANNEL_STRIDE) {
    const source = word(channel, L.CHANNEL_SOURCE);
    const value = f32x4.mul(inline.always(mixSteps(from + source, to + source, shares)), unit);
    v128.store(pose + word(channel, L.CHANNEL_TARGET), value);
  }
  end = word(clip + L.CLIP_RANGED, listEnd);
  for (let channel = word(clip, L.CLIP_RANGED); channel < end; channel += L.RANGED_STRIDE) {
    const source = word(channel, L.CHANNEL_SOURCE);
    const steps = inline.always(mixSteps(from + source, to + source, shares));
    const value = madd(steps, v128.load(channel, L.RANGED_STEP), v128.load(channel, L.RANGED_BASE));
    v128.store(pose + word(channel, L.CHANNEL_TARGET), value);
  }
  const toWeight = f32x4.splat(factor);
  const fromWeight = f32x4.splat(1 - factor);
  end = word(clip + L.CLIP_VECTORS, listEnd);
  for (let channel = word(clip, L.CLIP_VECTORS); channel < end; channel += L.CHANNEL_STRIDE) {
    const source = word(channel, L.CHANNEL_SOURCE);
    const value = madd(v128.load(from + source), fromWeight, f32x4.mul(v128.load(to + source), toWeight));
    v128.store(pose + word(channel, L.CHANNEL_TARGET), value);
  }
  end = word(clip + L.CLIP_SCALARS, listEnd);
  for (let channel = word(clip, L.CLIP_SCALARS); channel < end; channel += L.CHANNEL_STRIDE) {
    const source = word(channel, L.CHANNEL_SOURCE);
    const value = load<f32>(from + source) * (1 - factor) + load<f32>(to + source) * factor;
    store<f32>(pose + word(channel, L.CHANNEL_TARGET), value);
  }
  return pose;
}
