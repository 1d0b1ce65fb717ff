import type { Accessor } from '@gltf-transform/core';
import { type Channel, VALUE_SIZE } from '../../asset/clip.js';
import { OssatureError } from '../../check/errors.js';
import { readFloats } from './accessors.js';

/** A sampler's times, and just the last of them: all that a constant channel keeps. */
export interface KeyTimes {
  readonly all: Float32Array;
  readonly last: Float32Array;
}

/** Copies each accessor of times once, so that channels share it and hold on to nothing of the file. */
export class TimeReader {
  private readonly known = new Map<Accessor, KeyTimes>();

  read(accessor: Accessor, what: () => string): KeyTimes {
    const known = this.known.get(accessor);
    if (known) return known;
    const all = readFloats(accessor, () => `the times of ${what()}`).slice();
    for (let key = 1; key < all.length; key++) {
      if (all[key] >= all[key - 1]) continue;
      throw new OssatureError(`the times of ${what()} go back from ${all[key - 1]} to ${all[key]} at key ${key}.`);
    }
    const times = { all, last: all.slice(-1) };
    this.known.set(accessor, times);
    return times;
  }
}

function isConstant(values: Float32Array, size: number, isSpline: boolean): boolean {
  if (!isSpline) {
    for (let at = size; at < values.length; at++) if (values[at] !== values[at - size]) return false;
    return true;
  }
  return values.every((value, at) => value === (Math.floor(at / size) % 3 === 1 ? values[size + (at % size)] : 0));
}

/** A channel with values of its own. If they never change it keeps only its last key, which may end the clip. */
export function createChannel(
  { target, index, path, interpolation }: Omit<Channel, 'times' | 'values'>,
  times: KeyTimes,
  values: Float32Array,
): Channel {
  const size = VALUE_SIZE[path];
  const isSpline = interpolation === 'cubic';
  if (!isConstant(values, size, isSpline)) {
    return Object.freeze({ target, index, path, interpolation, times: times.all, values: values.slice() });
  }
  const value = isSpline ? values.slice(size, 2 * size) : values.slice(0, size);
  return Object.freeze({ target, index, path, interpolation: 'linear', times: times.last, values: value });
}

/** The same curve with one more key, which holds its last value until `time`. */
export function holdUntil(channel: Channel, time: number): Channel {
  const size = VALUE_SIZE[channel.path];
  const isSpline = channel.interpolation === 'cubic';
  const { length } = channel.values;
  const values = new Float32Array(length + (isSpline ? 3 : 1) * size);
  const valueEnd = isSpline ? length - size : length;
  values.set(channel.values.subarray(0, valueEnd));
  values.copyWithin(isSpline ? length + size : length, valueEnd - size, valueEnd);
  return { ...channel, times: Float32Array.from([...channel.times, time]), values };
}
