import { quote } from '../../check/errors.js';
import { NOT_NEGATIVE, TEXT } from '../../check/rules.js';
import { fields, listOf, recordOf } from '../../check/schema.js';
import { invalid } from '../../check/values.js';
import { checkWithin, durationOf, findClips, frameRateOf, markersOf, setMarkers } from './clips.js';
import type { Pass } from './pass.js';

/** A moment of a clip, in seconds or in frames from its start. */
export type MarkerOptions = { readonly name: string } & ({ readonly time: number } | { readonly frame: number });

const MARKERS = recordOf(
  listOf((marker, name) => {
    fields({ name: TEXT, time: NOT_NEGATIVE, frame: NOT_NEGATIVE }, ['name'])(marker, name);
    const { time, frame } = marker as { time?: number; frame?: number };
    if ((time === undefined) === (frame === undefined))
      throw invalid(name, 'a marker with either a "time" or a "frame"', marker);
  }),
);

/**
 * Adds markers to clips. Playback reports each as an event when it crosses it.
 *
 * @example addMarkers({ Walk: [{ name: 'step', frame: 4 }, { name: 'step', time: 0.65 }] })
 */
export function addMarkers(markers: Readonly<Record<string, readonly MarkerOptions[]>>): Pass {
  MARKERS(markers, 'addMarkers');
  return (document) => {
    const changes = Object.entries(markers).flatMap(([clipName, list]) =>
      findClips(document, clipName).map((clip) => {
        const added = list.map((marker) => {
          const { time, frame = 0 } = marker as { time?: number; frame?: number };
          const seconds = time ?? frame / frameRateOf(clip);
          checkWithin(clip, seconds, `The marker ${quote(marker.name)} lies`);
          return { name: marker.name, time: Math.min(seconds, durationOf(clip)) };
        });
        return { clip, added };
      }),
    );
    for (const { clip, added } of changes) setMarkers(clip, [...markersOf(clip), ...added]);
  };
}
