import { COMPLETED, LOOPED } from '../../components/event-log.js';
import { STOPPED, TIME_EPSILON, TrackFlag } from '../../components/track-rows.js';
import type { WorldState } from '../../components/world-state.js';
import type { LoadedClip } from '../../src/kernel/loaded-clip.js';
import { followCurve, stretch } from './motion-curve.js';
import { substep } from './substep.js';
import { refreshClock, MIN_RANGE } from './refresh-clock.js';

/** Laps past this many in one step pass without events or root motion, so that no step can hang. */
const MAX_LAPS = 2 ** 17;

/** The seconds into the update at which `stretch` starts, and the seconds that one second of the clip takes. */
const timing = { moment: NaN, pace: NaN };

function reportMarkers(state: WorldState, eid: number, clip: LoadedClip, forward: boolean, fromStart: boolean): void {
  const { markerTimes } = clip;
  const sign = forward ? 1 : -1;
  const length = (stretch.to - stretch.from) * sign;
  for (let i = 0; i < markerTimes.length; i++) {
    const marker = forward ? i : markerTimes.length - 1 - i;
    const ahead = (markerTimes[marker] - stretch.from) * sign;
    const isBehind = fromStart ? ahead <= -TIME_EPSILON : ahead <= TIME_EPSILON;
    if (isBehind || ahead > length + TIME_EPSILON) continue;
    state.events.add(eid, state.generations[eid], clip.clip, marker).moment = timing.moment + ahead * timing.pace;
  }
}

function complete(state: WorldState, eid: number, row: number, clip: LoadedClip): void {
  state.tracks.flags[row] |= TrackFlag.completed;
  state.events.add(eid, state.generations[eid], clip.clip, COMPLETED).moment = timing.moment;
}

/** Moves a track through `substep`, lap by lap, with its events and its root motion. */
export function advanceClock(state: WorldState, eid: number, row: number): void {
  const { tracks } = state;
  const { flags, laps, timeLeft } = tracks;
  if (flags[row] & STOPPED) return;
  const clip = state.library.clip(tracks.clip[row]);
  const start = tracks.start[row];
  const end = tracks.end[row];
  const isPose = end - start <= MIN_RANGE;
  const reports = !(flags[row] & TrackFlag.silent);
  const seconds = Math.min(substep.seconds, timeLeft[row]);
  const velocity = tracks.rate[row] * state.AnimationTrack.speed[eid] || 0;

  // An endless loop without markers comes out of a lap as it went in, and refreshing it would only miss the cache.
  const isSteady =
    laps[row] === Infinity &&
    timeLeft[row] === Infinity &&
    clip.markerTimes.length === 0 &&
    !(flags[row] & (TrackFlag.fresh | TrackFlag.pingPong));

  let forward = velocity >= 0;
  let distance = Math.abs(velocity) * seconds;
  let fromStart = (flags[row] & TrackFlag.fresh) !== 0;
  timing.moment = substep.from;
  timing.pace = velocity === 0 ? 0 : 1 / Math.abs(velocity);
  stretch.from = tracks.time[row];
  flags[row] &= ~TrackFlag.fresh;
  if (!isPose && distance > MAX_LAPS * (end - start) && laps[row] > MAX_LAPS) {
    const skipped = 2 * Math.floor(Math.min(distance / (end - start), laps[row] - 1) / 2);
    distance = laps[row] === Infinity ? distance % (2 * (end - start)) : distance - skipped * (end - start);
    laps[row] -= skipped;
  }

  for (;;) {
    const room = forward ? end - stretch.from : stretch.from - start;
    const reachesEnd = isPose ? laps[row] < Infinity : velocity !== 0 && distance >= room - TIME_EPSILON;
    stretch.to = reachesEnd ? (forward ? end : start) : stretch.from + (forward ? distance : -distance);
    if (reports) reportMarkers(state, eid, clip, forward, fromStart);
    if (clip.motion) followCurve(clip.motion);
    if (!reachesEnd) break;

    distance -= room;
    timing.moment += room * timing.pace;
    if (isPose || laps[row] <= 1) {
      complete(state, eid, row, clip);
      break;
    }
    laps[row]--;
    if (reports) state.events.add(eid, state.generations[eid], clip.clip, LOOPED).moment = timing.moment;
    fromStart = !(flags[row] & TrackFlag.pingPong);
    if (!fromStart) {
      forward = !forward;
      flags[row] ^= TrackFlag.returning;
      tracks.rate[row] *= -1;
    }
    stretch.from = forward ? start : end;
  }

  tracks.time[row] = stretch.to;
  timeLeft[row] -= seconds;
  timing.moment = substep.from + seconds;
  if (timeLeft[row] <= TIME_EPSILON && !(flags[row] & TrackFlag.completed)) complete(state, eid, row, clip);
  if (!isSteady) refreshClock(state, row);
  state.Skeleton.stale[eid] = 1;
}
