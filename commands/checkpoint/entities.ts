import { $internal, entityExists, hasComponent, type InternalWorld, Prefab, query, removeEntity } from 'bitecs';
import { growColumns } from '../../components/columns.js';
import { Jump } from '../../components/jumps.js';
import type { WorldState } from '../../components/world-state.js';
import { OssatureError } from '../../src/check/errors.js';
import { isEntity } from '../check.js';
import { IntList } from './int-list.js';
import { addEntityWithId, SavedFreeIds } from './free-ids.js';

/** What all of a world's checkpoints share. */
class Census {
  /** bitECS's own list of the entities with a `Transform`, which may still hold removed ones. `query` allocates. */
  private readonly placed: ArrayLike<number>;
  readonly present = new IntList();
  /** By entity: `stamp` if the checkpoint that is being restored has it. */
  stamps = new Int32Array();
  stamp = 0;

  constructor({ world, Transform }: WorldState) {
    this.placed = query(world, [Transform]);
  }

  list({ world, Transform }: WorldState, out: IntList): void {
    const { componentMap, entityMasks } = (world as InternalWorld)[$internal];
    const { generationId, bitflag } = componentMap.get(Transform) as { generationId: number; bitflag: number };
    const { placed } = this;
    const masks = entityMasks[generationId];
    out.count = 0;
    for (let i = 0; i < placed.length; i++) if (masks[placed[i]] & bitflag) out.push(placed[i]);
  }
}

const censuses = new WeakMap<WorldState, Census>();

function censusOf(state: WorldState): Census {
  let census = censuses.get(state);
  if (!census) censuses.set(state, (census = new Census(state)));
  return census;
}

/** Which entities have a `Transform`, and which ids come next. */
export class SavedEntities {
  readonly list = new IntList();
  private readonly freeIds = new SavedFreeIds();
  private census: Census | undefined = undefined;
  /** Whether the world that is being restored has just these entities, so that none need be made or removed. */
  private isUnchanged = false;

  save(state: WorldState): void {
    censusOf(state).list(state, this.list);
    this.freeIds.save(state.world);
  }

  /** Whether an entity is one of these. Valid during a restore, after `check`. */
  has(eid: number): boolean {
    return this.census?.stamps[eid] === this.census?.stamp;
  }

  /** Compares them with the world's, and throws if one of them cannot have its id back. */
  check(state: WorldState): void {
    const census = (this.census = censusOf(state));
    const { items, count } = this.list;
    if (census.stamps.length < state.features.length) growColumns(census, state.features.length);
    const stamp = (census.stamp = (census.stamp % 0x3fffffff) + 1);
    const { stamps, present } = census;
    for (let i = 0; i < count; i++) stamps[items[i]] = stamp;

    census.list(state, present);
    let kept = 0;
    for (let i = 0; i < present.count; i++) if (stamps[present.items[i]] === stamp) kept++;
    this.isUnchanged = kept === count && kept === present.count;
    for (let i = 0; kept < count && i < count; i++) checkId(state, items[i]);
  }

  removeOthers(state: WorldState): void {
    if (this.isUnchanged) return;
    const { members, values } = state.sockets;
    // One that has since been attached to another must not go with it, and lose the game's components.
    for (let i = 0; i < members.length; i++) {
      if (this.has(members[i]) && !this.has(values[i].parent)) values[i].removeWithParent = false;
    }
    const { items, count } = censusOf(state).present;
    for (let i = 0; i < count; i++) if (!this.has(items[i])) removeEntity(state.world, items[i]);
  }

  /** Makes those that are missing, with no components yet, and lines up the free ids. Observers may have run since `check`. */
  revive({ world, Transform, jumps }: WorldState, hasRunObservers: boolean): void {
    const { items, count } = this.list;
    for (let i = 0; (hasRunObservers || !this.isUnchanged) && i < count; i++) {
      if (hasComponent(world, items[i], Transform)) continue;
      if (!entityExists(world, items[i])) addEntityWithId(world, items[i]);
      jumps[items[i]] |= Jump.place;
    }
    this.freeIds.restore(world);
  }
}

function checkId({ world }: WorldState, eid: number): void {
  if (!entityExists(world, eid)) return;
  const isOwn = isEntity(world, eid);
  if (isOwn && !hasComponent(world, eid, Prefab)) return;
  const holder = isOwn ? 'a prefab' : 'an entity of another world that shares its entity index';
  throw new OssatureError(
    `The checkpoint has entity ${eid}, but that id has since gone to ${holder}. Remove it first.`,
  );
}
