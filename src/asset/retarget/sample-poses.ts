import type { Clip } from '../clip.js';
import { compileTimeline } from '../compile-timeline.js';
import type { Bone, ModelAsset } from '../model-asset.js';
import { sampleChannel } from '../sample-channel.js';
import type { Curve } from '../timeline/bind-curves.js';

/**
 * The times to sample a clip at: its keys, and any between them that lerp needs. A jump's time is
 * there twice. They end at the last key, so that a gap after it stays a gap.
 */
export function chooseTimes(asset: ModelAsset, clip: Clip): Float64Array {
  const { times, keyTimes } = compileTimeline(asset, clip);
  const needed = times.filter((time) => time <= keyTimes[keyTimes.length - 1]);
  const taken = new Set(needed);
  return Float64Array.from([...needed, ...keyTimes.filter((time) => !taken.has(time))]).sort();
}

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
