import { type Channel, VALUE_SIZE } from '../clip.js';
import type { Bone } from '../model-asset.js';
import { dotAt, sampleChannel } from '../sample-channel.js';
import type { Curve } from './bind-curves.js';
import { ErrorSum } from './error-sum.js';

/** The most that a bone may rotate between neighbouring times: 20°, less a margin for rounding. */
export const MAX_ANGLE = (19.99 * Math.PI) / 180;
/** Over a small angle, normalised lerp differs from slerp by at most this times the angle cubed. */
export const NLERP_ERROR = 0.0042;
/** Differences this small, relative to a value, are lost in 32-bit numbers: more keys would not mend them. */
const ROUNDING = 2 ** -22;

/** A curve that is not constant. */
export interface Lane {
  readonly curve: Curve;
  /** How far an error of 1 can move a vertex. */
  readonly leverage: number;
  /** Where its value lies in a row. */
  readonly offset: number;
  readonly size: number;
  readonly isRotation: boolean;
  /** What it follows after the clip's last key. */
  readonly tail: Channel;
}

/** The value of every lane at one time. */
export interface Knot {
  readonly time: number;
  readonly row: Float32Array;
  /** How far lerp from the knot before strays from the source. */
  error: number;
}

/** A linear blend from the value at the last key back to the value at 0. */
function returnToStart(curve: Curve, lastKey: number, end: number): Channel {
  if (end <= lastKey || curve.interpolation === 'step') return curve;
  const size = VALUE_SIZE[curve.path];
  const values = new Float32Array(2 * size);
  sampleChannel(curve, lastKey, values);
  sampleChannel(curve, 0, values, size);
  return { ...curve, interpolation: 'linear', times: Float64Array.of(lastKey, end), values };
}

/** The curves of a clip that change, sampled side by side into rows. */
export class MovingCurves {
  readonly lanes: Lane[] = [];
  readonly sum: ErrorSum;
  readonly width: number = 0;

  constructor(
    bones: readonly Bone[],
    moving: readonly { curve: Curve; leverage: number }[],
    readonly lastKey: number,
    readonly end: number,
  ) {
    for (const { curve, leverage } of moving) {
      const size = VALUE_SIZE[curve.path];
      const tail = returnToStart(curve, lastKey, end);
      this.lanes.push({ curve, leverage, offset: this.width, size, isRotation: curve.path === 'rotation', tail });
      this.width += size;
    }
    const curves = moving.map(({ curve }) => curve);
    this.sum = new ErrorSum(bones, curves);
  }

  sampleLane(lane: Lane, time: number, row: Float32Array, justBefore = false): void {
    sampleChannel(time > this.lastKey ? lane.tail : lane.curve, time, row, lane.offset, justBefore);
  }

  knotAt(time: number, justBefore = false): Knot {
    const row = new Float32Array(this.width);
    for (const lane of this.lanes) this.sampleLane(lane, time, row, justBefore);
    return { time, row, error: 0 };
  }
}

/** The angle between a lane's rotations in two rows: the short way, or the way their signs say if `signed`. */
export function angleBetween({ offset }: Lane, from: Float32Array, to: Float32Array, signed: boolean): number {
  const cosine = dotAt(from, offset, to, offset);
  return 2 * Math.acos(Math.max(-1, Math.min(1, signed ? cosine : Math.abs(cosine))));
}

/** How far a lane's lerp between two rows is from its value in `actual`; for a rotation, in radians. */
export function lerpError(
  lane: Lane,
  from: Float32Array,
  to: Float32Array,
  fraction: number,
  actual: Float32Array,
): number {
  const { offset, size, isRotation } = lane;
  let scale = 1;
  if (isRotation) {
    const cosine = dotAt(from, offset, to, offset);
    scale = 1 / Math.sqrt(1 - 2 * fraction * (1 - fraction) * (1 - cosine));
  }
  let squaredError = 0;
  let magnitude = 0;
  for (let at = offset; at < offset + size; at++) {
    squaredError += ((from[at] + (to[at] - from[at]) * fraction) * scale - actual[at]) ** 2;
    magnitude = Math.max(magnitude, Math.abs(from[at]), Math.abs(to[at]));
  }
  return Math.max(0, Math.sqrt(squaredError) - ROUNDING * magnitude) * (isRotation ? 2 : 1);
}
