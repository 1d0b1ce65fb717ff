import * as L from '../layout';
import { madd, word } from './simd';

/** The index of a node's last time, short of the final one, that is at or before `time`. No branch depends on it. */
function findInterval(node: usize, time: f64): usize {
  let candidates = word(node, L.NODE_TIME_COUNT) - 1;
  let key: usize = 0;
  while (candidates > 1) {
    const half = candidates >> 1;
    key += half & (0 - <usize>(load<f64>(node + ((key + half) << 3), L.NODE_TIMES) <= time));
    candidates -= half;
  }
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

/** Whether a track's clip has a pose to write to, and keys for the track's time. */
export function canSample(track: usize): bool {
  const clip = word(track, L.TRACK_CLIP);
  const state = word(clip, L.CLIP_STATE);
  if (word(state, L.STATE_IS_READY)) return true;
  return word(state, L.STATE_POSE) !== 0 && findSegment(state, load<f64>(track, L.TRACK_TIME)) !== 0;
}

/** The pose that sampling a track will overwrite. */
export function poseOfTrack(track: usize): usize {
  return word(word(word(track, L.TRACK_CLIP), L.CLIP_STATE), L.STATE_POSE);
}

function loadSteps(address: usize): v128 {
  return f32x4.convert_i32x4_s(v128.load16x4_s(address));
}

/** Samples a track that `canSample` into its clip's pose, and returns that pose. `listEnd` picks drawn slots or all. */
export function sampleTrack(track: usize, listEnd: i32): usize {
  const clip = word(track, L.TRACK_CLIP);
  const state = word(clip, L.CLIP_STATE);
  const pose = word(state, L.STATE_POSE);
  const keyBytes = word(clip, L.CLIP_KEY_BYTES);
  if (!keyBytes) return pose;

  const time = load<f64>(track, L.TRACK_TIME);
  const segment = inline.always(findSegment(state, time));
  const key = inline.always(findInterval(segment, time));
  const before = load<f64>(segment + (key << 3), L.NODE_TIMES);
  const after = load<f64>(segment + (key << 3), L.NODE_TIMES + 8);
  const factor: f32 = time >= after ? 1 : time > before ? <f32>((time - before) / (after - before)) : 0;

  const from = contentOf(segment) + key * keyBytes;
  const to = from + keyBytes;
  const toWeight = f32x4.splat(factor);
  const fromWeight = f32x4.splat(1 - factor);

  const toFraction = f32x4.splat(factor / <f32>L.MAX_STEPS);
  const fromFraction = f32x4.splat((1 - factor) / <f32>L.MAX_STEPS);
  let end = word(clip + L.CLIP_ROTATIONS, listEnd);
  for (let channel = word(clip, L.CLIP_ROTATIONS); channel < end; channel += L.CHANNEL_STRIDE) {
    const source = word(channel, L.CHANNEL_SOURCE);
    const value = madd(loadSteps(from + source), fromFraction, f32x4.mul(loadSteps(to + source), toFraction));
    v128.store(pose + word(channel, L.CHANNEL_TARGET), value);
  }
  end = word(clip + L.CLIP_RANGED, listEnd);
  for (let channel = word(clip, L.CLIP_RANGED); channel < end; channel += L.RANGED_STRIDE) {
    const source = word(channel, L.CHANNEL_SOURCE);
    const steps = madd(loadSteps(from + source), fromWeight, f32x4.mul(loadSteps(to + source), toWeight));
    const value = madd(steps, v128.load(channel, L.RANGED_STEP), v128.load(channel, L.RANGED_BASE));
    v128.store(pose + word(channel, L.CHANNEL_TARGET), value);
  }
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
