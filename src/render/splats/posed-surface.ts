import { mat4, vec3, type ReadonlyMat4, type ReadonlyVec3 } from 'gl-matrix';
import type { ShownParts } from '../../asset/detail-level.js';
import type { Mesh, ModelAsset } from '../../asset/model-asset.js';
import { restMatrices } from '../../asset/rest-matrices.js';
import { findMeanPose, spreadLimbs } from './mean-pose.js';

/** A model in the pose that its splats are fitted in. */
export interface PosedSurface {
  readonly asset: ModelAsset;
  /** Absent if any may be shown. */
  readonly shownParts: ShownParts | undefined;
  /** Each joint's matrix from the space of its vertices to model space. */
  readonly palette: readonly ReadonlyMat4[];
  /** For each joint, the middle of what it moves if the skeleton's limbs are spread. */
  readonly spreadCentres: readonly ReadonlyVec3[];
  /** By mesh, in model space. */
  readonly positions: readonly Float32Array[];
}

const VERTICES_PER_STEP = 64;

function skinVertex(out: Float32Array, mesh: Mesh, vertex: number, palette: readonly ReadonlyMat4[]): void {
  const { positions, joints, weights, influences } = mesh;
  const at = vertex * 3;
  for (let i = vertex * influences; i < (vertex + 1) * influences && weights[i] > 0; i++) {
    const m = palette[joints[i]];
    for (let axis = 0; axis < 3; axis++) {
      const rotated = m[axis] * positions[at] + m[4 + axis] * positions[at + 1] + m[8 + axis] * positions[at + 2];
      out[at + axis] += (rotated + m[12 + axis]) * weights[i];
    }
  }
}

/** Skins a model in its mean pose, in short steps. */
export function* poseSurface(asset: ModelAsset, shownParts: ShownParts | undefined): Generator<void, PosedSurface> {
  const bones = yield* findMeanPose(asset);
  yield;
  const matrices = restMatrices(bones);
  yield;
  const origins = matrices.map((matrix) => mat4.getTranslation(vec3.create(), matrix));
  const spread = yield* spreadLimbs(asset.bones, origins);
  const palette: ReadonlyMat4[] = [];
  const spreadCentres: vec3[] = [];
  for (const { bone, inverseBind, bounds } of asset.joints) {
    yield;
    palette.push(inverseBind ? mat4.multiply(new Float64Array(16), matrices[bone], inverseBind) : matrices[bone]);
    const middle = vec3.lerp(vec3.create(), bounds.min, bounds.max, 0.5);
    const length = vec3.distance(vec3.transformMat4(middle, middle, matrices[bone]), origins[bone]);
    spreadCentres.push(vec3.scaleAndAdd(middle, spread[bone].position, spread[bone].direction, length));
  }
  const positions: Float32Array[] = [];
  for (const mesh of asset.meshes) {
    const skinned = new Float32Array(mesh.positions.length);
    for (let vertex = 0; vertex < skinned.length / 3; vertex++) {
      if (vertex % VERTICES_PER_STEP === 0) yield;
      skinVertex(skinned, mesh, vertex, palette);
    }
    positions.push(skinned);
  }
  return { asset, shownParts, palette, spreadCentres, positions };
}
