/** What a channel drives: one part of a bone's local transform, or the weight of a morph target. */
export type ChannelPath = 'translation' | 'rotation' | 'scale' | 'weight';

export type Interpolation = 'linear' | 'step' | 'cubic';

/** How many numbers one value of each path has. */
export const VALUE_SIZE: Readonly<Record<ChannelPath, number>> = { translation: 3, rotation: 4, scale: 3, weight: 1 };

/** One curve, as its author keyed it. It holds its first value before its first key and its last after its last. */
export interface Channel {
  /** The name of a bone or, for `'weight'`, of a morph target. */
  readonly target: string;
  /** Tells targets of one name apart. Ignored unless the model's target at this index has that name. */
  readonly index?: number;
  readonly path: ChannelPath;
  readonly interpolation: Interpolation;
  /** Seconds, never decreasing. At least one. */
  readonly times: Float32Array | Float64Array;
  /** One value a key; for `'cubic'`, glTF's in-tangent, value and out-tangent. */
  readonly values: Float32Array;
}

/** A named moment of a clip, reported as an event when playback crosses it. */
export interface Marker {
  readonly name: string;
  /** Seconds, from 0 to the clip's duration. */
  readonly time: number;
}

/** Immutable keyframes. A clip plays on any model that has the bones it names. */
export interface Clip {
  readonly name: string;
  /** Seconds. 0 is a pose. A loop that lasts past the last key blends back to the first across the gap. */
  readonly duration: number;
  /** Frames a second, for ranges given in frames. */
  readonly frameRate: number;
  /** In order of time. */
  readonly markers: readonly Marker[];
  /** Whether values are offsets from the rest pose: added translation and weight, local rotation, multiplied scale. */
  readonly relative: boolean;
  readonly channels: readonly Channel[];
}
