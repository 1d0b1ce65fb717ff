import { firstOfLayer, insertTrack, nextOfLayer } from '../../components/track-list.js';
import { NO_ROW, STOPPED, TrackFlag } from '../../components/track-rows.js';
import type { WorldState } from '../../components/world-state.js';
import type { WantedTrack } from './track-request.js';

/** Sets a row's time. One outside the range wraps into it if the track repeats, and stops at its end if not. */
export function placeClock({ tracks }: WorldState, row: number, time: number): void {
  const start = tracks.start[row];
  const end = tracks.end[row];
  const wraps = tracks.flags[row] & TrackFlag.repeats && end > start && (time < start || time > end);
  const length = end - start;
  tracks.time[row] = wraps
    ? start + ((((time - start) % length) + length) % length)
    : Math.min(end, Math.max(start, time));
}

/** The row whose phase a new synchronised track takes: a synchronised one, or else the heaviest loop. */
function findPhaseRow(state: WorldState, eid: number, layer: number): number {
  const { flags, weight, start, end, laps } = state.tracks;
  let heaviest = NO_ROW;
  for (let row = firstOfLayer(state, eid, layer); row !== NO_ROW; row = nextOfLayer(state, row)) {
    if (flags[row] & STOPPED || end[row] === start[row]) continue;
    if (flags[row] & TrackFlag.sync) return row;
    if (laps[row] === Infinity && (heaviest === NO_ROW || weight[row] > weight[heaviest])) heaviest = row;
  }
  return heaviest;
}

/** Puts a row at another's phase. */
export function copyPhase({ tracks }: WorldState, from: number, to: number): void {
  const { time, start, end, flags } = tracks;
  const phase = end[from] > start[from] ? (time[from] - start[from]) / (end[from] - start[from]) : 0;
  time[to] = start[to] + phase * (end[to] - start[to]);
  if (flags[to] & TrackFlag.pingPong)
    flags[to] = (flags[to] & ~TrackFlag.returning) | (flags[from] & TrackFlag.returning);
}

/** Adds a track at weight 0, and returns its row. The caller refreshes the entity. */
export function startTrack(state: WorldState, eid: number, layer: number, wanted: WantedTrack): number {
  const { tracks } = state;
  const phaseRow = wanted.flags & TrackFlag.sync ? findPhaseRow(state, eid, layer) : NO_ROW;
  const row = insertTrack(state, eid, layer, wanted.clip);
  tracks.flags[row] = wanted.flags | TrackFlag.fresh;
  tracks.start[row] = wanted.start;
  tracks.end[row] = wanted.end;
  tracks.speed[row] = wanted.speed;
  tracks.laps[row] = wanted.laps;
  tracks.timeLeft[row] = wanted.timeLeft;
  tracks.weight[row] = tracks.fadeTarget[row] = tracks.fadeLeft[row] = tracks.rate[row] = 0;

  const isTimeGiven = !Number.isNaN(wanted.time);
  if (phaseRow !== NO_ROW && (!isTimeGiven || tracks.flags[phaseRow] & TrackFlag.fresh)) {
    copyPhase(state, phaseRow, row);
    tracks.flags[phaseRow] |= TrackFlag.sync;
    if (!(tracks.flags[phaseRow] & TrackFlag.fresh)) tracks.flags[row] &= ~TrackFlag.fresh;
  } else if (isTimeGiven) {
    placeClock(state, row, wanted.time);
    // Tracks at the old phase run on by themselves.
    for (
      let other = firstOfLayer(state, eid, layer);
      phaseRow !== NO_ROW && other !== row;
      other = tracks.next[other]
    ) {
      tracks.flags[other] &= ~TrackFlag.sync;
    }
  } else {
    tracks.time[row] = wanted.speed * state.AnimationTrack.speed[eid] < 0 ? wanted.end : wanted.start;
  }
  return row;
}
