import type { Bone } from '../model-asset.js';
import { sampleChannel } from '../sample-channel.js';
import type { Curve } from '../timeline/bind-curves.js';

/** The bones with the local transforms that the curves give them at one of the times. */
export function samplePose(bones: readonly Bone[], curves: readonly Curve[], times: Float64Array, key: number): Bone[] {
  const posed = [...bones];
  for (const curve of curves) {
    const value: number[] = [];
    sampleChannel(curve, times[key], value, 0, times[key] === times[key + 1]);
    posed[curve.index] = { ...posed[curve.index], [curve.path]: value };
  }
  return posed;
}
