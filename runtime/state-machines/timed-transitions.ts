// A machine's part in `advanceEntity`: a substep ends where a timed transition is due, which is then taken.
import type { MachineRun } from '../../components/state-machine.js';
import { TIME_EPSILON } from '../../components/track-rows.js';
import type { WorldState } from '../../components/world-state.js';
import { allHold } from '../../src/machine/conditions.js';
import { substep } from '../playback/substep.js';
import { measureWait, readClock, stateClock } from './state-clock.js';
import { dropTriggers, findTransition, takeTransitions } from './transitions.js';

/** After this many stops in one update, an entity's transitions wait for the end of a substep, so no step can hang. */
const MAX_STOPS = 2 ** 16;

let stops = 0;

function stopForMachine(state: WorldState, eid: number, run: MachineRun): void {
  readClock(state, eid, run);
  run.progress = run.passes + stateClock.phase;
  if (stops >= MAX_STOPS) return;
  const whole = substep.seconds;
  if (run.lockedUntil > 0) substep.seconds = Math.min(substep.seconds, Math.max(0, run.lockedUntil - run.seconds));
  const { transitions } = run.current;
  for (let i = 0; i < transitions.length; i++) {
    if (!transitions[i].isTimed || !allHold(transitions[i].conditions, run.values)) continue;
    measureWait(run, transitions[i]);
    substep.seconds = Math.min(substep.seconds, stateClock.wait);
  }
  if (substep.seconds < whole) stops++;
}

/** Shortens `substep` so that no transition is due inside it. Returns whether `advanceMachines` must follow it. */
export function stopAtTransition(state: WorldState, eid: number): boolean {
  let isTimed = false;
  if (substep.from === 0) stops = 0;
  for (let run = state.machines.get(eid); run; run = run.next) {
    if (run.isTimed) stopForMachine(state, eid, run);
    isTimed ||= run.isTimed;
  }
  // Rounding must not decide whether a state that is entered as the update ends has begun to play.
  if (isTimed && state.dt - substep.from - substep.seconds < TIME_EPSILON) substep.seconds = state.dt - substep.from;
  return isTimed;
}

function advanceMachine(state: WorldState, eid: number, run: MachineRun): void {
  readClock(state, eid, run);
  run.seconds += substep.seconds;
  // The track has the exact phase, so the pace need only tell how often it has wrapped.
  if (stateClock.pace > 0) run.passes = Math.round(run.progress + stateClock.pace * substep.seconds - stateClock.phase);
  stateClock.since = run.progress;

  const unlocks = run.lockedUntil > 0 && run.seconds >= run.lockedUntil - TIME_EPSILON;
  if (unlocks) {
    run.lockedUntil = 0;
    run.isTimed = run.current.isTimed;
  }
  const transition = findTransition(run);
  if (transition) takeTransitions(state, eid, run, transition);
  else if (unlocks) dropTriggers(run);
}

/** Moves the entity's timed machines through `substep`, after its tracks, and takes the transitions that are due. */
export function advanceMachines(state: WorldState, eid: number): void {
  for (let run = state.machines.get(eid); run; run = run.next) if (run.isTimed) advanceMachine(state, eid, run);
}
