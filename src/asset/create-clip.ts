import { type Channel, type Clip, type Interpolation, type Marker, VALUE_SIZE } from './clip.js';
import { DEFAULT_FRAME_RATE } from './defaults.js';
import { Field, type NumberList } from '../check/field.js';
import { quote } from '../check/errors.js';
import { NOT_NEGATIVE } from '../check/rules.js';
import { deepFreeze } from './freeze.js';
import { lastKeyTime } from './sample-channel.js';
import { summariseIfLong } from './timeline/clip-summary.js';

export interface Keys {
  /** `'linear'` unless given. */
  readonly interpolation?: Interpolation;
  /** Seconds from 0, never decreasing. A time given twice is a jump. */
  readonly times: ArrayLike<number>;
  /** One value a key; for `'cubic'`, three: in-tangent, value and out-tangent. Rotations are quaternions, w last. */
  readonly values: NumberList;
}

/** The keys of one part of a bone's local transform, or of a morph target's weight. */
export type ChannelDefinition =
  | (Keys & { readonly bone: string; readonly path: 'translation' | 'rotation' | 'scale' })
  | (Keys & { readonly morph: string; readonly path?: 'weight' });

/** A clip as plain data, written in code or parsed from JSON. */
export interface ClipDefinition {
  readonly version?: 1;
  readonly name: string;
  /** Seconds; the time of the last key unless given. */
  readonly duration?: number;
  /** Frames a second, for ranges given in frames; 30 unless given. */
  readonly frameRate?: number;
  /** Whether values are offsets from the rest pose: added translation and weight, local rotation, multiplied scale. */
  readonly relative?: boolean;
  readonly markers?: readonly Marker[];
  readonly channels: readonly ChannelDefinition[];
}

function readTimes(field: Field): Float64Array {
  const times = field.numbers(1);
  if (times.length === 0) field.fail('is empty, but a channel needs at least one key');
  times.forEach((time, key) => {
    if (key === 0 && time < 0) field.get(key).expected(NOT_NEGATIVE.expected);
    if (time < times[key - 1]) field.get(key).expected(`at least the time before it, ${times[key - 1]}`);
  });
  return times;
}

function readChannel(field: Field): Channel {
  field.object(['bone', 'morph', 'path', 'interpolation', 'times', 'values']);
  const isMorph = field.get('morph').given;
  if (isMorph === field.get('bone').given) field.fail('must name either a "bone" or a "morph"');
  const target = field.get(isMorph ? 'morph' : 'bone').text();
  const path = isMorph
    ? field.get('path').choice(['weight'], 'weight')
    : field.get('path').choice(['translation', 'rotation', 'scale']);
  const interpolation = field.get('interpolation').choice(['linear', 'step', 'cubic'], 'linear');
  const times = readTimes(field.get('times'));

  const size = VALUE_SIZE[path];
  const valuesPerKey = interpolation === 'cubic' ? 3 : 1;
  const values = Float32Array.from(field.get('values').numbers(size));
  if (values.length !== times.length * valuesPerKey * size) {
    const needed = `${times.length} ${interpolation} keys need ${times.length * valuesPerKey}`;
    field.get('values').fail(`has ${values.length / size} values, but ${needed}`);
  }
  for (let key = 0; path === 'rotation' && key < times.length; key++) {
    const start = (key * valuesPerKey + (valuesPerKey >> 1)) * size;
    if (values.subarray(start, start + size).some((component) => component !== 0)) continue;
    field.get('values').fail(`is all zeros at key ${key}, which is no rotation. For none, give [0, 0, 0, 1]`);
  }
  return { target, path, interpolation, times, values };
}

function readChannels(field: Field): Channel[] {
  const driven = new Set<string>();
  return field.items().map((item) => {
    const channel = readChannel(item);
    const what = `the ${channel.path} of ${quote(channel.target)}`;
    if (driven.has(what)) item.fail(`drives ${what}, as an earlier channel does. Put the keys in one channel`);
    driven.add(what);
    return channel;
  });
}

function readMarker(field: Field, duration: number): Marker {
  const time = field.object(['name', 'time']).get('time').notNegative();
  if (time > duration) field.get('time').expected(`within the clip's duration, ${duration}`);
  return { name: field.get('name').text(), time };
}

/**
 * Makes an immutable clip from keyframes. It plays on any model that has the bones and morph targets it names.
 * The definition is checked and copied; a mistake in it throws an `OssatureError` that names the place.
 *
 * @example
 * const hop = createClip({
 *   name: 'Hop',
 *   relative: true,
 *   channels: [{ bone: 'Hips', path: 'translation', times: [0, 0.2, 0.4], values: [[0, 0, 0], [0, 1, 0], [0, 0, 0]] }],
 * });
 */
export function createClip(definition: ClipDefinition): Clip {
  const root = Field.root(definition, 'Clip', ['name', 'duration', 'frameRate', 'relative', 'markers', 'channels']);
  const name = root.get('name').text();
  const channels = readChannels(root.get('channels'));
  const duration = root.get('duration').notNegative(lastKeyTime(channels));
  const markers = root.get('markers').optionalItems();
  return summariseIfLong(
    deepFreeze({
      name,
      duration,
      frameRate: root.get('frameRate').positive(DEFAULT_FRAME_RATE),
      markers: markers.map((marker) => readMarker(marker, duration)).sort((a, b) => a.time - b.time),
      relative: root.get('relative').flag(false),
      channels,
    }),
  );
}
