import { type Channel, VALUE_SIZE } from './clip.js';

/** Below this sine of the angle between two quaternions, lerp is as good as slerp. */
const MIN_SINE = 1e-6;

const mixed = new Float64Array(4);

/** The time of the last key of any of the channels, or 0. */
export function lastKeyTime(channels: readonly Channel[]): number {
  return channels.reduce((last, { times }) => Math.max(last, times[times.length - 1]), 0);
}

/** How many keys lie before `time`, with those at it unless `justBefore`. */
export function countKeys(times: Channel['times'], time: number, justBefore: boolean): number {
  let low = 0;
  let high = times.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (justBefore ? times[middle] < time : times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The dot product of the quaternions that start at `a` and at `b`. */
export function dotAt(left: Float32Array, a: number, right: Float32Array, b: number): number {
  return left[a] * right[b] + left[a + 1] * right[b + 1] + left[a + 2] * right[b + 2] + left[a + 3] * right[b + 3];
}

function slerp(values: Float32Array, from: number, to: number, fraction: number): void {
  const fromLength = Math.sqrt(dotAt(values, from, values, from)) || 1;
  const toLength = Math.sqrt(dotAt(values, to, values, to)) || 1;
  const cosine = dotAt(values, from, values, to) / (fromLength * toLength);
  const angle = Math.acos(Math.min(1, Math.abs(cosine)));
  const sine = Math.sin(angle);
  const fromWeight = (sine < MIN_SINE ? 1 - fraction : Math.sin((1 - fraction) * angle) / sine) / fromLength;
  const toWeight =
    (sine < MIN_SINE ? fraction : Math.sin(fraction * angle) / sine) / (cosine < 0 ? -toLength : toLength);
  for (let i = 0; i < 4; i++) mixed[i] = fromWeight * values[from + i] + toWeight * values[to + i];
}

function hermite(values: Float32Array, from: number, size: number, fraction: number, span: number): void {
  const rest = 1 - fraction;
  const toWeight = fraction * fraction * (3 - 2 * fraction);
  for (let i = 0; i < size; i++) {
    const outTangent = values[from + size + i];
    const inTangent = values[from + 2 * size + i];
    const bend = span * fraction * rest * (rest * outTangent - fraction * inTangent);
    mixed[i] = values[from + i] + toWeight * (values[from + 3 * size + i] - values[from + i]) + bend;
  }
}

/**
 * Writes a channel's exact value at a time, by glTF's formulas. Rotations come out at unit length.
 * At a jump it gives the later value, or the earlier one if `justBefore`.
 */
export function sampleChannel(
  channel: Channel,
  time: number,
  out: Float32Array | Float64Array | number[],
  offset = 0,
  justBefore = false,
): void {
  const { path, interpolation, times, values } = channel;
  const size = VALUE_SIZE[path];
  const next = countKeys(times, time, justBefore);
  const key = Math.max(0, next - 1);
  const from = interpolation === 'cubic' ? (3 * key + 1) * size : key * size;

  if (next === 0 || next === times.length || interpolation === 'step' || time === times[key]) {
    for (let i = 0; i < size; i++) mixed[i] = values[from + i];
  } else {
    const span = times[next] - times[key];
    const fraction = (time - times[key]) / span;
    if (interpolation === 'cubic') hermite(values, from, size, fraction, span);
    else if (path === 'rotation') slerp(values, from, from + size, fraction);
    else
      for (let i = 0; i < size; i++) mixed[i] = values[from + i] * (1 - fraction) + values[from + size + i] * fraction;
  }

  let length = 1;
  if (path === 'rotation') {
    length = Math.sqrt(mixed[0] ** 2 + mixed[1] ** 2 + mixed[2] ** 2 + mixed[3] ** 2);
    if (length === 0) {
      // A spline between a quaternion and its negative passes through zero. The key before is the same rotation.
      for (let i = 0; i < 4; i++) mixed[i] = values[from + i];
      length = Math.sqrt(dotAt(values, from, values, from));
    }
    if (length === 0) length = mixed[3] = 1;
  }
  for (let i = 0; i < size; i++) out[offset + i] = mixed[i] / length;
}
