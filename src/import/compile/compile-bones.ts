import type { Node, Root } from '@gltf-transform/core';
import type { Visibility } from '@gltf-transform/extensions';
import { quat } from 'gl-matrix';
import { OssatureError, quote } from '../../check/errors.js';
import type { Bone } from '../../asset/model-asset.js';
import { isVector } from './accessors.js';
import { type CompileContext, fillNames } from './context.js';

export interface Hierarchy {
  readonly bones: Bone[];
  /** Each node's bone. */
  readonly indices: Map<Node, number>;
  /** The nodes of the scene, and whether each shows its mesh. The others are only there as joints. */
  readonly shown: Map<Node, boolean>;
}

function findParents(nodes: readonly Node[]): Map<Node, Node> {
  const parents = new Map<Node, Node>();
  for (const node of nodes) for (const child of node.listChildren()) parents.set(child, node);
  return parents;
}

/** The roots and all below them, depth first, each once. */
function descend(roots: readonly Node[]): Set<Node> {
  const found = new Set<Node>();
  const pending = roots.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (found.has(node)) continue;
    found.add(node);
    for (const child of node.listChildren().toReversed()) pending.push(child);
  }
  return found;
}

/** Where parents already come first the document's order is kept, since a pass or an exporter may have chosen it. */
function hasParentsFirst(nodes: readonly Node[], parents: ReadonlyMap<Node, Node>): boolean {
  const seen = new Set<Node | undefined>([undefined]);
  return nodes.every((node) => seen.has(parents.get(node)) && seen.add(node));
}

/** The nodes of the scene, the joints of their skins, and all that those hang from. */
function findNeeded(scene: ReadonlySet<Node>, parents: ReadonlyMap<Node, Node>): Set<Node> {
  const needed = new Set(scene);
  for (const skin of new Set(Array.from(scene, (node) => node.getSkin()))) {
    for (const joint of skin?.listJoints() ?? []) needed.add(joint);
  }
  // A set's loop also visits what is added during it.
  for (const node of needed) needed.add(parents.get(node) ?? node);
  return needed;
}

function readBone(node: Node, name: string, parent: number): Bone {
  const translation = node.getTranslation();
  const scale = node.getScale();
  let rotation: number[] = node.getRotation();
  // A matrix that flattens an axis decomposes to no rotation at all.
  if (isVector(scale, 3) && scale.includes(0) && !isVector(rotation, 4)) rotation = [0, 0, 0, 1];
  if (!isVector(translation, 3) || !isVector(rotation, 4) || !isVector(scale, 3)) {
    const found = `translation [${quote(translation)}], rotation [${quote(rotation)}] and scale [${quote(scale)}]`;
    throw new OssatureError(`node ${quote(name)} has ${found}, but needs 3, 4 and 3 finite numbers.`);
  }
  const unit = quat.length(rotation) > 0 ? quat.normalize([0, 0, 0, 1], rotation) : [0, 0, 0, 1];
  return { name, parent, translation: [...translation], rotation: unit, scale: [...scale] };
}

/** Makes a bone of every node of the default scene (or the first, or the whole file), parents first. */
export function compileBones(root: Root, { limits }: CompileContext): Hierarchy {
  const nodes = root.listNodes();
  const givenNames = nodes.map((node) => node.getName());
  const names = new Map(fillNames(givenNames, 'node').map((name, index) => [nodes[index], name]));
  const parents = findParents(nodes);
  const tops = nodes.filter((node) => !parents.has(node));
  const sceneRoots = (root.getDefaultScene() ?? root.listScenes().at(0))?.listChildren() ?? tops;
  const ordered = descend([...sceneRoots.filter((node) => !parents.has(node)), ...tops]);
  const looped = nodes.find((node) => !ordered.has(node));
  if (looped) throw new OssatureError(`the ancestors of node ${quote(names.get(looped))} form a cycle.`);

  const scene = descend(sceneRoots);
  const needed = findNeeded(scene, parents);
  if (needed.size > limits.bones) {
    throw new OssatureError(`it has ${needed.size} bones, but the limit is ${limits.bones}. Raise limits.bones.`);
  }

  const { bones, indices, shown }: Hierarchy = { bones: [], indices: new Map(), shown: new Map() };
  const depths: number[] = [];
  const visible: boolean[] = [];
  for (const node of hasParentsFirst(nodes, parents) ? nodes : ordered) {
    if (!needed.has(node)) continue;
    const parent = indices.get(parents.get(node) ?? node) ?? -1;
    const bone = bones.push(readBone(node, names.get(node) ?? '', parent)) - 1;
    indices.set(node, bone);
    depths[bone] = (depths[parent] ?? 0) + 1;
    if (depths[bone] > limits.nesting) {
      throw new OssatureError(`its nodes nest deeper than the limit of ${limits.nesting}. Raise limits.nesting.`);
    }
    const switchedOff = node.getExtension<Visibility>('KHR_node_visibility')?.getVisible() === false;
    visible[bone] = !switchedOff && (visible[parent] ?? true);
    if (scene.has(node)) shown.set(node, visible[bone] && node.getExtras().hidden !== true);
  }
  if (bones.length === 0) {
    bones.push({ name: 'root', parent: -1, translation: [0, 0, 0], rotation: [0, 0, 0, 1], scale: [1, 1, 1] });
  }
  return { bones, indices, shown };
}
