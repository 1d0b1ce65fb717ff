import type { Node } from '@gltf-transform/core';
import { describeUnknown, OssatureError } from '../../check/errors.js';
import { TEXT } from '../../check/rules.js';
import { listOf } from '../../check/schema.js';
import { listChannelsOf, removeChannel } from './keys.js';
import { describeModel, type Pass } from './pass.js';

/** The name that a node's mesh has in `asset.parts`. */
function partNameOf(node: Node): string | undefined {
  const mesh = node.getMesh();
  return mesh ? node.getName() || mesh.getName() : undefined;
}

/** What is then unused is left out of the compiled model, and of a written file. */
function removePart(node: Node): void {
  listChannelsOf(node)
    .filter((channel) => channel.getTargetPath() === 'weights')
    .forEach(removeChannel);
  node.getExtension('EXT_mesh_gpu_instancing')?.dispose();
  node.setMesh(null).setSkin(null).setWeights([]);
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
    for (const node of nodes) if (names.some((name) => name === partNameOf(node))) removePart(node);
  };
}
