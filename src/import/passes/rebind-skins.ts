import type { Document, Node, Skin } from '@gltf-transform/core';
import { mat4 } from 'gl-matrix';
import { changeInfluences, readBinds, readInfluences, setJoints } from './influences.js';

function rebindSkin(document: Document, skin: Skin, heirOf: (joint: Node) => Node): void {
  const joints = skin.listJoints();
  const oldBinds = readBinds(skin);
  const binds = new Map<Node, number[]>();
  joints.forEach((joint, index) => {
    if (heirOf(joint) === joint) binds.set(joint, oldBinds[index]);
  });
  joints.forEach((joint, index) => {
    const heir = heirOf(joint);
    if (binds.has(heir)) return;
    // The heir becomes a joint, bound so that it holds these vertices where they rest now.
    const bind = mat4.invert([] as number[], heir.getWorldMatrix()) ?? mat4.create();
    mat4.multiply(bind, mat4.multiply(bind, bind, joint.getWorldMatrix()), oldBinds[index]);
    binds.set(heir, [...[...bind].slice(0, 15), 1]);
  });
  setJoints(document, skin, binds);

  const indices = new Map([...binds.keys()].map((joint, index) => [joint, index]));
  const numbers = joints.map((joint) => indices.get(heirOf(joint)) ?? 0);
  for (const node of document.getRoot().listNodes()) {
    if (node.getSkin() !== skin) continue;
    changeInfluences(document, node, (given) => given.map(([joint, weight]) => [numbers[joint], weight]));
  }
}

/** The joints that some vertex follows. */
export function listWeightedJoints(document: Document): Set<Node> {
  const weighted = new Set<Node>();
  for (const node of document.getRoot().listNodes()) {
    const joints = node.getSkin()?.listJoints();
    if (!joints) continue;
    for (const primitive of node.getMesh()?.listPrimitives() ?? []) {
      for (const influences of readInfluences(primitive)) for (const [joint] of influences) weighted.add(joints[joint]);
    }
  }
  return weighted;
}

/** Rebinds each joint's vertices to its heir: the node that replaces it, or itself if it is kept. */
export function rebindSkins(document: Document, heirOf: (joint: Node) => Node): void {
  for (const skin of document.getRoot().listSkins()) {
    if (skin.listJoints().some((joint) => heirOf(joint) !== joint)) rebindSkin(document, skin, heirOf);
  }
}
