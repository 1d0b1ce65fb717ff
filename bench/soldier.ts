import type { World } from 'bitecs';
import { attach, createBox, type ModelAsset, setAimIK, spawnModel } from 'ossature';

/** The bones that a soldier uses, by name. */
export interface SoldierBones {
  readonly head: string;
  readonly hand: string;
  readonly feet: readonly string[];
}

/** Found by their usual names, or `undefined` for a rig that has not all of them. */
export function findSoldierBones({ bones }: ModelAsset): SoldierBones | undefined {
  const find = (...patterns: RegExp[]): string | undefined =>
    patterns.map((pattern) => bones.find(({ name }) => pattern.test(name))?.name).find(Boolean);
  const head = find(/head$/i);
  const hand = find(/handslot[._]?r$/i, /(right_?hand|r_hand|hand[._]?r)$/i);
  const left = find(/(left_?foot|l_foot|^foot[._]?l)$/i);
  const right = find(/(right_?foot|r_foot|^foot[._]?r)$/i);
  return head && hand && left && right ? { head, hand, feet: [left, right] } : undefined;
}

export function giveSwords(world: World, asset: ModelAsset, entities: readonly number[], hand: string): void {
  const sword = createBox({ size: [asset.size / 100, asset.size / 3, asset.size / 50] });
  for (const eid of entities) attach(world, spawnModel(world, sword), eid, hand);
}

/** Gives each a sword in a socket, and aim IK on the head. */
export function armSoldiers(world: World, asset: ModelAsset, entities: readonly number[]): void {
  const bones = findSoldierBones(asset);
  if (!bones) throw new Error(`${asset.name} has no head, hand and feet by their usual names.`);
  giveSwords(world, asset, entities, bones.hand);
  for (const eid of entities) setAimIK(world, eid, bones.head, { target: [0, asset.size, asset.size * 20] });
}
