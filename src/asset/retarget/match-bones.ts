import { OssatureError, quote } from '../../check/errors.js';
import { findBone } from '../find.js';
import type { ModelAsset } from '../model-asset.js';
import { bodyName, oppositeName, plainName } from './bone-names.js';

/** A bone of the target and the bone of the source that it follows. */
export interface Match {
  readonly source: number;
  readonly target: number;
  /** The nearest matches above and below it in the target's hierarchy. */
  readonly parent: Match | undefined;
  readonly children: Match[];
}

export type BoneMap = Readonly<Record<string, string | null>>;

type Spelling = (name: string) => string;

/** How the source's and the target's names are spelt for comparing, from the strictest way to the loosest. */
const SPELLINGS = [String, plainName, bodyName].map((spell): Spelling[] => [spell, spell]);
const MIRRORED_SPELLINGS = [[oppositeName, bodyName], ...SPELLINGS];
const MAX_NAMES_SHOWN = 8;

/** The bones of the hierarchies that move vertices, which leaves out a rig's controls. With no skin, all. */
function findSkeleton({ bones, joints }: ModelAsset): number[] {
  const tops: number[] = [];
  for (const [bone, { parent }] of bones.entries()) tops.push(tops[parent] ?? bone);
  const hasSkin = joints.some(({ inverseBind }) => inverseBind);
  const drawn = new Set(joints.map(({ bone }) => tops[bone]));
  return [...bones.keys()].filter((bone) => !hasSkin || drawn.has(tops[bone]));
}

/**
 * The bones to match by name. Nodes that only hold a mesh are often named after a bone, so they come last, or not at
 * all where the mesh is skinned and does not move with them.
 */
function listBones(asset: ModelAsset): number[] {
  const { bones, parts, joints } = asset;
  const holders = new Set(parts.map(({ bone }) => bone));
  for (const { parent } of bones) holders.delete(parent);
  const moving = new Set(joints.map(({ bone }) => bone));
  const others = findSkeleton(asset).filter((bone) => !holders.has(bone));
  return [...others, ...[...holders].filter((bone) => moving.has(bone))];
}

/** For each matched bone of the target, its bone of the source. */
function pairBones(source: ModelAsset, target: ModelAsset, map: BoneMap, mirrored: boolean): Map<number, number> {
  const pairs = new Map<number, number>();
  const free = new Set(listBones(source));
  for (const [from, to] of Object.entries(map)) {
    const leader = findBone(source, from);
    free.delete(leader);
    if (to === null) continue;
    const follower = findBone(target, to);
    if (pairs.has(follower)) {
      throw new OssatureError(`The map sends two bones to ${quote(to)}, but a bone can follow only one.`);
    }
    pairs.set(follower, leader);
  }
  for (const [spellSource, spellTarget] of mirrored ? MIRRORED_SPELLINGS : SPELLINGS) {
    const leaders = new Map<string, number[]>();
    for (const bone of free) {
      const name = spellSource(source.bones[bone].name);
      leaders.set(name, [...(leaders.get(name) ?? []), bone]);
    }
    for (const follower of listBones(target).filter((bone) => !pairs.has(bone))) {
      const leader = leaders.get(spellTarget(target.bones[follower].name))?.shift();
      if (leader === undefined) continue;
      pairs.set(follower, leader);
      free.delete(leader);
    }
  }
  return pairs;
}

/** The matched bones, parents first: those of the map, and the rest by name, left to right if `mirrored`. */
export function matchBones(source: ModelAsset, target: ModelAsset, map: BoneMap, mirrored = false): Match[] {
  const pairs = pairBones(source, target, map, mirrored);
  const matches: Match[] = [];
  const nearest: (Match | undefined)[] = [];
  target.bones.forEach((bone, index) => {
    const parent = nearest[bone.parent];
    const leader = pairs.get(index);
    nearest[index] = parent;
    if (leader === undefined) return;
    const match: Match = { source: leader, target: index, parent, children: [] };
    parent?.children.push(match);
    matches.push(match);
    nearest[index] = match;
  });
  return matches;
}

/** A few of many names, for a message. */
export function listSome(names: Iterable<string>): string {
  const all = [...new Set(names)];
  const more = all.length > MAX_NAMES_SHOWN ? ` and ${all.length - MAX_NAMES_SHOWN} more` : '';
  return all.slice(0, MAX_NAMES_SHOWN).map(quote).join(', ') + more;
}
