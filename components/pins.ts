import { createPlacement } from '../src/math/placement.js';

/** What has been written to one bone in world space. Each part of a placement counts only if it has weight. */
export class Pin {
  /** Of its translation, rotation and scale. */
  readonly weights = new Float64Array(3);
  /** In world space. */
  readonly target = createPlacement();
  /** Its local transform at weight 0, and at weight 1. */
  readonly from = createPlacement();
  readonly to = createPlacement();

  get hasWeight(): boolean {
    return this.weights[0] + this.weights[1] + this.weights[2] !== 0;
  }
}

/** One entity's pins, by bone. */
export type Pins = (Pin | undefined)[];

/**
 * The world-space writes of one update, kept so that a bone stays where it was put when an ancestor is written after
 * it. Their result is in the stored local pose, so a snapshot saves nothing of this.
 */
export class PinStore {
  /** The first `count` are in use, each by the entity at its index in `owners`. */
  private readonly lists: Pins[] = [];
  private readonly owners: number[] = [];
  private count = 0;
  /** By entity: its index, if it has one. */
  private readonly places: number[] = [];

  get(eid: number): Pins | undefined {
    const place = eid < this.places.length ? this.places[eid] : this.count;
    return place < this.count && this.owners[place] === eid ? this.lists[place] : undefined;
  }

  /** A bone's pin, which has no weight if it is new. */
  open(eid: number, bone: number): Pin {
    const pins = this.get(eid) ?? this.add(eid);
    while (pins.length <= bone) pins.push(undefined);
    return (pins[bone] ??= new Pin());
  }

  drop(eid: number): void {
    if (this.get(eid)) this.owners[this.places[eid]] = -1;
  }

  /** Drops all, and keeps the memory of as many as were in use. */
  clear(): void {
    if (this.lists.length > this.count) this.lists.length = this.owners.length = this.count;
    this.count = 0;
  }

  private add(eid: number): Pins {
    const place = this.count++;
    while (this.places.length <= eid) this.places.push(0);
    this.places[eid] = place;
    this.owners[place] = eid;
    const pins = (this.lists[place] ??= []);
    for (let bone = 0; bone < pins.length; bone++) pins[bone]?.weights.fill(0);
    return pins;
  }
}
