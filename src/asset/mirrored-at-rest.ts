// The compiler reverses the winding of triangles that are mirrored in the rest pose, so that their fronts stay
// counter-clockwise. Drawing and picking therefore flip a triangle only when its pose differs from rest in this respect.
import { mat4, type ReadonlyMat4 } from 'gl-matrix';
import type { ModelAsset } from './model-asset.js';
import { restMatrices } from './rest-matrices.js';

const cache = new WeakMap<ModelAsset, readonly boolean[]>();

/** Whether a joint mirrors its vertices at rest. `boneMatrix` is its bone's rest matrix in model space. */
export function isMirroredAtRest(boneMatrix: ReadonlyMat4, inverseBind: ReadonlyMat4 | undefined): boolean {
  return mat4.determinant(boneMatrix) * (inverseBind ? mat4.determinant(inverseBind) : 1) < 0;
}

/** `isMirroredAtRest` for each of a model's joints. Computed once per model. */
export function jointsMirroredAtRest(asset: ModelAsset): readonly boolean[] {
  let mirrored = cache.get(asset);
  if (!mirrored) {
    const matrices = restMatrices(asset.bones);
    mirrored = asset.joints.map(({ bone, inverseBind }) => isMirroredAtRest(matrices[bone], inverseBind));
    cache.set(asset, mirrored);
  }
  return mirrored;
}
