// Which entity each saved one becomes. bitECS cannot make an entity with a given id, but it hands out the last one freed.
import { $internal, addEntity, entityExists, type InternalWorld, query, removeEntity, type World } from 'bitecs';
import type { WorldState } from '../../components/world-state.js';
import type { Field } from '../../src/check/field.js';
import { OssatureError, quote } from '../../src/check/errors.js';
import { readInteger } from '../../src/snapshot/numbers.js';
import { invalid } from '../../src/check/values.js';
import { checkEntity } from '../check.js';

/** An id is not kept if more than this many unused ones would have to be made on the way to it. */
const MAX_SPARE_IDS = 2 ** 16;

export function readId(field: Field): number {
  return readInteger(field, 0, 2 ** 31 - 1);
}

/** The entities that a snapshot covers, in order of id. */
export function placedEntities({ world, Transform }: WorldState): number[] {
  return Array.from(query(world, [Transform])).sort((a, b) => a - b);
}

/** The ids that bitECS will use again, in that order. */
export function freeIdsOf(world: World): number[] {
  const { dense, aliveCount } = (world as InternalWorld)[$internal].entityIndex;
  return dense.slice(aliveCount);
}

export function checkMapping(world: World, given: ReadonlyMap<number, number>, saved: ReadonlySet<number>): void {
  if (!(given instanceof Map)) throw invalid('entities', 'a Map from saved ids to entities', given);
  for (const [id, eid] of given) {
    if (!saved.has(id)) throw new OssatureError(`The snapshot has no entity ${quote(id)} to restore to ${quote(eid)}.`);
    checkEntity(world, eid);
  }
  if (new Set(given.values()).size < given.size) {
    throw new OssatureError('Two saved entities cannot be restored to one. Give each its own in "entities".');
  }
}

/** Makes entities with those of the `wanted` ids that are free, and lines up the rest of the free ids, `next` first. */
function claimIds(world: World, wanted: ReadonlySet<number>, next: readonly number[]): Set<number> {
  const index = (world as InternalWorld)[$internal].entityIndex;
  const limit = index.maxId + wanted.size + next.length + MAX_SPARE_IDS;
  const highest = [...wanted, ...next].reduce((most, id) => (id > most && id <= limit ? id : most), 0);
  const ranks = new Map(next.map((id, rank) => [id, rank]));
  const rankOf = (id: number): number => ranks.get(id) ?? next.length + id;

  const free = freeIdsOf(world);
  const isLinedUp = free.every((id, at) => at === 0 || rankOf(free[at - 1]) < rankOf(id));
  if (wanted.size === 0 && highest <= index.maxId && isLinedUp) return new Set();
  const taken: number[] = [];
  while (index.aliveCount < index.dense.length || index.maxId < highest) taken.push(addEntity(world));
  const spare = taken.filter((id) => !wanted.has(id)).sort((a, b) => rankOf(b) - rankOf(a));
  for (const id of spare) removeEntity(world, id);
  return new Set(taken.filter((id) => wanted.has(id)));
}

/** Gives each saved id its own entity where it can, and removes every other that has a `Transform`. */
export function replaceEntities(
  state: WorldState,
  saved: ReadonlySet<number>,
  ids: Map<number, number>,
  freeIds: readonly number[],
): void {
  const { world } = state;
  // The snapshot alone says which entities stay.
  for (const socket of state.sockets.values) socket.removeWithParent = false;
  const targets = new Set(ids.values());
  for (const eid of placedEntities(state)) {
    if (targets.has(eid)) continue;
    if (saved.has(eid) && !ids.has(eid)) ids.set(eid, eid);
    else removeEntity(world, eid);
  }
  // A relation of the game's may have taken others along with those removed.
  for (const [id, eid] of ids) if (!entityExists(world, eid)) ids.delete(id);
  const wanted = new Set([...saved].filter((id) => !ids.has(id)));
  for (const id of claimIds(world, wanted, freeIds)) ids.set(id, id);
}
