import type { LoadedClip } from '../src/kernel/loaded-clip.js';
import { NO_ROW } from './track-rows.js';
import type { WorldState } from './world-state.js';

/** Links a new row in after `previous`, or first if that is `NO_ROW`. The caller fills in all but its clip. */
export function insertRow(
  { tracks, AnimationTrack }: WorldState,
  eid: number,
  previous: number,
  clip: LoadedClip,
): number {
  const row = tracks.take();
  tracks.next[row] = previous === NO_ROW ? AnimationTrack.first[eid] : tracks.next[previous];
  if (previous === NO_ROW) AnimationTrack.first[eid] = row;
  else tracks.next[previous] = row;
  tracks.clip[row] = clip.id;
  tracks.address[row] = clip.address;
  clip.users++;
  return row;
}

/** Links a new row in as the last of its layer. The caller fills in its clock and weight. */
export function insertTrack(state: WorldState, eid: number, layer: number, clip: LoadedClip): number {
  const { tracks } = state;
  let previous = NO_ROW;
  let following = state.AnimationTrack.first[eid];
  while (following !== NO_ROW && tracks.layer[following] <= layer) {
    previous = following;
    following = tracks.next[following];
  }
  const row = insertRow(state, eid, previous, clip);
  tracks.layer[row] = layer;
  return row;
}

/** Makes a row play another variant of its clip. */
export function replaceClip({ tracks, library }: WorldState, row: number, clip: LoadedClip): void {
  library.clip(tracks.clip[row]).users--;
  tracks.clip[row] = clip.id;
  tracks.address[row] = clip.address;
  clip.users++;
}

/** Returns the row that followed it. */
export function removeTrack(state: WorldState, eid: number, row: number): number {
  const { tracks } = state;
  const { first } = state.AnimationTrack;
  const following = tracks.next[row];
  if (first[eid] === row) {
    first[eid] = following;
  } else {
    let previous = first[eid];
    while (tracks.next[previous] !== row) previous = tracks.next[previous];
    tracks.next[previous] = following;
  }
  state.library.clip(tracks.clip[row]).users--;
  tracks.giveBack(row);
  state.touch(eid);
  return following;
}

/** Removes the tracks of `lowestLayer` and of every layer above it. */
export function removeTracks(state: WorldState, eid: number, lowestLayer: number): void {
  const { tracks } = state;
  let row = state.AnimationTrack.first[eid];
  while (row !== NO_ROW) row = tracks.layer[row] >= lowestLayer ? removeTrack(state, eid, row) : tracks.next[row];
}

/** The first row of a layer, or `NO_ROW`. */
export function firstOfLayer({ tracks, AnimationTrack }: WorldState, eid: number, layer: number): number {
  let row = AnimationTrack.first[eid];
  while (row !== NO_ROW && tracks.layer[row] < layer) row = tracks.next[row];
  return row !== NO_ROW && tracks.layer[row] === layer ? row : NO_ROW;
}

/** The next row of the same layer, or `NO_ROW`. */
export function nextOfLayer({ tracks }: WorldState, row: number): number {
  const following = tracks.next[row];
  return following !== NO_ROW && tracks.layer[following] === tracks.layer[row] ? following : NO_ROW;
}
