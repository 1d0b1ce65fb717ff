import { type Channel, VALUE_SIZE } from '../clip.js';

/** Bounds on all the values that a curve takes, between its keys too. */
export interface Extent {
  /** The longest translation, or the largest scale or weight, of either sign. */
  readonly largest: number;
  /** How far apart two of its values can be; for a rotation, in radians. */
  readonly spread: number;
  /** For each component. A rotation's tell only whether it stays near 0, since slerp and signs go beyond them. */
  readonly low: readonly number[];
  readonly high: readonly number[];
  /** When it is farthest out: for a vector in each direction, and for a rotation from its first value. */
  readonly extremes: readonly number[];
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

function timeOfPoint({ path, interpolation, times }: Channel, at: number): number {
  return times[Math.floor(at / (VALUE_SIZE[path] * (interpolation === 'cubic' ? 3 : 1)))];
}

function measureRotation(channel: Channel, points: Float32Array): Extent {
  const isSpline = channel.interpolation === 'cubic';
  const [firstX, firstY, firstZ, firstW] = points;
  const firstLength = Math.hypot(firstX, firstY, firstZ, firstW);
  let minSquaredCosine = 1;
  let farthest = 0;
  let mostX = 0;
  let mostY = 0;
  let mostZ = 0;
  for (let at = 0; at < points.length; at += 4) {
    const x = points[at];
    const y = points[at + 1];
    const z = points[at + 2];
    const w = points[at + 3];
    const square = x * x + y * y + z * z + w * w || 1;
    const dot = x * firstX + y * firstY + z * firstZ + w * firstW;
    // Slerp takes the short way whatever the sign, but a spline does not.
    const squaredCosine = (dot * (isSpline && dot < 0 ? -dot : dot)) / (square * firstLength * firstLength) || 0;
    if (squaredCosine < minSquaredCosine) {
      minSquaredCosine = squaredCosine;
      farthest = at;
    }
    if (x * x > mostX * square) mostX = (x * x) / square;
    if (y * y > mostY * square) mostY = (y * y) / square;
    if (z * z > mostZ * square) mostZ = (z * z) / square;
  }
  const high = [Math.sqrt(mostX), Math.sqrt(mostY), Math.sqrt(mostZ), 1];
  return {
    largest: 1,
    spread: 4 * Math.acos(Math.max(-1, Math.sign(minSquaredCosine) * Math.sqrt(Math.abs(minSquaredCosine)))),
    low: [-high[0], -high[1], -high[2], -1],
    high,
    extremes: [timeOfPoint(channel, farthest)],
  };
}

function longest(points: Float32Array): number {
  let most = 0;
  for (let at = 0; at < points.length; at += 3) {
    const square = points[at] * points[at] + points[at + 1] * points[at + 1] + points[at + 2] * points[at + 2];
    if (square > most) most = square;
  }
  return Math.sqrt(most);
}

function measureVector(channel: Channel, points: Float32Array): Extent {
  const size = VALUE_SIZE[channel.path];
  const low: number[] = [];
  const high: number[] = [];
  const extremes: number[] = [];
  let farthest = 0;
  let squaredSpread = 0;
  for (let axis = 0; axis < size; axis++) {
    let lowest = axis;
    let highest = axis;
    for (let at = axis; at < points.length; at += size) {
      if (points[at] < points[lowest]) lowest = at;
      else if (points[at] > points[highest]) highest = at;
    }
    low.push(points[lowest]);
    high.push(points[highest]);
    extremes.push(timeOfPoint(channel, lowest), timeOfPoint(channel, highest));
    farthest = Math.max(farthest, -low[axis], high[axis]);
    squaredSpread += (high[axis] - low[axis]) ** 2;
  }
  const largest = channel.path === 'translation' ? longest(points) : farthest;
  return { largest, spread: Math.sqrt(squaredSpread), low, high, extremes };
}

/** Reads every key. */
export function measureCurve(channel: Channel): Extent {
  return (channel.path === 'rotation' ? measureRotation : measureVector)(channel, controlPoints(channel));
}

/** The extent of a relative curve, once it is laid on a rest value. */
export function offsetExtent(extent: Extent, { path }: Channel, rest: ArrayLike<number>): Extent {
  if (path === 'rotation') return { ...extent, low: [-1, -1, -1, -1], high: [1, 1, 1, 1] };
  const [a, b] = [extent.low, extent.high].map((corner) =>
    corner.map((value, axis) => (path === 'scale' ? value * rest[axis] : value + rest[axis])),
  );
  const low = a.map((value, axis) => Math.min(value, b[axis]));
  const high = a.map((value, axis) => Math.max(value, b[axis]));
  const farthest = low.map((value, axis) => Math.max(-value, high[axis]));
  const largest = path === 'translation' ? Math.hypot(...farthest) : Math.max(...farthest);
  return { ...extent, largest, spread: Math.hypot(...low.map((value, axis) => high[axis] - value)), low, high };
}
