// The events that a client cannot raise by running its clocks. Its next update reports them.
import { COMPLETED } from '../../components/event-log.js';
import { type LoggedEvent, RecentEvents } from '../../components/recent-events.js';
import type { WorldState } from '../../components/world-state.js';
import type { Clip } from '../../src/asset/clip.js';
import type { ByteReader, ByteWriter } from './bytes.js';
import { placeIn, readFrom } from './catalog.js';

export interface SentEvent {
  readonly clip: Clip;
  readonly code: number;
  /** The server has had it already. If not, it comes from a `seek`, and the server's next update reports it too. */
  readonly isMissed?: boolean;
}

/** Leaves out those of entities that have since lost their model. */
export function groupByEntity({ generations }: WorldState, events: readonly LoggedEvent[]): Map<number, LoggedEvent[]> {
  const groups = new Map<number, LoggedEvent[]>();
  for (const event of events) {
    if (generations[event.entity] !== event.generation) continue;
    const group = groups.get(event.entity);
    if (group) group.push(event);
    else groups.set(event.entity, [event]);
  }
  return groups;
}

/** A world's events since `skip` was last called. */
export class EventCursor {
  private readonly recent: RecentEvents;
  private place = 0;
  private groups: Map<number, LoggedEvent[]> | undefined = undefined;
  /** The ring's total when `groups` was made, or -1. */
  private groupedAt = -1;

  constructor(private readonly state: WorldState) {
    this.recent = state.recentEvents ??= new RecentEvents();
    this.skip();
  }

  skip(): void {
    this.place = this.recent.total;
    this.groupedAt = -1;
  }

  /** `undefined` if the world has had too many to tell. */
  of(eid: number): LoggedEvent[] | undefined {
    if (this.groupedAt !== this.recent.total) {
      const events = this.recent.since(this.place);
      this.groups = events && groupByEntity(this.state, events);
      this.groupedAt = this.recent.total;
    }
    return this.groups && (this.groups.get(eid) ?? []);
  }
}

/** The events that happened but were not predicted, in order. */
export function listMissed(actual: readonly LoggedEvent[], predicted: readonly LoggedEvent[]): SentEvent[] {
  const unmatched = [...predicted];
  const missed: SentEvent[] = [];
  for (const { clip, code } of actual) {
    const match = unmatched.findIndex((event) => event.clip === clip && event.code === code);
    if (match >= 0) unmatched.splice(match, 1);
    else missed.push({ clip, code, isMissed: true });
  }
  return missed;
}

export function writeEvents(
  writer: ByteWriter,
  clips: readonly Clip[],
  eid: number,
  events: readonly SentEvent[],
): void {
  writer.varint(events.length);
  for (const { clip, code, isMissed } of events) {
    writer.varint(placeIn(clips, clip, 'clips', eid));
    writer.varint(2 * (code - COMPLETED) + (isMissed ? 1 : 0));
  }
}

export function readEvents(reader: ByteReader, clips: readonly Clip[]): SentEvent[] {
  return reader.list('its events', () => {
    const clip = readFrom(reader, "an event's clip", clips);
    const kind = reader.varint('an event', 2 * (clip.markers.length - COMPLETED));
    return { clip, code: (kind >> 1) + COMPLETED, isMissed: kind % 2 === 1 };
  });
}
