import { mat3, vec3 } from 'gl-matrix';
import type { ModelAsset } from '../model-asset.js';
import type { Curve } from './bind-curves.js';
import type { Extent } from './curve-extent.js';

/** A bone's smallest radius, as a fraction of the model's size. Even one with no vertices may hold a socket. */
const MIN_BONE_RADIUS = 0.25;
/** Likewise a morph target, which may change only normals. */
const MIN_MORPH_RADIUS = 0.02;

const morphRadiusCache = new WeakMap<ModelAsset, Map<number, number>[]>();

/** For each morph target and each bone that it touches, the longest offset in that bone's space. */
function measureMorphs(asset: ModelAsset): Map<number, number>[] {
  const cached = morphRadiusCache.get(asset);
  if (cached) return cached;
  const radii = asset.morphs.map(() => new Map<number, number>());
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
          radii[morph].set(bone, Math.max(radii[morph].get(bone) ?? 0, vec3.length(offset)));
        }
      });
    }
  }
  morphRadiusCache.set(asset, radii);
  return radii;
}

/** For each bone, the distance in its own space to the farthest vertex that is bound to it. */
function ownRadii(asset: ModelAsset, weights: readonly number[]): Float64Array {
  const radii = new Float64Array(asset.bones.length);
  for (const { bone, bounds } of asset.joints) {
    const corner = [0, 1, 2].map((axis) => Math.max(-bounds.min[axis], bounds.max[axis]));
    radii[bone] = Math.max(radii[bone], Math.hypot(...corner));
  }
  // The joints' bounds allow only for weights from 0 to 1.
  measureMorphs(asset).forEach((offsets, morph) => {
    for (const [bone, length] of offsets) radii[bone] += length * weights[morph];
  });
  return radii;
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

  const radii = ownRadii(asset, largest.weight);
  for (let bone = bones.length - 1; bone >= 0; bone--) {
    const { parent } = bones[bone];
    radii[bone] = Math.max(radii[bone], (MIN_BONE_RADIUS * size) / (modelScales[bone] || 1));
    if (parent < 0) continue;
    radii[parent] = Math.max(radii[parent], largest.translation[bone] + scales[bone] * radii[bone]);
  }

  return curves.map(({ path, index }) => {
    if (path === 'weight') {
      const offsets = [...measureMorphs(asset)[index]];
      return offsets.reduce(
        (most, [bone, length]) => Math.max(most, length * modelScales[bone]),
        MIN_MORPH_RADIUS * size,
      );
    }
    const parentScale = modelScales[bones[index].parent] ?? 1;
    if (path === 'translation') return parentScale;
    return radii[index] * (path === 'rotation' ? modelScales[index] : parentScale);
  });
}
