import type { Mesh } from '@gltf-transform/core';
import { mat4, vec3 } from 'gl-matrix';
import { quote } from '../../../check/errors.js';
import { atRest } from '../animation/signal.js';
import type { Output } from '../output.js';
import type { Bone, Rig } from '../scene/build-rig.js';
import type { FbxObject } from '../scene/fbx-object.js';
import type { Objects } from '../scene/read-objects.js';
import { child } from '../syntax/record.js';
import { BindPoses } from './bind-poses.js';
import { MeshBuilder } from './build-mesh.js';
import { Surfaces } from './materials.js';
import { newMatrix, readPlacement } from './placement.js';
import { type MorphChannel, morphWeights, readMorphs } from './read-morphs.js';
import { type Polygons, readPolygons } from './read-polygons.js';
import { readSkin, type Skeletons, type Skinning } from './read-skin.js';

/** A mesh on its node. */
export interface PlacedMesh {
  readonly model: FbxObject;
  readonly bone: Bone;
  readonly morphs: readonly MorphChannel[];
  /** The corners of a box around it, in the world at rest. */
  readonly extent: readonly vec3[];
}

/** What all the nodes that show one geometry have in common. */
interface Shared {
  /** The first of them. A skin is bound to where that node has the geometry. */
  readonly model: FbxObject;
  readonly polygons: Polygons;
  readonly box: readonly vec3[];
  readonly skinning?: Skinning;
  /** By what is baked into them. */
  readonly meshes: Map<string, Mesh>;
}

const CURVED_SURFACE = /^(Nurbs?|Patch|(Trim)?NurbsSurface)$/;

/** FBX 6 keeps a geometry inside its node. */
function findGeometry(model: FbxObject): FbxObject | undefined {
  return child(model.record, 'PolygonVertexIndex') ? model : model.attached('Geometry', 'Mesh').at(-1);
}

function boxAround(points: ArrayLike<number>): vec3[] {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (let at = 0; at < points.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      if (points[at + axis] < low[axis]) low[axis] = points[at + axis];
      if (points[at + axis] > high[axis]) high[axis] = points[at + axis];
    }
  }
  return Array.from({ length: 8 }, (_, corner) =>
    low.map((least, axis) => (corner & (1 << axis) ? high[axis] : least)),
  );
}

function readShared(
  output: Output,
  skeletons: Skeletons,
  model: FbxObject,
  geometry: FbxObject,
  bone: Bone,
): Shared | undefined {
  const polygons = readPolygons(geometry);
  if (!polygons.starts.some((start, polygon, starts) => starts[polygon + 1] - start >= 3)) return undefined;
  const skinning = readSkin(output, skeletons, model, geometry, bone, polygons);
  return { model, polygons, box: boxAround(polygons.points), skinning, meshes: new Map() };
}

function placeMesh(
  output: Output,
  surfaces: Surfaces,
  model: FbxObject,
  geometry: FbxObject,
  bone: Bone,
  shared: Shared,
): PlacedMesh {
  const { polygons, skinning, meshes, box } = shared;
  const placement = readPlacement(skinning ? shared.model : model, output.space);
  // An instance inherits the first node's materials, except those that it replaces.
  const own = model.attached('Material');
  const materials = [...own, ...shared.model.attached('Material').slice(own.length)];
  const textures = model.attached('Texture');
  const morphs = readMorphs(model, geometry);

  const key = [
    placement.positions,
    materials.map(({ record }) => record.offset),
    textures.map(({ record }) => record.offset),
  ].join(';');
  const shapes = morphs.flatMap((channel) => channel.shapes);
  const source = { geometry, polygons, placement, materials, textures, shapes, influences: skinning?.influences };
  const mesh = meshes.get(key) ?? new MeshBuilder(output, surfaces, source).build(model.name);
  if (shapes.length > 0) {
    const weights = [...morphWeights(morphs, atRest).at(0)];
    output.checkFinite(new Float32Array(weights), geometry.record);
    (meshes.has(key) ? bone.node : mesh).setWeights(weights);
  }
  meshes.set(key, mesh);
  bone.node.setMesh(mesh).setSkin(skinning?.skin ?? null);
  if (Math.trunc(model.number('Visibility', 1)) === 0) bone.node.setExtras({ hidden: true });

  const joint = skinning?.joints[0];
  const toWorld = joint
    ? mat4.multiply(newMatrix(), joint.bone.world, joint.inverseBind)
    : mat4.copy(newMatrix(), bone.world);
  mat4.multiply(toWorld, toWorld, placement.positions);
  return { model, bone, morphs, extent: box.map((corner) => vec3.transformMat4([0, 0, 0], corner, toWorld)) };
}

/** glTF wants the joints of a skin under one node. */
function ensureCommonRoot({ document, scene }: Output, skinnings: readonly Skinning[]): void {
  const topOf = (bone: Bone): Bone => (bone.parent ? topOf(bone.parent) : bone);
  if (skinnings.every(({ joints }) => new Set(joints.map(({ bone }) => topOf(bone))).size === 1)) return;
  const root = document.createNode('scene_root');
  for (const node of scene.listChildren()) root.addChild(node);
  scene.addChild(root);
}

/** Gives every node that has polygons its mesh, skin and morph targets. */
export function addMeshes(output: Output, objects: Objects, rig: Rig): PlacedMesh[] {
  const surfaces = new Surfaces(output, objects);
  const skeletons = { carriers: rig.carriers, bindPoses: new BindPoses(output, objects) };
  const geometries = new Map<FbxObject, Shared | undefined>();
  const placed: PlacedMesh[] = [];
  for (const [model, bone] of rig.carriers) {
    const geometry = findGeometry(model);
    if (CURVED_SURFACE.test(model.subtype)) {
      const message = `The curved surface ${quote(model.name)} is skipped. Convert it to polygons when exporting.`;
      output.file.warn('unsupported-primitive', message);
    }
    if (!geometry) continue;
    if (!geometries.has(geometry)) geometries.set(geometry, readShared(output, skeletons, model, geometry, bone));
    const shared = geometries.get(geometry);
    if (shared) placed.push(placeMesh(output, surfaces, model, geometry, bone, shared));
  }
  ensureCommonRoot(
    output,
    [...geometries.values()].flatMap((shared) => shared?.skinning ?? []),
  );
  return placed;
}
