import { quat, vec3, vec4 } from 'gl-matrix';
import { findTargets } from '../../asset/find.js';
import type { Bone, ModelAsset } from '../../asset/model-asset.js';
import { sampleChannel } from '../../asset/sample-channel.js';

const POSES = 8;
const CHANNELS_PER_STEP = 16;
const GOLDEN_RATIO = 0.618;

/**
 * The bones with their mean rotation over a few moments of the model's clips. A splat that spans several joints is
 * right only near the pose that it is fitted in, and a rest pose often has its arms spread.
 */
export function* findMeanPose(asset: ModelAsset): Generator<void, Bone[]> {
  const clips = asset.clips.filter(({ relative }) => !relative);
  const sums = asset.bones.map(() => vec4.create());
  const rotation = [0, 0, 0, 1];
  for (let pose = 0; pose < POSES && clips.length > 0; pose++) {
    const { channels, duration } = clips[Math.floor(((pose + 0.5) / POSES) * clips.length)];
    for (const [index, channel] of channels.entries()) {
      if (index % CHANNELS_PER_STEP === 0) yield;
      if (channel.path !== 'rotation') continue;
      sampleChannel(channel, duration * ((pose * GOLDEN_RATIO) % 1), rotation);
      for (const bone of findTargets(asset, channel)) {
        vec4.scaleAndAdd(sums[bone], sums[bone], rotation, vec4.dot(sums[bone], rotation) < 0 ? -1 : 1);
      }
    }
  }
  return asset.bones.map((bone, index) => {
    return vec4.length(sums[index]) > 0 ? { ...bone, rotation: quat.normalize(sums[index], sums[index]) } : bone;
  });
}

/** A bone of a skeleton whose limbs are spread. */
export interface SpreadBone {
  readonly position: vec3;
  /** The unit vector in which its limb runs, or 0. */
  readonly direction: vec3;
}

/**
 * Lays each limb out straight, away from the others that start at the same bone. Legs that stand side by side are then
 * as far apart as they can get in motion. `origins` are the bones' places in model space.
 */
export function* spreadLimbs(bones: readonly Bone[], origins: readonly vec3[]): Generator<void, SpreadBone[]> {
  const childSums = bones.map(() => ({ sum: vec3.create(), count: 0 }));
  bones.forEach(({ parent }, bone) => {
    if (parent < 0) return;
    vec3.add(childSums[parent].sum, childSums[parent].sum, origins[bone]);
    childSums[parent].count++;
  });
  const spread: SpreadBone[] = [];
  for (const [bone, { parent }] of bones.entries()) {
    yield;
    if (parent < 0) {
      spread.push({ position: origins[bone], direction: vec3.create() });
      continue;
    }
    const { sum, count } = childSums[parent];
    const away = vec3.scaleAndAdd(vec3.create(), origins[bone], sum, -1 / count);
    if (count === 1) vec3.copy(away, spread[parent].direction);
    if (vec3.length(away) === 0) vec3.subtract(away, origins[bone], origins[parent]);
    const direction = vec3.normalize(away, away);
    const length = vec3.distance(origins[bone], origins[parent]);
    spread.push({ position: vec3.scaleAndAdd(vec3.create(), spread[parent].position, direction, length), direction });
  }
  return spread;
}
