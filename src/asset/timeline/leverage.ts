import { mat3, vec3 } from 'gl-matrix';
import type { ModelAsset } from '../model-asset.js';
import type { Curve } from './bind-curves.js';
import type { Extent } from './curve-extent.js';

/** Every bone counts as carrying something this far away, as a share of the model's size: a socket may hang from it. */
const MIN_BONE_REACH = 0.25;
/** Likewise a morph target, which may turn only normals. */
const MIN_MORPH_REACH = 0.02;

const morphReachCache = new WeakMap<ModelAsset, Map<number, number>[]>();

/** For each morph target and each bone that it touches, the longest offset in that bone's space. */
function measureMorphs(asset: ModelAsset): Map<number, number>[] {
  const cached = morphReachCache.get(asset);
  if (cached) return cached;
  const reaches = asset.morphs.map(() => new Map<number, number>());
  const toBone = asset.joints.map(({ inverseBind }) => inverseBind && mat3.fromMat4(mat3.create(), inverseBind));
  const offset = vec3.create();
  for (const { morphs, influences, joints, weights } of asset.meshes) {
    for (const { morph, vertices, positions } of morphs) {
      vertices.forEach((vertex, i) => {
        for (let slot = vertex * influences; slot < (vertex + 1) * influences && weights[slot] > 0; slot++) {
          const { bone } = asset.joints[joints[slot]];
          const matrix = toBone[joints[slot]];
          vec3.set(offset, positions[i * 3], positions[i * 3 + 1], positions[i * 3 + 2]);
          if (matrix) vec3.transformMat3(offset, offset, matrix);
          reaches[morph].set(bone, Math.max(reaches[morph].get(bone) ?? 0, vec3.length(offset)));
        }
      });
    }
  }
  morphReachCache.set(asset, reaches);
  return reaches;
}

/** For each bone, the distance in its own space to the farthest vertex that is bound to it. */
function ownReaches(asset: ModelAsset, weights: readonly number[]): Float64Array {
  const reaches = new Float64Array(asset.bones.length);
  for (const { bone, bounds } of asset.joints) {
    const corner = [0, 1, 2].map((axis) => Math.max(-bounds.min[axis], bounds.max[axis]));
    reaches[bone] = Math.max(reaches[bone], Math.hypot(...corner));
  }
  // The joints' bounds allow only for weights from 0 to 1.
  measureMorphs(asset).forEach((offsets, morph) => {
    for (const [bone, length] of offsets) reaches[bone] += length * weights[morph];
  });
  return reaches;
}

/**
 * For each curve, the most that an error of 1 in its value (a radian, for a rotation) can move any vertex in model
 * space. The rest pose counts as well as the clip's extremes, since another layer may put a bone back there.
 */
export function measureLeverage(asset: ModelAsset, curves: readonly Curve[], extents: readonly Extent[]): number[] {
  const { bones, size } = asset;
  const largest = {
    translation: bones.map(({ translation }) => vec3.length(translation)),
    scale: bones.map(({ scale }) => Math.max(Math.abs(scale[0]), Math.abs(scale[1]), Math.abs(scale[2]))),
    weight: asset.morphs.map(({ weight }) => Math.abs(weight)),
  };
  curves.forEach(({ path, index }, curve) => {
    if (path !== 'rotation') largest[path][index] = Math.max(largest[path][index], extents[curve].largest);
  });
  const scales = largest.scale.map((scale) => scale || 1);

  const modelScales: number[] = [];
  for (const [bone, { parent }] of bones.entries()) modelScales.push(scales[bone] * (modelScales[parent] ?? 1));

  const reaches = ownReaches(asset, largest.weight);
  for (let bone = bones.length - 1; bone >= 0; bone--) {
    const { parent } = bones[bone];
    reaches[bone] = Math.max(reaches[bone], (MIN_BONE_REACH * size) / (modelScales[bone] || 1));
    if (parent < 0) continue;
    reaches[parent] = Math.max(reaches[parent], largest.translation[bone] + scales[bone] * reaches[bone]);
  }

  return curves.map(({ path, index }) => {
    if (path === 'weight') {
      const offsets = [...measureMorphs(asset)[index]];
      return offsets.reduce(
        (most, [bone, length]) => Math.max(most, length * modelScales[bone]),
        MIN_MORPH_REACH * size,
      );
    }
    const parentScale = modelScales[bones[index].parent] ?? 1;
    if (path === 'translation') return parentScale;
    return reaches[index] * (path === 'rotation' ? modelScales[index] : parentScale);
  });
}
