import type { Skin } from '@gltf-transform/core';
import { mat4 } from 'gl-matrix';
import { quote } from '../../../check/errors.js';
import type { Output } from '../output.js';
import type { Bone, Rig } from '../scene/build-rig.js';
import { deformersOf, type FbxObject } from '../scene/fbx-object.js';
import { child, numbersOf, textOf } from '../syntax/record.js';
import type { BindPoses } from './bind-poses.js';
import { type Cluster, collectInfluences, type Influences } from './influences.js';
import { newMatrix } from './placement.js';
import type { Polygons } from './read-polygons.js';

export interface Joint {
  readonly bone: Bone;
  readonly inverseBind: mat4;
}

export interface Skinning {
  readonly skin: Skin;
  readonly joints: readonly Joint[];
  readonly influences: Influences;
}

/** What the clusters of any skin refer to. */
export interface Skeletons {
  readonly carriers: Rig['carriers'];
  readonly bindPoses: BindPoses;
}

/** A `Blend` skin blends in dual quaternion skinning by a factor for each vertex, which is often 0. */
function usesDualQuaternions({ record }: FbxObject): boolean {
  const method = textOf(child(record, 'SkinningType'));
  if (method !== 'Blend') return method === 'DualQuaternion';
  return numbersOf(child(record, 'BlendWeights')).some((blendFactor) => blendFactor > 0);
}

/** The joints of one skin. glTF lists a node only once, so a bone with a second bind matrix gets a helper. */
class JointList {
  readonly joints: Joint[] = [];
  private readonly indices = new Map<Bone, number>();

  constructor(private readonly output: Output) {}

  indexOf(bone: Bone, inverseBind: mat4): number {
    const known = this.indices.get(bone);
    if (known === undefined) {
      this.indices.set(bone, this.joints.length);
      return this.joints.push({ bone, inverseBind }) - 1;
    }
    if (mat4.equals(this.joints[known].inverseBind, inverseBind)) return known;
    const node = this.output.document.createNode(`${bone.node.getName()}_bind`);
    bone.node.addChild(node);
    return this.joints.push({ bone: { ...bone, node, parent: bone }, inverseBind }) - 1;
  }
}

function readClusters(
  output: Output,
  { carriers, bindPoses }: Skeletons,
  deformer: FbxObject,
  holder: Bone,
  list: JointList,
): Cluster[] {
  const { file } = output;
  if (usesDualQuaternions(deformer)) {
    file.warn(
      'unsupported-skinning',
      `The dual quaternion skin of ${quote(holder.node.getName())} is blended linearly.`,
    );
  }
  return deformersOf('Cluster', deformer).flatMap((cluster) => {
    const points = file.finiteNumbers(child(cluster.record, 'Indexes'));
    const weights = file.finiteNumbers(child(cluster.record, 'Weights'));
    if (points.length === 0 || weights.length === 0) return [];
    if (points.length !== weights.length) {
      const sizes = `${points.length} vertices, but ${weights.length} weights`;
      throw file.error(cluster.record, `cluster ${quote(cluster.name)} has ${sizes}.`);
    }
    const [model] = cluster.attached('Model');
    const bone = carriers.get(model);
    if (bone)
      return { joint: list.indexOf(bone, bindPoses.inverseBind(cluster, model, bone, holder)), points, weights };
    file.warn(
      'unknown-bone',
      `Mesh ${quote(holder.node.getName())} has weights for a bone that the file lacks, which are skipped.`,
    );
    return [];
  });
}

/** @param holder The bone of `model`, the node that shows the mesh, which vertices without a weight follow. */
export function readSkin(
  output: Output,
  skeletons: Skeletons,
  model: FbxObject,
  geometry: FbxObject,
  holder: Bone,
  polygons: Polygons,
): Skinning | undefined {
  const list = new JointList(output);
  // FBX 6 connects a skin to the node, even where the geometry is an object of its own.
  const skins = deformersOf('Skin', geometry, model).map((skin) => readClusters(output, skeletons, skin, holder, list));
  if (list.joints.length === 0) return undefined;
  const influences = collectInfluences(skins, polygons.points.length / 3, (bytes) =>
    output.file.reserve(geometry.record, bytes),
  );

  let unweighted = 0;
  let ownJoint: number | undefined;
  for (const point of polygons.corners) {
    if (influences.weights[point * influences.size] > 0) continue;
    influences.joints[point * influences.size] = ownJoint ??= list.indexOf(holder, newMatrix());
    influences.weights[point * influences.size] = 1;
    unweighted++;
  }
  const name = holder.node.getName();
  if (unweighted > 0) {
    const message = `${quote(name)} has no skin weight on ${unweighted} of its vertices. They move with its own node.`;
    output.file.warn('unweighted-vertices', message);
  }

  const { joints } = list;
  const skin = output.document.createSkin(name);
  const inverseBinds = new Float32Array(joints.length * 16);
  joints.forEach(({ bone, inverseBind }, joint) => {
    skin.addJoint(bone.node);
    inverseBinds.set(inverseBind, joint * 16);
  });
  skin.setInverseBindMatrices(output.accessor('MAT4', inverseBinds, geometry.record));
  return { skin, joints, influences };
}
