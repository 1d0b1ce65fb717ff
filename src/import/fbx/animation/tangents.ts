import type { Keys } from './curve.js';

/** Flags of a key with automatic tangents. */
export const CLAMP = 0x1000;
export const TIME_INDEPENDENT = 0x2000;
export const CLAMP_PROGRESSIVE = 0x4000;

/** Beyond this percentage a bias also adds to the slope, by a square law. */
const STRONG_BIAS = 500;
const STRONG_BIAS_GAIN = 0.004;

function strongBias(bias: number): number {
  return Math.max(0, Math.abs(bias) - STRONG_BIAS) ** 2 * STRONG_BIAS_GAIN;
}

/** The steepest slope of `slope`'s sign whose handles stay between the neighbouring values. */
function withoutOvershoot(keys: Keys, key: number, slope: number): number {
  const sign = slope < 0 ? -1 : 1;
  const limit = (chord: number, weight: number): number => (weight > 0 ? Math.max(0, (sign * chord) / weight) : 0);
  const before = limit(keys.chord(key - 1), keys.weightsIn[key]);
  const after = limit(keys.chord(key), keys.weightsOut[key]);
  return sign * Math.min(sign * slope, before, after);
}

function innerSlope(keys: Keys, key: number, flags: number, bias: number): number {
  const { times, values } = keys;
  const before = keys.chord(key - 1);
  const after = keys.chord(key);
  if (flags & CLAMP && (before === 0 || after === 0)) return 0;
  const span = times[key + 1] - times[key - 1];
  let slope = (values[key + 1] - values[key - 1]) / span;
  if (!(flags & TIME_INDEPENDENT)) {
    const fraction = (times[key] - times[key - 1]) / span;
    slope = (slope + before + (after - before) * fraction) / 2;
    const pull = (bias > 0 ? after : before) - slope;
    slope += (pull * Math.abs(bias)) / 100 + strongBias(bias) * Math.sign(Math.abs(pull) > 1e-5 ? pull : bias);
  }
  return flags & CLAMP_PROGRESSIVE ? withoutOvershoot(keys, key, slope) : slope;
}

function edgeSlope(chord: number, flags: number, bias: number): number {
  if (flags & CLAMP_PROGRESSIVE || (flags & CLAMP && chord === 0)) return 0;
  return flags & TIME_INDEPENDENT ? chord : chord + strongBias(bias) * Math.sign(bias);
}

const hasSegment = ({ times, count }: Keys, key: number): boolean =>
  key >= 0 && key + 1 < count && times[key + 1] > times[key];

/** Sets a key's slopes from its neighbours. A bias, in percent, pulls a slope to the next chord or from the last. */
export function setAutoTangents(keys: Keys, key: number, flags: number, biasIn: number, biasOut: number): void {
  const hasBefore = hasSegment(keys, key - 1);
  if (hasBefore && hasSegment(keys, key)) {
    keys.slopesOut[key] = innerSlope(keys, key, flags, biasOut);
    keys.slopesIn[key] = biasIn === biasOut ? keys.slopesOut[key] : innerSlope(keys, key, flags, biasIn);
  } else {
    const slope = edgeSlope(keys.chord(hasBefore ? key - 1 : key), flags, hasBefore ? biasIn : biasOut);
    keys.slopesIn[key] = keys.slopesOut[key] = slope;
  }
}

/** Kochanek-Bartels tangents. */
export function setTcbTangents(keys: Keys, key: number, tension: number, continuity: number, bias: number): void {
  const scale = (1 - tension) / (hasSegment(keys, key - 1) && hasSegment(keys, key) ? 2 : 1);
  const before = scale * (1 + bias) * keys.chord(key - 1);
  const after = scale * (1 - bias) * keys.chord(key);
  keys.slopesIn[key] = before * (1 - continuity) + after * (1 + continuity);
  keys.slopesOut[key] = before * (1 + continuity) + after * (1 - continuity);
}

/** Gives the segment that starts at a key these slopes at its two ends. The last key has only the first. */
export function setSlopes(keys: Keys, key: number, leaving: number, arriving: number): void {
  keys.slopesOut[key] = leaving;
  if (key + 1 < keys.count) keys.slopesIn[key + 1] = arriving;
}

export function setWeights(keys: Keys, key: number, leaving: number | undefined, arriving: number | undefined): void {
  if (leaving !== undefined) keys.weightsOut[key] = Math.max(0, Math.min(1, leaving));
  if (arriving !== undefined && key + 1 < keys.count) keys.weightsIn[key + 1] = Math.max(0, Math.min(1, arriving));
}
