import { hasComponent } from 'bitecs';
import type { Records } from '../../components/records.js';
import type { WorldState } from '../../components/world-state.js';
import { IntList } from './int-list.js';
import type { SavedEntities } from './entities.js';

/** Makes `to` equal to `from` and returns it, or returns a new copy if there is no `to` or it cannot be used. */
export type Copy<T> = (to: T | undefined, from: T) => T;

/** Drops the records that lie beyond the restored ones, but for those of entities that a checkpoint does not cover. */
export function dropLater<T>(records: Records<T>, count: number, entities: SavedEntities): void {
  const { members } = records;
  for (let i = members.length - 1; i >= count; i--) if (entities.has(members[i])) records.forget(members[i]);
}

/** Whether a checkpoint covers an entity that has a record. */
export function isCovered({ world, Model, Transform }: WorldState, eid: number): boolean {
  return Model.id[eid] >= 0 || hasComponent(world, eid, Transform);
}

/** Copies of the records of one kind, in the order in which systems go through them. */
export class SavedRecords<T> {
  private readonly members = new IntList();
  /** Those beyond the members are kept to be used again. */
  private readonly values: T[] = [];

  constructor(
    private readonly recordsOf: (state: WorldState) => Records<T>,
    private readonly copy: Copy<T>,
  ) {}

  save(state: WorldState): void {
    const { members, values } = this.recordsOf(state);
    this.members.count = 0;
    for (let i = 0; i < members.length; i++) {
      if (!isCovered(state, members[i])) continue;
      const place = this.members.count;
      this.members.push(members[i]);
      this.values[place] = this.copy(place < this.values.length ? this.values[place] : undefined, values[i]);
    }
  }

  restore(state: WorldState, entities: SavedEntities): void {
    const records = this.recordsOf(state);
    const { items, count } = this.members;
    for (let place = 0; place < count; place++) {
      const eid = items[place];
      const present = records.get(eid);
      const record = this.copy(present, this.values[place]);
      if (present === undefined) records.set(eid, record);
      records.moveTo(eid, place);
      records.values[place] = record;
    }
    dropLater(records, count, entities);
  }
}
