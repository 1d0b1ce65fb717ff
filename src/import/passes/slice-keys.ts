import { quat } from 'gl-matrix';
import { separateTimes, type Keys } from './keys.js';

/** Frame numbers seldom land exactly on 32-bit key times. A key within this fraction of a time counts as being at it. */
const SNAP = 4e-7;

/** The key that a curve would have at `time`, which lies strictly between `key` and the next, or past either end. */
function keyAt({ times, values, interpolation }: Keys, key: number, time: number, isRotation: boolean): number[] {
  const stride = values.length / times.length;
  const read = (index: number): number[] => Array.from(values.subarray(index * stride, (index + 1) * stride));
  const from = read(Math.max(key, 0));
  const size = stride / 3;
  if (key < 0 || key === times.length - 1 || interpolation === 'STEP') {
    return interpolation === 'CUBICSPLINE' ? from.fill(0, 0, size).fill(0, 2 * size) : from;
  }

  const to = read(key + 1);
  const span = times[key + 1] - times[key];
  const t = (time - times[key]) / span;
  if (interpolation === 'LINEAR') {
    if (isRotation) return quat.normalize(from, quat.slerp(from, from, to, t)) as number[];
    return from.map((start, i) => start + (to[i] - start) * t);
  }

  const result = new Array<number>(stride);
  for (let i = 0; i < size; i++) {
    const [start, leaving, arriving] = [from[size + i], from[2 * size + i] * span, to[i] * span];
    const rise = to[size + i] - start;
    const [square, cube] = [3 * rise - 2 * leaving - arriving, leaving + arriving - 2 * rise];
    result[size + i] = start + t * (leaving + t * (square + t * cube));
    result[i] = result[2 * size + i] = (leaving + t * (2 * square + 3 * t * cube)) / span;
  }
  // glTF wants unit quaternions at keys.
  const length = isRotation ? Math.hypot(...result.slice(size, 2 * size)) || 1 : 1;
  return result.map((value) => value / length);
}

/** The same curve from `start` to `end` seconds, moved to begin at 0. `keys` has at least one key. */
export function sliceKeys(keys: Keys, start: number, end: number, isRotation: boolean): Keys {
  const { times, values, interpolation } = keys;
  const stride = values.length / times.length;
  const near = Math.max(end, 1) * SNAP;
  const slice = { times: [] as number[], values: [] as number[] };

  function add(time: number, value: Iterable<number>): void {
    slice.times.push(Math.min(time, end) - start);
    slice.values.push(...value);
  }

  /** Copies a key. The tangents that the source never used, before its first key and after its last, become flat. */
  function copy(key: number): Float32Array {
    const value = values.slice(key * stride, (key + 1) * stride);
    if (interpolation === 'CUBICSPLINE' && key === 0) value.fill(0, 0, stride / 3);
    if (interpolation === 'CUBICSPLINE' && key === times.length - 1) value.fill(0, (2 * stride) / 3);
    return value;
  }

  const keyBefore = (time: number): number => times.findLastIndex((keyTime) => keyTime <= time + near);
  function addEdge(time: number, key: number): void {
    add(time, key >= 0 && times[key] >= time - near ? copy(key) : keyAt(keys, key, time, isRotation));
  }

  const [first, last] = [keyBefore(start), keyBefore(end)];
  addEdge(start, first);
  // Of a jump at the very end both keys stay, or the curve would slide toward the value after it.
  const lastInside = times[last] >= end - near ? last - 1 : last;
  for (let key = first + 1; key <= lastInside; key++) add(times[key], copy(key));
  if (end - start > near) addEdge(end, last);

  // A spline needs two keys.
  if (interpolation === 'CUBICSPLINE' && slice.times.length === 1) {
    const value = Float32Array.from(slice.values.slice(stride / 3, (2 * stride) / 3));
    return { times: Float32Array.of(0), values: value, interpolation: 'LINEAR' };
  }
  const sliceTimes = Float32Array.from(slice.times);
  separateTimes(sliceTimes);
  return { times: sliceTimes, values: Float32Array.from(slice.values), interpolation };
}
