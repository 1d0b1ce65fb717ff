import { mat4 } from 'gl-matrix';
import type { Mesh, ModelAsset } from '../model-asset.js';
import { restMatrices } from '../rest-matrices.js';

export type MeshGeometry = Omit<Mesh, 'material'>;

/** What a model's levels are built from. Plain data, so that it can be posted to a worker. */
export interface LevelJob extends Pick<ModelAsset, 'size' | 'levelErrors'> {
  readonly meshes: readonly MeshGeometry[];
  /** For each joint, what takes a vertex to model space. */
  readonly jointMatrices: readonly Float64Array[];
}

/** A whole model, simpler. */
export interface BuiltLevel {
  /** As a fraction of the model's size. */
  readonly error: number;
  /** For each of the model's meshes. One may have no triangles. */
  readonly meshes: readonly MeshGeometry[];
}

/** The rest pose with each bone as large as a clip makes it, since a part may be tiny until it is needed. */
function growBones({ bones, clips }: ModelAsset): ModelAsset['bones'] {
  const growth = new Map<string, number>();
  for (const { target, path, values, interpolation } of clips.flatMap(({ channels }) => channels)) {
    if (path !== 'scale') continue;
    const [first, stride] = interpolation === 'cubic' ? [3, 9] : [0, 3];
    let most = growth.get(target) ?? 0;
    for (let at = first; at < values.length; at += stride) {
      most = Math.max(most, Math.min(Math.abs(values[at]), Math.abs(values[at + 1]), Math.abs(values[at + 2])));
    }
    growth.set(target, most);
  }
  return bones.map((bone) => {
    const least = growth.get(bone.name) ?? 0;
    const scale = Array.from(bone.scale, (value) => (value < 0 ? Math.min(value, -least) : Math.max(value, least)));
    return { ...bone, scale };
  });
}

export function createLevelJob(asset: ModelAsset): LevelJob {
  const bones = restMatrices(growBones(asset));
  const jointMatrices = asset.joints.map(({ bone, inverseBind }) => {
    const matrix = bones[bone].slice();
    if (inverseBind) mat4.multiply(matrix, matrix, inverseBind);
    return matrix;
  });
  // Without the materials, whose images would be copied for nothing.
  const meshes = asset.meshes.map((mesh) => ({ ...mesh, material: undefined }));
  return { size: asset.size, levelErrors: asset.levelErrors, meshes, jointMatrices };
}
