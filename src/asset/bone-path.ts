import { mat3, mat4, quat, vec3 } from 'gl-matrix';
import { type ChannelPath, VALUE_SIZE } from './clip.js';
import type { ModelAsset } from './model-asset.js';
import type { Timeline } from './timeline.js';

/** Where a bone is at one key of a timeline. */
export interface BoneKey {
  /** In model space. */
  readonly position: vec3;
  /** Radians about Y since the first key, not wrapped. */
  readonly yaw: number;
  readonly parentMatrix: mat4;
  readonly localRotation: quat;
}

/** A rotation this close to upside down has no reliable yaw. */
const MIN_UPRIGHT = 0.2;

function unscaledBasis(matrix: mat4): mat3 {
  const [x, y, z] = Array.from(mat4.getScaling([0, 0, 0], matrix), (scale) => 1 / (scale || 1));
  return mat3.fromMat4(mat3.create(), mat4.scale(mat4.create(), matrix, [x, y, z]));
}

/** Follows a bone through every key of a timeline. */
export function traceBone(asset: ModelAsset, timeline: Timeline, bone: number): BoneKey[] {
  const chain: number[] = [];
  for (let link = bone; link >= 0; link = asset.bones[link].parent) chain.unshift(link);
  const channels = new Map(timeline.channels.map(({ path, index, values }) => [`${path} ${index}`, values]));
  const valueAt = (link: number, path: Exclude<ChannelPath, 'weight'>, key: number): Float32Array => {
    const values = channels.get(`${path} ${link}`) ?? Float32Array.from(asset.bones[link][path]);
    const size = VALUE_SIZE[path];
    return values.length > size ? values.subarray(key * size, (key + 1) * size) : values;
  };

  let fromStart: mat3 | undefined;
  let yaw = 0;
  return Array.from(timeline.times, (_, key) => {
    const matrix = mat4.create();
    const parentMatrix = mat4.create();
    for (const link of chain) {
      mat4.copy(parentMatrix, matrix);
      const [rotation, translation] = [valueAt(link, 'rotation', key), valueAt(link, 'translation', key)];
      mat4.fromRotationTranslationScale(matrix, rotation, translation, valueAt(link, 'scale', key));
      mat4.multiply(matrix, parentMatrix, matrix);
    }
    const basis = unscaledBasis(matrix);
    fromStart ??= mat3.transpose(mat3.create(), basis);
    const [, y, , w] = quat.fromMat3(quat.create(), mat3.multiply(basis, basis, fromStart));
    if (key > 0 && Math.hypot(y, w) > MIN_UPRIGHT) {
      const heading = 2 * Math.atan2(y, w);
      yaw = heading + Math.round((yaw - heading) / (2 * Math.PI)) * 2 * Math.PI;
    }
    const position = mat4.getTranslation(vec3.create(), matrix);
    return { position, yaw, parentMatrix, localRotation: valueAt(bone, 'rotation', key) };
  });
}
