// bitECS keeps an entity's components as flags in masks, 31 to a generation. `hasComponent` is too slow to ask for each.
import { $internal, type InternalWorld } from 'bitecs';
import type { WorldState } from '../../components/world-state.js';
import type { SavedEntities } from './entities.js';
import { IntList } from './int-list.js';

/** The flags of our components in one generation. */
function flagsOf({ world, changes }: WorldState, generation: number): number {
  const { componentMap } = (world as InternalWorld)[$internal];
  let flags = 0;
  for (let index = 0; index < changes.components.length; index++) {
    const component = componentMap.get(changes.components[index]);
    if (component?.generationId === generation) flags |= component.bitflag;
  }
  return flags;
}

/** Adds or removes each of our components whose flag is among `differing`. */
function change(
  { world, changes }: WorldState,
  eid: number,
  generation: number,
  wanted: number,
  differing: number,
): void {
  const { componentMap } = (world as InternalWorld)[$internal];
  for (let index = 0; index < changes.components.length; index++) {
    const component = componentMap.get(changes.components[index]);
    if (component?.generationId !== generation || !(component.bitflag & differing)) continue;
    if (component.bitflag & wanted) changes.add(eid, component.ref);
    else changes.remove(eid, component.ref);
  }
}

/** Which of our components bitECS knows each entity to have. Our observers have registered them all with it. */
export class SavedMembership {
  /** Each entity's mask, for one after another of the generations that hold our components. */
  private readonly masks = new IntList();

  save(state: WorldState, { items, count }: IntList): void {
    const { entityMasks } = (state.world as InternalWorld)[$internal];
    this.masks.count = 0;
    for (let generation = 0; generation < entityMasks.length; generation++) {
      if (flagsOf(state, generation) === 0) continue;
      const start = this.masks.count;
      this.masks.resize(start + count);
      const masks = entityMasks[generation];
      const saved = this.masks.items;
      for (let i = 0; i < count; i++) saved[start + i] = masks[items[i]] | 0;
    }
  }

  /** The caller has written the components' data, and commits. */
  restore(state: WorldState, { items, count }: IntList): void {
    const { entityMasks } = (state.world as InternalWorld)[$internal];
    const saved = this.masks.items;
    for (let generation = 0, start = 0; generation < entityMasks.length; generation++) {
      const flags = flagsOf(state, generation);
      if (flags === 0) continue;
      const masks = entityMasks[generation];
      for (let i = 0; i < count; i++) {
        const differing = (saved[start + i] ^ masks[items[i]]) & flags;
        if (differing !== 0) change(state, items[i], generation, saved[start + i], differing);
      }
      start += count;
    }
  }
}

/** Lists the entities below `end` that have components of ours and are not in a checkpoint, such as prefabs. */
export function listOutsiders(state: WorldState, entities: SavedEntities, end: number, out: IntList): void {
  const { entityMasks } = (state.world as InternalWorld)[$internal];
  out.count = 0;
  for (let generation = 0; generation < entityMasks.length; generation++) {
    const flags = flagsOf(state, generation);
    const masks = entityMasks[generation];
    for (let eid = 0; flags !== 0 && eid < end && eid < masks.length; eid++) {
      if (!entities.has(eid) && masks[eid] & flags) out.push(eid);
    }
  }
}
