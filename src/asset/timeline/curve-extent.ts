import { type Channel, VALUE_SIZE } from '../clip.js';
import { dotAt } from '../sample-channel.js';

/** Bounds on all the values that a curve takes, between its keys too. */
export interface Extent {
  /** The longest translation, or the largest scale or weight, of either sign. */
  readonly largest: number;
  /** How far apart two of its values can be; for a rotation, in radians. */
  readonly spread: number;
}

/** Points whose convex hull holds the curve: its values and, for a spline, its Bézier handles. */
function controlPoints({ path, interpolation, times, values }: Channel): Float32Array {
  if (interpolation !== 'cubic') return values;
  const size = VALUE_SIZE[path];
  const points = values.slice();
  for (let key = 0; key < times.length; key++) {
    const before = key > 0 ? times[key] - times[key - 1] : 0;
    const after = key + 1 < times.length ? times[key + 1] - times[key] : 0;
    for (let at = (3 * key + 1) * size; at < (3 * key + 2) * size; at++) {
      points[at - size] = values[at] - (values[at - size] * before) / 3;
      points[at + size] = values[at] + (values[at + size] * after) / 3;
    }
  }
  return points;
}

function rotationSpread(points: Float32Array, isSpline: boolean): number {
  const firstLength = Math.sqrt(dotAt(points, 0, points, 0));
  let minCosine = 1;
  for (let at = 4; at < points.length; at += 4) {
    const cosine = dotAt(points, 0, points, at) / (firstLength * Math.sqrt(dotAt(points, at, points, at))) || 0;
    // Slerp takes the short way whatever the sign, but a spline does not.
    minCosine = Math.min(minCosine, isSpline ? cosine : Math.abs(cosine));
  }
  return 4 * Math.acos(Math.max(-1, minCosine));
}

export function measureCurve(channel: Channel): Extent {
  const points = controlPoints(channel);
  if (channel.path === 'rotation') {
    return { largest: 1, spread: rotationSpread(points, channel.interpolation === 'cubic') };
  }
  const size = VALUE_SIZE[channel.path];
  const farthest: number[] = [];
  const widths: number[] = [];
  for (let axis = 0; axis < size; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = axis; at < points.length; at += size) {
      low = Math.min(low, points[at]);
      high = Math.max(high, points[at]);
    }
    farthest.push(Math.max(-low, high));
    widths.push(high - low);
  }
  const largest = channel.path === 'translation' ? Math.hypot(...farthest) : Math.max(...farthest);
  return { largest, spread: Math.hypot(...widths) };
}
