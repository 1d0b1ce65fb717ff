import { quat } from 'gl-matrix';
import { type Channel, type ChannelPath, type Clip, VALUE_SIZE } from '../clip.js';
import { findTargets } from '../find.js';
import type { ModelAsset } from '../model-asset.js';

/** What a channel drives on one model. */
export interface Target {
  readonly path: ChannelPath;
  /** Into the model's `bones` or, for `'weight'`, its `morphs`. */
  readonly index: number;
}

export interface Binding extends Target {
  readonly channel: Channel;
}

/** A channel in absolute values, whose `index` is that of its bone or morph target on one model. */
export interface Curve extends Channel {
  readonly index: number;
}

const PATH_ORDER = { translation: 0, rotation: 1, scale: 2, weight: 3 };

export function restValue(asset: ModelAsset, { path, index }: Target): ArrayLike<number> {
  return path === 'weight' ? [asset.morphs[index].weight] : asset.bones[index][path];
}

/** Makes a relative value or tangent absolute, in place. */
export function addRest(
  value: Float32Array | number[],
  path: ChannelPath,
  rest: ArrayLike<number>,
  isTangent = false,
): void {
  if (path === 'rotation') quat.multiply(value, rest as quat, value);
  else if (path === 'scale') for (let i = 0; i < value.length; i++) value[i] *= rest[i];
  else if (!isTangent) for (let i = 0; i < value.length; i++) value[i] += rest[i];
}

function addRestPose(asset: ModelAsset, binding: Binding): Float32Array {
  const { path, interpolation, values } = binding.channel;
  const size = VALUE_SIZE[path];
  const rest = restValue(asset, binding);
  const absolute = values.slice();
  for (let at = 0; at < absolute.length; at += size) {
    addRest(absolute.subarray(at, at + size), path, rest, interpolation === 'cubic' && (at / size) % 3 !== 1);
  }
  return absolute;
}

/** Binds a clip's channels by name, in order of index, so parents come first. Of two for one thing, the later wins. */
export function bindChannels(asset: ModelAsset, { channels }: Clip): Binding[] {
  const places = new Array<Binding | undefined>(4 * Math.max(asset.bones.length, asset.morphs.length));
  for (let at = 0; at < channels.length; at++) {
    const channel = channels[at];
    const { path } = channel;
    const indices = findTargets(asset, channel);
    for (let i = 0; i < indices.length; i++)
      places[4 * indices[i] + PATH_ORDER[path]] = { path, index: indices[i], channel };
  }
  return places.filter(Boolean) as Binding[];
}

/** The same, as curves in absolute values. */
export function bindCurves(asset: ModelAsset, clip: Clip): Curve[] {
  return bindChannels(asset, clip).map((binding) => {
    const { channel, index } = binding;
    return { ...channel, index, values: clip.relative ? addRestPose(asset, binding) : channel.values };
  });
}
