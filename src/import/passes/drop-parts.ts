import type { Document, Material, Mesh, Node, Property } from '@gltf-transform/core';
import { describeUnknown, OssatureError } from '../../check/errors.js';
import { TEXT } from '../../check/rules.js';
import { listOf } from '../../check/schema.js';
import { MESH_LEVELS } from '../gltf/mesh-levels-extension.js';
import { listChannelsOf, removeChannel } from './keys.js';
import { describeModel, type Pass } from './pass.js';

/** The name that a node's mesh has in `asset.parts`. */
function partNameOf(node: Node): string | undefined {
  const mesh = node.getMesh();
  return mesh ? node.getName() || mesh.getName() : undefined;
}

function isUnused(property: Property): boolean {
  return property.listParents().every(({ propertyType }) => propertyType === 'Root');
}

function removeMaterial(document: Document, material: Material): void {
  const images = document
    .getRoot()
    .listTextures()
    .filter((texture) => !isUnused(texture));
  for (const extension of material.listExtensions()) extension.dispose();
  material.dispose();
  for (const texture of images.filter(isUnused)) texture.dispose();
}

function removeMesh(document: Document, mesh: Mesh): void {
  const primitives = mesh.listPrimitives();
  mesh.dispose();
  for (const primitive of primitives.filter(isUnused)) {
    const material = primitive.getMaterial();
    for (const target of primitive.listTargets()) target.dispose();
    primitive.getExtension(MESH_LEVELS)?.dispose();
    primitive.dispose();
    if (material && isUnused(material)) removeMaterial(document, material);
  }
}

function removePart(document: Document, node: Node): void {
  const [mesh, skin] = [node.getMesh(), node.getSkin()];
  listChannelsOf(node)
    .filter((channel) => channel.getTargetPath() === 'weights')
    .forEach(removeChannel);
  node.getExtension('EXT_mesh_gpu_instancing')?.dispose();
  node.setMesh(null).setSkin(null).setWeights([]);
  if (mesh && isUnused(mesh)) removeMesh(document, mesh);
  if (skin && isUnused(skin)) skin.dispose();
}

/**
 * Removes parts that a game never shows, by name, with the materials and textures that only they have. Their nodes stay
 * as bones, so clips and sockets are unchanged.
 *
 * @example dropParts(['Round_Shield', '2H_Sword'])
 */
export function dropParts(names: readonly string[]): Pass {
  listOf(TEXT)(names, 'dropParts');
  return (document) => {
    const nodes = document.getRoot().listNodes();
    const known = nodes.flatMap((node) => partNameOf(node) ?? []);
    const unknown = names.find((name) => !known.includes(name));
    if (unknown !== undefined)
      throw new OssatureError(describeUnknown(describeModel(document), 'part', unknown, known));
    for (const node of nodes) if (names.some((name) => name === partNameOf(node))) removePart(document, node);
  };
}
