import type { Channel, Clip } from '../clip.js';
import { lastKeyTime } from '../sample-channel.js';
import { type Extent, measureCurve } from './curve-extent.js';

/** A clip with more numbers than this takes too long to read through in a frame. */
const MAX_SHORT_VALUES = 8192;
/** A last key this near to the duration, as a fraction of it, is the same moment rounded to 32 bits. */
const TIME_ROUNDING = 2 ** -22;

const extents = new WeakMap<Channel, Extent>();
const keyTimes = new WeakMap<Clip, Float64Array>();

/** Where a clip ends, in the time of its keys. */
export function endOf(duration: number, lastKey: number): number {
  return Math.abs(lastKey - duration) <= TIME_ROUNDING * duration ? lastKey : duration;
}

export function extentOf(channel: Channel): Extent {
  return extents.get(channel) ?? measureCurve(channel);
}

/** The distinct numbers of two ascending lists. */
function merge(known: Float64Array, more: ArrayLike<number>): Float64Array {
  const merged = new Float64Array(known.length + more.length);
  let count = 0;
  for (let i = 0, j = 0; i < known.length || j < more.length;) {
    const time = i === known.length || (j < more.length && more[j] < known[i]) ? more[j++] : known[i++];
    if (count === 0 || time > merged[count - 1]) merged[count++] = time;
  }
  return merged.subarray(0, count);
}

/** The distinct times of a clip's keys, from 0 to its duration. */
export function keyTimesOf(clip: Clip): Float64Array {
  const known = keyTimes.get(clip);
  if (known) return known;
  const { channels, duration } = clip;
  const end = endOf(duration, lastKeyTime(channels));
  let lists = [...new Set(channels.map(({ times }) => times))].map((times) => merge(new Float64Array(), times));
  while (lists.length > 1) {
    lists = lists.flatMap((list, i, all) => (i % 2 ? [] : [merge(list, all[i + 1] ?? [])]));
  }
  const clamped = (lists[0] ?? Float64Array.of(0)).map((time) =>
    time >= end ? duration : Math.max(0, Math.min(time, duration)),
  );
  return merge(new Float64Array(), clamped).slice();
}

/**
 * Reads a long clip through as it is made, for what its first play has to know of the whole. That is the same on every
 * model. A short clip is left until it is played.
 */
export function summariseIfLong(clip: Clip): Clip {
  const { channels } = clip;
  if (keyTimes.has(clip) || channels.reduce((sum, { values }) => sum + values.length, 0) <= MAX_SHORT_VALUES)
    return clip;
  for (const channel of channels) if (channel.times.length > 1) extents.set(channel, measureCurve(channel));
  keyTimes.set(clip, keyTimesOf(clip));
  return clip;
}
