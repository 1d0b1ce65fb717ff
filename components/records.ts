import type { ComponentChanges } from './component-changes.js';

/** Defines a component that few entities have, and whose data is one object for each of them. */
export interface RecordKind {
  /** What bitECS knows it by. */
  readonly tag: object;
  /** The `Feature` bit that its entities have. */
  readonly feature: number;
  /** Whether it is dropped when the entity's model is taken away or replaced. */
  readonly needsModel: boolean;
}

interface Owner {
  readonly features: Int32Array;
  readonly changes: ComponentChanges;
}

/** One world's records of one kind. bitECS's `removeComponent` and `removeEntity` drop them. */
export class Records<T> {
  /** The entities that have one, in no order. */
  readonly members: number[] = [];
  /** In the order of `members`. */
  readonly values: T[] = [];
  /** Runs after a record has gone, to free what depended on it. */
  onRelease: ((eid: number, record: T) => void) | undefined = undefined;
  /** Changes with `members`, and wraps. */
  version = 0;
  private readonly places: number[] = [];

  constructor(
    private readonly owner: Owner,
    readonly kind: RecordKind,
  ) {}

  get(eid: number): T | undefined {
    return this.owner.features[eid] & this.kind.feature ? this.values[this.places[eid]] : undefined;
  }

  touch(): void {
    this.version = (this.version + 1) & 0x3fffffff;
  }

  /** Where an entity is in `members`, or -1. */
  placeOf(eid: number): number {
    return this.owner.features[eid] & this.kind.feature ? this.places[eid] : -1;
  }

  /** Gives the entity the component, in place of any that it had. The stores must have room for it. */
  set(eid: number, record: T): T {
    const { owner, kind, places } = this;
    this.forget(eid);
    while (places.length <= eid) places.push(0);
    places[eid] = this.members.push(eid) - 1;
    this.values.push(record);
    this.touch();
    owner.features[eid] |= kind.feature;
    owner.changes.add(eid, kind.tag);
    return record;
  }

  /** Exchanges a member with the one that is at a place in `members`. */
  moveTo(eid: number, place: number): void {
    const { members, values, places } = this;
    const from = places[eid];
    if (from === place) return;
    const record = values[from];
    members[from] = members[place];
    values[from] = values[place];
    places[members[from]] = from;
    members[place] = eid;
    values[place] = record;
    places[eid] = place;
    this.touch();
  }

  remove(eid: number): void {
    this.forget(eid);
    this.owner.changes.remove(eid, this.kind.tag);
  }

  /** Drops the data and leaves the tag, for use while bitECS is removing something. */
  forget(eid: number): void {
    const record = this.get(eid);
    if (record === undefined) return;
    this.touch();
    const { members, values, places, owner, kind } = this;
    const place = places[eid];
    const last = members.length - 1;
    members[place] = members[last];
    values[place] = values[last];
    places[members[place]] = place;
    members.pop();
    values.pop();
    owner.features[eid] &= ~kind.feature;
    this.onRelease?.(eid, record);
  }
}
