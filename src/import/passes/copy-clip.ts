import type { Animation, Document, Node } from '@gltf-transform/core';
import { quote } from '../../check/errors.js';
import { durationOf } from './clips.js';
import { addChannel, constantKeys, readKeys, type Keys } from './keys.js';
import { listNames, warn } from './pass.js';

/** Rest values nearer than this, for their size, are the same value rounded twice. */
const SAME = 1e-5;

function groupNodes(document: Document, toKey: (name: string) => string): Map<string, Node[]> {
  const groups = new Map<string, Node[]>();
  for (const node of document.getRoot().listNodes()) {
    const key = toKey(node.getName());
    const group = groups.get(key) ?? [];
    group.push(node);
    groups.set(key, group);
  }
  return groups;
}

/** For each node of `source`, its namesake in `target`. Failing that, one that differs only in its `namespace:`. */
export function matchBones(source: Document, target: Document): Map<Node, Node> {
  const matches = new Map<Node, Node>();
  const taken = new Set<Node>();
  for (const toKey of [(name: string) => name, (name: string) => name.slice(name.lastIndexOf(':') + 1)]) {
    const targets = groupNodes(target, toKey);
    for (const [key, nodes] of groupNodes(source, toKey)) {
      const free = targets.get(key)?.filter((node) => key !== '' && !taken.has(node)) ?? [];
      nodes
        .filter((node) => !matches.has(node))
        .slice(0, free.length)
        .forEach((node, index) => {
          matches.set(node, free[index]);
          taken.add(free[index]);
        });
    }
  }
  return matches;
}

function listMorphNames(node: Node): string[] {
  const mesh = node.getMesh();
  const stated = mesh?.getExtras().targetNames;
  const targets = mesh?.listPrimitives()[0]?.listTargets() ?? [];
  return targets.map((target, i) => String((Array.isArray(stated) && stated[i]) || target.getName() || i));
}

/** Puts morph weights in the order of `to`'s targets. Nothing if the two have no target in common. */
function matchWeights(keys: Keys, from: Node, to: Node): Keys | undefined {
  const names = listMorphNames(from);
  const columns = listMorphNames(to).map((name) => names.indexOf(name));
  if (columns.every((column) => column < 0)) return undefined;
  const rest = to.getWeights().length > 0 ? to.getWeights() : (to.getMesh()?.getWeights() ?? []);
  const values = new Float32Array((keys.values.length / names.length) * columns.length).map((_, i) => {
    const [row, target] = [Math.floor(i / columns.length), i % columns.length];
    if (columns[target] >= 0) return keys.values[row * names.length + columns[target]];
    return keys.interpolation === 'CUBICSPLINE' && row % 3 !== 1 ? 0 : (rest[target] ?? 0);
  });
  return { ...keys, values };
}

/** Where a clip has no keys it relies on its own file's rest pose, so that is copied where the target's differs. */
function copyRestPose(document: Document, clip: Animation, matches: ReadonlyMap<Node, Node>): void {
  const channels = new Map<Node | null, string[]>();
  for (const channel of clip.listChannels()) {
    const node = channel.getTargetNode();
    channels.set(node, [...(channels.get(node) ?? []), String(channel.getTargetPath())]);
  }
  for (const [from, to] of matches) {
    // A file of animation alone has names but no hierarchy, and so no rest pose.
    if (!from.getParentNode() && from.listChildren().length === 0) continue;
    const parts = [
      ['translation', from.getTranslation(), to.getTranslation()],
      ['rotation', from.getRotation(), to.getRotation()],
      ['scale', from.getScale(), to.getScale()],
    ] as const;
    for (const [path, theirs, ours] of parts) {
      const differs = theirs.some((value, i) => Math.abs(value - ours[i]) > SAME * Math.hypot(...theirs));
      if (differs && !channels.get(to)?.includes(path)) addChannel(document, clip, to, path, constantKeys(theirs));
    }
  }
}

/** Copies another document's clip onto the bones that `matches` pairs its own with. */
export function copyClip(document: Document, source: Animation, name: string, matches: ReadonlyMap<Node, Node>): void {
  const clip = document.createAnimation(name).setExtras({ ...source.getExtras(), duration: durationOf(source) });
  const unknown: string[] = [];
  for (const channel of source.listChannels()) {
    const [from, path] = [channel.getTargetNode(), channel.getTargetPath()];
    if (!from || !path) continue;
    const to = matches.get(from);
    const keys = to && (path === 'weights' ? matchWeights(readKeys(channel), from, to) : readKeys(channel));
    if (to && keys) addChannel(document, clip, to, path, keys);
    else unknown.push(from.getName());
  }
  if (clip.listChannels().length > 0) copyRestPose(document, clip, matches);
  if (unknown.length > 0) {
    const message = `Clip ${quote(name)} moves ${listNames(unknown)}, which the model lacks. Those keys were dropped.`;
    warn(document, 'unknown-bone', message);
  }
}
