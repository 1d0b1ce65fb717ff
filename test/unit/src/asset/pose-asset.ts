// Poses an asset plainly and in double precision, from a clip's own curves or from values sampled elsewhere.
import { mat4, quat, vec3 } from 'gl-matrix';
import type { Clip } from '../../../../src/asset/clip.js';
import { findBone } from '../../../../src/asset/find.js';
import type { Mesh, ModelAsset } from '../../../../src/asset/model-asset.js';
import { sampleChannel } from '../../../../src/asset/sample-channel.js';
import { bindCurves } from '../../../../src/asset/timeline/bind-curves.js';

/** Values by path and index, such as `rotation 3`. */
export type Pose = Map<string, number[]>;

export function sampleCurves(asset: ModelAsset, clip: Clip, time: number): Pose {
  const pose: Pose = new Map();
  for (const curve of bindCurves(asset, clip)) {
    const value: number[] = [];
    sampleChannel(curve, time, value);
    pose.set(`${curve.path} ${curve.index}`, value);
  }
  return pose;
}

export function boneMatrices(asset: ModelAsset, pose: Pose = new Map()): mat4[] {
  const matrices: mat4[] = [];
  asset.bones.forEach((bone, index) => {
    const value = (path: 'translation' | 'rotation' | 'scale') => pose.get(`${path} ${index}`) ?? bone[path];
    const rotation = quat.normalize([0, 0, 0, 1], value('rotation'));
    const matrix = mat4.fromRotationTranslationScale(new Array(16), rotation, value('translation'), value('scale'));
    matrices.push(bone.parent < 0 ? matrix : mat4.multiply(matrix, matrices[bone.parent], matrix));
  });
  return matrices;
}

export function bonePosition(asset: ModelAsset, pose: Pose, bone: string): number[] {
  return Array.from(boneMatrices(asset, pose)[findBone(asset, bone)]).slice(12, 15);
}

export function poseMesh(asset: ModelAsset, mesh: Mesh, pose: Pose = new Map()): number[][] {
  const matrices = boneMatrices(asset, pose);
  const palette = asset.joints.map(({ bone, inverseBind }) => {
    return inverseBind ? mat4.multiply(new Array(16), matrices[bone], inverseBind) : matrices[bone];
  });
  const points = Array.from(mesh.parts, (_, vertex) => [...mesh.positions.subarray(vertex * 3, vertex * 3 + 3)]);
  for (const { morph, vertices, positions } of mesh.morphs) {
    const weight = pose.get(`weight ${morph}`)?.[0] ?? asset.morphs[morph].weight;
    vertices.forEach((vertex, i) => {
      vec3.scaleAndAdd(points[vertex], points[vertex], positions.subarray(i * 3, i * 3 + 3), weight);
    });
  }
  return points.map((point, vertex) => {
    const sum = [0, 0, 0];
    for (let slot = vertex * mesh.influences; slot < (vertex + 1) * mesh.influences; slot++) {
      vec3.scaleAndAdd(sum, sum, vec3.transformMat4([0, 0, 0], point, palette[mesh.joints[slot]]), mesh.weights[slot]);
    }
    return sum;
  });
}

export function poseVertices(asset: ModelAsset, pose?: Pose): number[][] {
  return asset.meshes.flatMap((mesh) => poseMesh(asset, mesh, pose));
}

export function farthestApart(a: number[][], b: number[][]): number {
  if (a.length !== b.length || a.length === 0) throw new Error(`cannot compare ${a.length} points with ${b.length}`);
  return a.reduce((most, point, index) => Math.max(most, vec3.distance(point, b[index])), 0);
}

/** A quaternion from degrees about an axis. */
export function turn(axis: 'x' | 'y' | 'z', degrees: number): number[] {
  const direction = ['x', 'y', 'z'].map((each) => Number(each === axis));
  return quat.setAxisAngle([0, 0, 0, 1], direction, (degrees * Math.PI) / 180) as number[];
}
