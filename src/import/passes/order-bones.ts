import type { Document, Node } from '@gltf-transform/core';
import { listChannelsOf } from './keys.js';
import { listAncestors, listScenesOf } from './remove-bones.js';

function copyNode(document: Document, node: Node): Node {
  const copy = document.createNode(node.getName()).setExtras(node.getExtras());
  copy.setTranslation(node.getTranslation()).setRotation(node.getRotation()).setScale(node.getScale());
  copy.setMesh(node.getMesh()).setSkin(node.getSkin()).setCamera(node.getCamera()).setWeights(node.getWeights());
  for (const extension of node.listExtensions()) copy.setExtension(extension.extensionName, extension);
  return copy;
}

/**
 * Lists `bones` first, by depth and then by name in code-unit order, and the other nodes after them. A document lists
 * its nodes in order of creation, so every node is recreated.
 */
export function orderBones(document: Document, bones: ReadonlySet<Node>): void {
  // A mesh that the rig hangs from goes with the bones, so that parents stay first.
  const leading = new Set([...bones].flatMap((bone) => [bone, ...listAncestors(bone)]));
  const ranked = document
    .getRoot()
    .listNodes()
    .map((node) => {
      return { node, group: leading.has(node) ? 0 : 1, depth: listAncestors(node).length, name: node.getName() };
    });
  ranked.sort((a, b) => a.group - b.group || a.depth - b.depth || Number(a.name > b.name) - Number(a.name < b.name));
  const copies = new Map(ranked.map(({ node }) => [node, copyNode(document, node)]));
  const copyOf = (node: Node): Node => copies.get(node) ?? node;

  for (const [node, copy] of copies) {
    const parent = node.getParentNode();
    for (const holder of parent ? [copyOf(parent)] : listScenesOf(node)) holder.addChild(copy);
    for (const channel of listChannelsOf(node)) channel.setTargetNode(copy);
  }
  for (const skin of document.getRoot().listSkins()) {
    for (const joint of skin.listJoints()) skin.removeJoint(joint).addJoint(copyOf(joint));
    const skeleton = skin.getSkeleton();
    skin.setSkeleton(skeleton && copyOf(skeleton));
  }
  for (const node of copies.keys()) node.dispose();
}
