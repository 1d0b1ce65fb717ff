import * as L from '../layout';
import { madd, word } from './simd';

/** Samples a track's clip into the clip's own pose, and returns that pose. `listEnd` picks drawn slots or all. */
export function sampleTrack(track: usize, listEnd: i32): usize {
  const clip = word(track, L.TRACK_CLIP);
  const pose = word(clip, L.CLIP_POSE);
  let candidates = word(clip, L.CLIP_KEY_COUNT) - 1;
  if (<i32>candidates < 1) return pose;

  // The last key, short of the final one, that is at or before the time. No branch depends on the time.
  const time = load<f64>(track, L.TRACK_TIME);
  const times = word(clip, L.CLIP_TIMES);
  let key: usize = 0;
  while (candidates > 1) {
    const half = candidates >> 1;
    key += half & (0 - <usize>(load<f64>(times + ((key + half) << 3)) <= time));
    candidates -= half;
  }
  const before = load<f64>(times + (key << 3));
  const after = load<f64>(times + (key << 3), 8);
  const factor: f32 = time >= after ? 1 : time > before ? <f32>((time - before) / (after - before)) : 0;

  const keyBytes = word(clip, L.CLIP_KEY_BYTES);
  const from = word(clip, L.CLIP_KEYS) + key * keyBytes;
  const to = from + keyBytes;
  const toWeight = f32x4.splat(factor);
  const fromWeight = f32x4.splat(1 - factor);

  let end = word(clip + L.CLIP_VECTORS, listEnd);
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
