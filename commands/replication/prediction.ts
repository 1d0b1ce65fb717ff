import { createWorld } from 'bitecs';
import { stateOf } from '../../components/state-of.js';
import type { WorldState } from '../../components/world-state.js';
import { advanceTracks } from '../../systems/advance-tracks.js';
import { runStateMachines } from '../../systems/run-state-machines.js';
import type { Catalog } from './catalog.js';
import { isSamePlayback } from './compare.js';
import { EventCursor, listMissed, type SentEvent } from './events.js';
import { Receiver } from './receiver.js';

/**
 * What clients make of the packets so far: a world of the sender's own that is given each packet, and whose clocks run
 * but which is never posed. Whatever it gets right need not be sent, however the game changed the rest.
 */
export class Prediction {
  readonly state = stateOf(createWorld());
  private readonly ids = new Map<number, number>();
  private readonly receiver: Receiver;
  private readonly actual: EventCursor;
  private readonly predicted = new EventCursor(this.state);
  private updates = 0;
  private elapsed = 0;

  constructor(
    private readonly source: WorldState,
    catalog: Catalog,
  ) {
    this.receiver = new Receiver(this.state, catalog, true);
    this.actual = new EventCursor(source);
  }

  /** Takes, in one step, the updates that the source has had since. */
  advance(): void {
    const { updates, elapsed } = this.source.lifetime;
    if (updates === this.updates) return;
    const seconds = elapsed - this.elapsed;
    runStateMachines(this.state.world);
    advanceTracks(this.state.world, Number.isFinite(seconds) ? seconds : 0);
    this.updates = updates;
    this.elapsed = elapsed;
  }

  /** To be called with every packet, empty or not. */
  receive(packet: ArrayBuffer): void {
    if (packet.byteLength > 0) this.receiver.receive(new Uint8Array(packet), this.ids);
    this.actual.skip();
    this.predicted.skip();
  }

  /** The events that an entity which was sent before has had since the last packet, and that clients have not. */
  missedBy(eid: number): SentEvent[] {
    const actual = this.actual.of(eid);
    const predicted = actual?.length ? this.predicted.of(this.twinOf(eid)) : undefined;
    return actual && predicted ? listMissed(actual, predicted) : [];
  }

  /** Its own entity for one of the source's that has been sent. */
  twinOf(eid: number): number {
    return this.ids.get(eid) as number;
  }

  /** The entity's setup must be as it was last sent. */
  isRight(eid: number): boolean {
    return isSamePlayback(this.source, eid, this.state, this.twinOf(eid));
  }
}
