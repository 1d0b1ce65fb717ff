import type { Clip } from '../src/asset/clip.js';
import { TIME_EPSILON } from './track-rows.js';

/** Something that happened to a track during an update. */
export interface PlaybackEvent {
  readonly entity: number;
  readonly type: 'completed' | 'looped' | 'marker';
  /** The clip's name. */
  readonly clip: string;
  /** The marker's name, for a marker. */
  readonly name?: string;
}

/** An event's code is one of these, or the index of one of its clip's markers. */
export const LOOPED = -1;
export const COMPLETED = -2;

/** Seconds. A step longer than this is no ordinary frame. */
export const LONG_STEP = 1;

/** An update lists this many markers and loops, and so many more for each entity. */
const MAX_EVENTS = 2 ** 18;
const EVENTS_PER_ENTITY = { frame: 64, longStep: 4 };
/** The entries that are kept for the frames after a long step. */
const KEPT_ENTRIES = 1024;

interface Entry {
  entity: number;
  generation: number;
  clip: Clip;
  code: number;
  /** Seconds into the update. */
  moment: number;
}

/** One update's events, in entries that are used again and again. */
export class EventLog {
  count = 0;
  /** Whether some of this update's were left out. */
  skipped = false;
  readonly listeners: { readonly callback: (event: PlaybackEvent) => void; isActive: boolean }[] = [];
  /** How many have been passed to the listeners. */
  dispatched = 0;
  isDispatching = false;
  /** Those that commands have raised since the last update, for the next one. */
  readonly deferred: Entry[] = [];
  /** The first `count` are this update's. */
  readonly entries: Entry[] = [];
  private readonly earlier: Entry[] = [];
  private limit = MAX_EVENTS;
  private wasLong = false;
  /** Stands in for an event that is skipped. */
  private readonly discarded = { moment: NaN };

  /** Starts the list of an update of so many entities. */
  reset(entities: number, isLong: boolean): void {
    if (!isLong && (this.wasLong || this.skipped)) {
      this.entries.length = Math.min(this.entries.length, KEPT_ENTRIES);
      this.earlier.length = 0;
    }
    this.wasLong = isLong;
    this.limit = MAX_EVENTS + entities * (isLong ? EVENTS_PER_ENTITY.longStep : EVENTS_PER_ENTITY.frame);
    this.skipped = false;
    this.count = this.dispatched = 0;
    if (this.deferred.length === 0) return;
    for (const entry of this.deferred.splice(0)) this.entries[this.count++] = entry;
  }

  /** The caller sets the entry's `moment`. */
  add(entity: number, generation: number, clip: Clip, code: number): Entry {
    const entry = (this.entries[this.count++] ??= { entity, generation, clip, code, moment: NaN });
    entry.entity = entity;
    entry.generation = generation;
    entry.clip = clip;
    entry.code = code;
    return entry;
  }

  /** To be asked when there is an event to list: if there is no room, that one counts as skipped. */
  hasRoom(): boolean {
    if (this.count < this.limit) return true;
    this.skipped = true;
    return false;
  }

  /** As `add`, if there is room. */
  report(entity: number, generation: number, clip: Clip, code: number): { moment: number } {
    return this.hasRoom() ? this.add(entity, generation, clip, code) : this.discarded;
  }

  /** As `add`, for a completion that may come again and again: past the limit, an entity has one for each clip. */
  reportRecurring(entity: number, generation: number, clip: Clip): { moment: number } {
    for (let i = this.count - 1; i >= this.limit && this.entries[i].entity === entity; i--) {
      if (this.entries[i].clip !== clip || this.entries[i].code !== COMPLETED) continue;
      this.skipped = true;
      return this.discarded;
    }
    return this.add(entity, generation, clip, COMPLETED);
  }

  /** Merges one track's events, from `middle` on, into those of its entity's earlier tracks, from `first` on. */
  merge(first: number, middle: number): void {
    const { entries, earlier, count } = this;
    if (first === middle || middle === count) return;
    const length = middle - first;
    for (let i = 0; i < length; i++) earlier[i] = entries[first + i];
    for (let left = 0, right = middle, to = first; left < length; to++) {
      const isRightFirst = right < count && entries[right].moment < earlier[left].moment - TIME_EPSILON;
      entries[to] = isRightFirst ? entries[right++] : earlier[left++];
    }
  }

  /** The event at an index, unless its entity has since lost its model. */
  read(index: number, generations: Uint32Array): PlaybackEvent | undefined {
    const { entity, generation, clip, code } = this.entries[index];
    if (generations[entity] !== generation) return undefined;
    if (code >= 0) return { entity, type: 'marker', clip: clip.name, name: clip.markers[code].name };
    return { entity, type: code === LOOPED ? 'looped' : 'completed', clip: clip.name };
  }
}
