import { COMPLETED, type EventLog, LOOPED } from '../../components/event-log.js';
import type { Field } from '../../src/check/field.js';
import { readName, saveName } from '../../src/snapshot/names.js';
import { readMember } from '../../src/snapshot/numbers.js';
import type { Reading, Saving } from './section.js';

type Entry = EventLog['deferred'][number];

/** An event whose `entity` is a saved id. */
export type SavedEvent = Pick<Entry, 'entity' | 'clip' | 'code'>;

export function saveEvents({ state, clips }: Saving, entries: readonly Entry[]): object[] {
  return entries
    .filter(({ entity, generation }) => state.generations[entity] === generation)
    .map(({ entity, clip, code }) => ({
      entity,
      type: code >= 0 ? 'marker' : code === LOOPED ? 'looped' : 'completed',
      clip: clips.indexOf(clip),
      ...(code >= 0 && { name: saveName(clip.markers, code) }),
    }));
}

export function readEvents(field: Field, { resources, entities }: Reading): SavedEvent[] {
  return field.items().map((item) => {
    item.object(['entity', 'type', 'clip', 'name']);
    const entity = item.get('entity').number();
    if (!entities.get(entity)?.model) item.get('entity').expected('the id of an entity with a model');
    const clip = readMember(item.get('clip'), resources.clips, 'clips');
    const type = item.get('type').choice(['marker', 'looped', 'completed']);
    if (type === 'marker') return { entity, clip, code: readName(item.get('name'), clip, clip.markers, 'marker') };
    return { entity, clip, code: type === 'looped' ? LOOPED : COMPLETED };
  });
}

/** Those of the last update can be polled again, but callbacks have had them. */
export function restoreEvents(
  { state: { events, generations } }: Reading,
  past: readonly SavedEvent[],
  deferred: readonly SavedEvent[],
  ids: ReadonlyMap<number, number>,
): void {
  for (const { entity, clip, code } of past) {
    const eid = ids.get(entity) as number;
    events.add(eid, generations[eid], clip, code);
  }
  events.dispatched = events.count;
  for (const { entity, clip, code } of deferred) {
    const eid = ids.get(entity) as number;
    events.deferred.push({ entity: eid, generation: generations[eid], clip, code, moment: 0 });
  }
}
