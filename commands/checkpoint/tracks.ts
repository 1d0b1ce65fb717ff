import { insertRow, removeTrack } from '../../components/track-list.js';
import { NO_ROW } from '../../components/track-rows.js';
import type { WorldState } from '../../components/world-state.js';
import type { LoadedClip } from '../../src/kernel/loaded-clip.js';
import { IntList, SavedColumns } from './columns.js';

/** Every entity's tracks, one entity after another. */
export class SavedTracks {
  /** For each entity, where its tracks end. */
  private readonly ends = new IntList();
  /** For each track, its clip's id at the save, and the row that it was last copied from or to. */
  private readonly clips = new IntList();
  private readonly rows = new IntList();
  private readonly columns = new SavedColumns((state) => state.tracks, undefined, ['next', 'clip', 'address']);

  save(state: WorldState, { items, count }: IntList): void {
    const { ends, clips, rows } = this;
    const { first } = state.AnimationTrack;
    const { next, clip } = state.tracks;
    ends.resize(count);
    clips.resize(state.tracks.count);
    rows.resize(state.tracks.count);
    let track = 0;
    for (let i = 0; i < count; i++) {
      for (let row = first[items[i]]; row !== NO_ROW; row = next[row], track++) {
        rows.items[track] = row;
        clips.items[track] = clip[row];
      }
      ends.items[i] = track;
    }
    rows.count = track;
    this.columns.save(state, rows);
  }

  /** A track keeps its row if it can, since interpolation knows it by that. `loaded` has the clip for each saved id. */
  restore(state: WorldState, { items, count }: IntList, loaded: readonly (LoadedClip | undefined)[]): void {
    const { ends, clips, rows } = this;
    const { tracks } = state;
    for (let i = 0, track = 0; i < count; i++) {
      const eid = items[i];
      let previous = NO_ROW;
      let row = state.AnimationTrack.first[eid];
      for (; track < ends.items[i]; track++) {
        const clip = loaded[clips.items[track]] as LoadedClip;
        if (row === NO_ROW || tracks.clip[row] !== clip.id) row = insertRow(state, eid, previous, clip);
        previous = rows.items[track] = row;
        row = tracks.next[row];
      }
      while (row !== NO_ROW) row = removeTrack(state, eid, row);
    }
    this.columns.restore(state, rows);
  }
}
