import { mat3, mat4, quat, vec3 } from 'gl-matrix';
import { type BoneKey, traceBone } from './bone-path.js';
import { VALUE_SIZE } from './clip.js';
import type { ModelAsset } from './model-asset.js';
import type { Timeline } from './timeline.js';

export const MotionAxis = { x: 1, y: 2, z: 4, turn: 8 } as const;

/** Which of a clip's movement is root motion. */
export interface MotionSource {
  /** -1 stands for whichever bone carries each clip's motion. */
  readonly bone: number;
  /** A sum of `MotionAxis` values. */
  readonly axes: number;
}

export const MOTION_STRIDE = 4;

/** The displacement of the model's origin at each time: x, y, z and its yaw, all 0 at the start. */
export interface MotionCurve {
  /** The bone that it was taken from. */
  readonly bone: number;
  readonly turns: boolean;
  readonly times: Float64Array;
  readonly values: Float64Array;
}

// Smaller movements stay in the pose. Distances are fractions of the model's size.
const MIN_TRAVEL = 0.01;
const MIN_EXCURSION = 0.15;
const MIN_YAW = 0.02;
const MIN_SWING = 0.5;

/** The animated bones that carry most of the model with them, topmost first. */
function trunkBones({ bones, joints }: ModelAsset, { channels }: Timeline): number[] {
  const carried = bones.map(() => (joints.length > 0 ? 0 : 1) as number);
  for (const { bone } of joints) carried[bone]++;
  const total = joints.length || bones.length;
  for (let bone = bones.length - 1; bone >= 0; bone--) {
    if (bones[bone].parent >= 0) carried[bones[bone].parent] += carried[bone];
  }
  const movers = channels.filter(({ path, index, values }) => {
    if (values.length === VALUE_SIZE[path]) return false;
    // A bone that only rotates must carry more of the model, or a tank's turret would be taken for its root.
    return path === 'translation' ? carried[index] * 2 >= total : path === 'rotation' && carried[index] * 2 > total;
  });
  return [...new Set(movers.map(({ index }) => index))].sort((a, b) => a - b);
}

function findCarrier(asset: ModelAsset, timeline: Timeline, axes: number, lastKey: number): number | undefined {
  const paths = trunkBones(asset, timeline).map((bone) => ({ bone, keys: traceBone(asset, timeline, bone) }));
  const travel = (from: BoneKey, to: BoneKey): number =>
    vec3.distance(onAxes(from.position, axes), onAxes(to.position, axes)) / asset.size;
  const travels = ({ keys }: { keys: BoneKey[] }): boolean =>
    travel(keys[0], keys[lastKey]) > MIN_TRAVEL || keys.some((key) => travel(keys[0], key) > MIN_EXCURSION);
  return (paths.find(travels) ?? paths.find(({ keys }) => Math.abs(keys[lastKey].yaw) > MIN_YAW))?.bone;
}

function onAxes([x, y, z]: vec3, axes: number): vec3 {
  return [axes & MotionAxis.x ? x : 0, axes & MotionAxis.y ? y : 0, axes & MotionAxis.z ? z : 0];
}

/** The bone's local translation and rotation at a key, with the origin's displacement and yaw taken out. */
function holdInPlace(key: BoneKey, origin: vec3, yaw: number): [vec3, quat] {
  const toParent = mat4.invert(mat4.create(), key.parentMatrix) ?? mat4.create();
  const position = vec3.subtract(vec3.create(), key.position, origin);
  vec3.transformMat4(position, vec3.rotateY(position, position, [0, 0, 0], -yaw), toParent);

  const up = vec3.transformMat3(vec3.create(), [0, 1, 0], mat3.fromMat4(mat3.create(), toParent));
  const angle = mat4.determinant(toParent) < 0 ? yaw : -yaw;
  const rotation = quat.setAxisAngle(quat.create(), vec3.normalize(up, up), angle);
  return [position, quat.multiply(rotation, rotation, key.localRotation)];
}

/**
 * Splits a timeline into one that plays in place and the motion that was taken out, or returns nothing if no bone
 * carries any. Past the last key, the motion rests while the pose blends back to the start.
 */
export function extractRootMotion(
  asset: ModelAsset,
  timeline: Timeline,
  { bone: chosen, axes }: MotionSource,
): { timeline: Timeline; motion: MotionCurve } | undefined {
  const { times, keyTimes } = timeline;
  const lastKeyTime = keyTimes.at(-1) ?? 0;
  const lastKey = times.findLastIndex((time) => time <= lastKeyTime);
  const bone = chosen >= 0 ? chosen : findCarrier(asset, timeline, axes, lastKey);
  if (bone === undefined || lastKey < 1) return undefined;

  const keys = traceBone(asset, timeline, bone);
  const start = keys[0].position;
  // Yaw that only oscillates stays in the pose, or the entity's heading would wobble and drift at each change of clip.
  const isTurning = Math.abs(keys[lastKey].yaw) > MIN_YAW || keys.some(({ yaw }) => Math.abs(yaw) > MIN_SWING);
  const turns = (axes & MotionAxis.turn) !== 0 && isTurning;
  const values = new Float64Array(times.length * MOTION_STRIDE);
  const held: [vec3, quat][] = [];
  times.forEach((time, index) => {
    const key = keys[Math.min(index, lastKey)];
    const yaw = turns ? key.yaw : 0;
    // Move the origin so that the bone stays above its starting point in model space.
    const origin = onAxes(vec3.subtract([0, 0, 0], key.position, vec3.rotateY([0, 0, 0], start, [0, 0, 0], yaw)), axes);
    values.set([...origin, yaw], index * MOTION_STRIDE);

    const [translation, rotation] = holdInPlace(key, origin, yaw);
    if (index > lastKey) {
      const fraction = (time - times[lastKey]) / (times[times.length - 1] - times[lastKey]);
      vec3.lerp(translation, translation, held[0][0], fraction);
      quat.slerp(rotation, rotation, held[0][1], fraction);
    }
    if (index > 0 && quat.dot(rotation, held[index - 1][1]) < 0) quat.scale(rotation, rotation, -1);
    held.push([translation, rotation]);
  });
  if (values.every((value) => value === 0)) return undefined;

  const replaced = (['translation', 'rotation'] as const).map((path, part) => ({
    path,
    index: bone,
    values: Float32Array.from(held.flatMap((transform) => [...transform[part]])),
  }));
  const kept = timeline.channels.filter(({ path, index }) => index !== bone || path === 'scale' || path === 'weight');
  return { timeline: { ...timeline, channels: [...kept, ...replaced] }, motion: { bone, turns, times, values } };
}
