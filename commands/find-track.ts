import { NO_ROW, TrackFlag } from '../components/track-rows.js';
import type { WorldState } from '../components/world-state.js';
import type { Clip } from '../src/asset/clip.js';
import { OssatureError, printable, quote } from '../src/check/errors.js';
import { findClip } from '../src/asset/find.js';
import { modelOf } from './check.js';
import { findLayer } from './layers.js';
import type { ClipKey } from './track-options.js';

/** The rows that users can see. */
export function visibleRows({ tracks, AnimationTrack }: WorldState, eid: number): number[] {
  const rows: number[] = [];
  for (let row = AnimationTrack.first[eid]; row !== NO_ROW; row = tracks.next[row]) {
    if (!(tracks.flags[row] & TrackFlag.rest)) rows.push(row);
  }
  return rows;
}

/** A name may also be that of a playing clip which the model does not hold, as events give it. */
function findPlayedClip(state: WorldState, eid: number, key: ClipKey): Clip {
  const { tracks, library } = state;
  for (let row = state.AnimationTrack.first[eid]; row !== NO_ROW; row = tracks.next[row]) {
    const { clip } = library.clip(tracks.clip[row]);
    if (clip.name === key && !(tracks.flags[row] & TrackFlag.rest)) return clip;
  }
  return findClip(modelOf(state, eid).asset, key);
}

/**
 * The row of a clip, on one layer or on the lowest that plays it, or with no clip that layer's heaviest. One that is
 * fading out counts only if there is no other.
 */
export function findRow(
  state: WorldState,
  eid: number,
  key: ClipKey | undefined,
  layerName: string | undefined,
): number {
  const { tracks, library } = state;
  const { flags, layer, fadeTarget } = tracks;
  const wanted = key === undefined ? undefined : findPlayedClip(state, eid, key);
  const onlyLayer = layerName === undefined ? -1 : findLayer(state, eid, layerName);
  let best = NO_ROW;
  for (let row = state.AnimationTrack.first[eid]; row !== NO_ROW; row = tracks.next[row]) {
    if (flags[row] & TrackFlag.rest || (onlyLayer >= 0 && layer[row] !== onlyLayer)) continue;
    if (wanted && library.clip(tracks.clip[row]).clip !== wanted) continue;
    const isBetter = best === NO_ROW || flags[best] & TrackFlag.outgoing;
    if (isBetter || (layer[row] === layer[best] && fadeTarget[row] > fadeTarget[best])) best = row;
  }
  return best;
}

/** As `findRow`, but it is an error if there is none. */
export function requireRow(
  state: WorldState,
  eid: number,
  key: ClipKey | undefined,
  layer: string | undefined,
): number {
  const row = findRow(state, eid, key, layer);
  if (row !== NO_ROW) return row;
  const wanted = key === undefined ? 'anything' : quote(findPlayedClip(state, eid, key).name);
  const where = layer === undefined ? '' : ` on layer ${quote(layer)}`;
  const playing = visibleRows(state, eid).map((each) =>
    printable(state.library.clip(state.tracks.clip[each]).clip.name),
  );
  const hint = playing.length > 0 ? `It plays: ${playing.join(', ')}.` : 'Start a clip with play or blend.';
  throw new OssatureError(`Entity ${eid} is not playing ${wanted}${where}. ${hint}`);
}
