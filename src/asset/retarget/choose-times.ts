import type { Clip } from '../clip.js';
import type { ModelAsset } from '../model-asset.js';
import { countKeys, dotAt, sampleChannel } from '../sample-channel.js';
import type { Curve } from '../timeline/bind-curves.js';
import { keyTimesOf } from '../timeline/clip-summary.js';
import { measureCurve } from '../timeline/curve-extent.js';
import { ErrorSum } from '../timeline/error-sum.js';
import { measureLeverage } from '../timeline/leverage.js';

/** Several bones' rotations may add up to one on the other skeleton, so each turns at most 20° between two times. */
const MIN_COSINE = Math.cos((10 * Math.PI) / 180);
const PROBES = [0.25, 0.5, 0.75];
/** Only a spline that passes through the zero quaternion never settles. */
const MAX_HALVINGS = 10;

const [from, to, actual] = [new Float32Array(4), new Float32Array(4), new Float32Array(4)];

/** How far lerp over an interval strays from a curve; for a rotation, in radians, and without limit if it is wide. */
function lerpError(curve: Curve, start: number, end: number): number {
  const isRotation = curve.path === 'rotation';
  const isSpline = curve.interpolation === 'cubic';
  if (!isRotation && !isSpline) return 0;
  for (const value of [from, to, actual]) value.fill(0);
  sampleChannel(curve, start, from);
  sampleChannel(curve, end, to, 0, true);
  const cosine = dotAt(from, 0, to, 0);
  if (isRotation && (isSpline ? cosine : Math.abs(cosine)) < MIN_COSINE) return Infinity;
  if (!isSpline) return 0;
  const errors = PROBES.map((fraction) => {
    sampleChannel(curve, start + (end - start) * fraction, actual);
    const mixed = from.map((value, i) => value + (to[i] - value) * fraction);
    const length = isRotation ? Math.hypot(...mixed) : 1;
    return Math.hypot(...mixed.map((value, i) => value / length - actual[i]));
  });
  return Math.max(...errors) * (isRotation ? 2 : 1);
}

function jumpsAt(curve: Curve, time: number): boolean {
  const keys = countKeys(curve.times, time, false) - countKeys(curve.times, time, true);
  if (keys < (curve.interpolation === 'step' ? 1 : 2)) return false;
  sampleChannel(curve, time, from.fill(0), 0, true);
  sampleChannel(curve, time, to.fill(0));
  return from.some((value, i) => value !== to[i]);
}

/**
 * The times to sample a clip's curves at: its keys, and any between them that lerp needs. A jump's time is there twice.
 * They end at the last key, so that a gap after it stays a gap.
 */
export function chooseTimes(asset: ModelAsset, clip: Clip, curves: readonly Curve[]): Float64Array {
  const leverages = measureLeverage(
    asset,
    curves.map((curve) => ({ ...curve, largest: measureCurve(curve).largest })),
  );
  const sum = new ErrorSum(asset.bones, curves);
  const times = [0];
  const extendTo = (end: number, halvings: number): void => {
    const start = times[times.length - 1];
    curves.forEach((curve, index) => (sum.errors[index] = lerpError(curve, start, end) * leverages[index]));
    if (halvings === MAX_HALVINGS || !(sum.worst() > (asset.tolerance * asset.size) / 2)) return void times.push(end);
    extendTo((start + end) / 2, halvings + 1);
    extendTo(end, halvings + 1);
  };
  for (const time of keyTimesOf(clip).filter((each) => each > 0)) {
    extendTo(time, 0);
    if (curves.some((curve) => jumpsAt(curve, time))) times.push(time);
  }
  return Float64Array.from(times);
}
