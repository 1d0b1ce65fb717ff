// How finely entities are advanced through one step. A long step shares a fixed amount of work among them.
import type { WorldState } from '../../components/world-state.js';

/** Seconds. A step up to this long is walked through in full, with no search for cycles. */
export const MAX_WALKED_STEP = 10;

/** Stops at timed transitions, and short substeps for fades and blended turns: for a world, and for one entity. */
const STOPS = { world: 2 ** 17, min: 32, max: 2 ** 16 };
const SUBSTEPS = { world: 2 ** 20, min: 256, max: 2 ** 18 };

const share = { stops: 0, substeps: 0 };

/** What is left to the entity that is being advanced. */
export const budget = { stopsLeft: 0, substepsLeft: 0 };

function shareOf({ world, min, max }: typeof STOPS, entities: number): number {
  return Math.max(min, Math.min(max, Math.floor(world / entities)));
}

/** Works out each entity's share of the update that is starting. */
export function shareBudget({ dt, machines, RootMotion }: WorldState): void {
  const entities = dt > MAX_WALKED_STEP ? Math.max(1, machines.members.length, RootMotion.active.count) : 1;
  share.stops = shareOf(STOPS, entities);
  share.substeps = shareOf(SUBSTEPS, entities);
}

export function renewBudget(): void {
  budget.stopsLeft = share.stops;
  budget.substepsLeft = share.substeps;
}
