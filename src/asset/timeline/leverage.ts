import { mat3, vec3 } from 'gl-matrix';
import type { ModelAsset } from '../model-asset.js';
import type { Target } from './bind-curves.js';

/** A bone's smallest radius, as a fraction of the model's size. Even one with no vertices may hold a socket. */
const MIN_BONE_RADIUS = 0.25;
/** Likewise a morph target, which may change only normals. */
const MIN_MORPH_RADIUS = 0.02;

/** A curve, by the longest translation, or the largest scale or weight of either sign, that it reaches. */
export interface Reach extends Target {
  readonly largest: number;
}

/** A model's rest pose, as far as leverage goes. */
interface RestSizes {
  readonly translation: Float64Array;
  readonly scale: Float64Array;
  readonly weight: Float64Array;
  /** For each bone, the distance in its own space to the farthest vertex that is bound to it. */
  readonly radii: Float64Array;
  readonly morphRadii: readonly Map<number, number>[];
}

const restSizes = new WeakMap<ModelAsset, RestSizes>();

/** What one value, which starts at `at`, counts for in a `Reach`. */
export function largestOf(path: Target['path'], values: ArrayLike<number>, at: number): number {
  if (path === 'rotation') return 1;
  if (path === 'weight') return Math.abs(values[at]);
  if (path === 'translation') return Math.sqrt(values[at] ** 2 + values[at + 1] ** 2 + values[at + 2] ** 2);
  return Math.max(Math.abs(values[at]), Math.abs(values[at + 1]), Math.abs(values[at + 2]));
}

/** For each morph target and each bone that it touches, the longest offset in that bone's space. */
function measureMorphs(asset: ModelAsset): Map<number, number>[] {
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
  return radii;
}

function measureRest(asset: ModelAsset): RestSizes {
  const { bones, joints, morphs } = asset;
  const radii = new Float64Array(bones.length);
  for (const { bone, bounds } of joints) {
    const corner = [0, 1, 2].map((axis) => Math.max(-bounds.min[axis], bounds.max[axis]));
    radii[bone] = Math.max(radii[bone], Math.hypot(...corner));
  }
  const sizes = {
    translation: Float64Array.from(bones, ({ translation }) => largestOf('translation', translation, 0)),
    scale: Float64Array.from(bones, ({ scale }) => largestOf('scale', scale, 0)),
    weight: Float64Array.from(morphs, ({ weight }) => Math.abs(weight)),
    radii,
    morphRadii: measureMorphs(asset),
  };
  restSizes.set(asset, sizes);
  return sizes;
}

/**
 * For each curve, the most that an error of 1 in its value (a radian, for a rotation) can move any vertex in model
 * space. The rest pose counts as well as the clip's extremes, since another layer may put a bone back there.
 */
export function measureLeverage(asset: ModelAsset, curves: readonly Reach[]): Float64Array {
  const { bones, size } = asset;
  const rest = restSizes.get(asset) ?? measureRest(asset);
  const largest = { translation: rest.translation.slice(), scale: rest.scale.slice(), weight: rest.weight.slice() };
  for (let curve = 0; curve < curves.length; curve++) {
    const { path, index, largest: own } = curves[curve];
    if (path !== 'rotation' && own > largest[path][index]) largest[path][index] = own;
  }

  const modelScales = new Float64Array(bones.length);
  for (let bone = 0; bone < bones.length; bone++) {
    const { parent } = bones[bone];
    modelScales[bone] = (largest.scale[bone] ||= 1) * (parent < 0 ? 1 : modelScales[parent]);
  }

  const radii = rest.radii.slice();
  const morphLeverages = rest.morphRadii.map((offsets, morph) => {
    let most = MIN_MORPH_RADIUS * size;
    for (const [bone, length] of offsets) {
      // The joints' bounds allow only for weights from 0 to 1.
      radii[bone] += length * largest.weight[morph];
      most = Math.max(most, length * modelScales[bone]);
    }
    return most;
  });
  for (let bone = bones.length - 1; bone >= 0; bone--) {
    const { parent } = bones[bone];
    radii[bone] = Math.max(radii[bone], (MIN_BONE_RADIUS * size) / (modelScales[bone] || 1));
    if (parent < 0) continue;
    radii[parent] = Math.max(radii[parent], largest.translation[bone] + largest.scale[bone] * radii[bone]);
  }

  const leverages = new Float64Array(curves.length);
  for (let curve = 0; curve < curves.length; curve++) {
    const { path, index } = curves[curve];
    const parent = path === 'weight' ? -1 : bones[index].parent;
    const parentScale = parent < 0 ? 1 : modelScales[parent];
    if (path === 'weight') leverages[curve] = morphLeverages[index];
    else if (path === 'translation') leverages[curve] = parentScale;
    else leverages[curve] = radii[index] * (path === 'rotation' ? modelScales[index] : parentScale);
  }
  return leverages;
}
