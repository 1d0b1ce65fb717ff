// bitECS keeps every id in one array: the living first, then the free ones in the order in which it hands them out.
import { $internal, addEntity, type InternalWorld, type World } from 'bitecs';
import { IntList } from './int-list.js';

type EntityIndex = InternalWorld[typeof $internal]['entityIndex'];

function indexOf(world: World): EntityIndex {
  return (world as InternalWorld)[$internal].entityIndex;
}

/** Adds the ids up to `id` as free ones, if they have not been used yet. */
function extendTo(index: EntityIndex, id: number): void {
  while (index.maxId < id) index.sparse[++index.maxId] = index.dense.push(index.maxId) - 1;
}

/** Moves an id to a place in the array, unless it is alive or lies before that place. Returns the next place. */
function lineUp({ dense, sparse }: EntityIndex, id: number, place: number): number {
  const from = sparse[id];
  if (from < place) return place;
  dense[from] = dense[place];
  sparse[dense[from]] = from;
  dense[place] = id;
  sparse[id] = place;
  return place + 1;
}

/** The id must be free. */
export function addEntityWithId(world: World, id: number): void {
  const index = indexOf(world);
  extendTo(index, id);
  lineUp(index, id, index.aliveCount);
  addEntity(world);
}

/** The ids that a world's next entities get. */
export class SavedFreeIds {
  private readonly ids = new IntList();
  private maxId = 0;

  save(world: World): void {
    const { dense, aliveCount, maxId } = indexOf(world);
    this.maxId = maxId;
    this.ids.resize(dense.length - aliveCount);
    const { items, count } = this.ids;
    for (let i = 0; i < count; i++) items[i] = dense[aliveCount + i];
  }

  /** Ids that the game's own entities have taken since are left out, and those that they have freed come last. */
  restore(world: World): void {
    const index = indexOf(world);
    const { dense, sparse, aliveCount } = index;
    extendTo(index, this.maxId);
    // Ids that were first used since are unused again.
    while (index.maxId > this.maxId && sparse[index.maxId] >= aliveCount) {
      lineUp(index, dense[dense.length - 1], sparse[index.maxId--]);
      dense.pop();
    }
    const { items, count } = this.ids;
    let place = aliveCount;
    for (let i = 0; i < count; i++) place = lineUp(index, items[i], place);
    for (let id = this.maxId + 1; id <= index.maxId; id++) place = lineUp(index, id, place);
  }
}
