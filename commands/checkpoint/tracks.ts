import { insertRow, removeTrack } from '../../components/track-list.js';
import { NO_ROW } from '../../components/track-rows.js';
import type { WorldState } from '../../components/world-state.js';
import type { LoadedClip } from '../../src/kernel/loaded-clip.js';
import { Exceptions, SavedColumns } from './columns.js';
import type { SavedEntities } from './entities.js';
import { IntList } from './int-list.js';

const targets = new IntList();
const exceptions = new Exceptions();

/** Every entity's tracks, one entity after another. */
export class SavedTracks {
  /** For each entity, where its tracks end. */
  private readonly ends = new IntList();
  /** For each track, its clip's id and its row at the save. */
  private readonly clips = new IntList();
  private readonly rows = new IntList();
  private readonly columns = new SavedColumns((state) => state.tracks, { except: ['next', 'clip', 'address'] });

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
    this.columns.save(state, rows, true);
  }

  /** A track keeps its row if it can, since interpolation knows it by that. `loaded` has the clip for each saved id. */
  restore(state: WorldState, entities: SavedEntities, loaded: readonly (LoadedClip | undefined)[]): void {
    const { ends, clips, rows } = this;
    const { items, count } = entities.list;
    const { kept, movedFrom, movedTo } = exceptions;
    const { tracks } = state;
    targets.resize(rows.count);
    kept.count = movedFrom.count = movedTo.count = 0;
    for (let i = 0, track = 0; i < count; i++) {
      const eid = items[i];
      let previous = NO_ROW;
      let row = state.AnimationTrack.first[eid];
      for (; track < ends.items[i]; track++) {
        const clip = loaded[clips.items[track]] as LoadedClip;
        if (row === NO_ROW || tracks.clip[row] !== clip.id) row = insertRow(state, eid, previous, clip);
        if (row !== rows.items[track]) {
          movedFrom.push(rows.items[track]);
          movedTo.push(row);
        }
        previous = targets.items[track] = row;
        row = tracks.next[row];
      }
      while (row !== NO_ROW) row = removeTrack(state, eid, row);
    }
    if (tracks.count > rows.count) listOtherRows(state, entities, kept);
    this.columns.restore(state, targets, exceptions);
  }
}

/** The rows of entities that the game's observers have spawned during the restore. */
function listOtherRows({ Model, AnimationTrack, tracks }: WorldState, entities: SavedEntities, out: IntList): void {
  for (const eid of Model.entities.list().subarray(0, Model.entities.count)) {
    if (entities.has(eid)) continue;
    for (let row = AnimationTrack.first[eid]; row !== NO_ROW; row = tracks.next[row]) out.push(row);
  }
}
