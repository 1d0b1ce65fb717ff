// Which pose an entity is drawn in: its own, brought up to date in its turn, or one that it shares.
import { releasePalette } from '../../components/release.js';
import { BakedRow } from '../../components/skeleton.js';
import type { WorldState } from '../../components/world-state.js';
import type { LoadedModel } from '../../src/kernel/loaded-model.js';
import { type PoseSource, queuePalette } from '../posing/queue-pose.js';
import { chooseBakedRows } from './baked-pose.js';
import { findSharedPose } from './shared-pose.js';
import { turnOf } from './turns.js';

/** A palette that has gone this many updates without being brought up to date is given back. */
const MAX_IDLE_UPDATES = 120;

function updatesSincePosed({ frame, Skeleton }: WorldState, eid: number): number {
  return (frame - Skeleton.posedAt[eid]) & 0x3fffffff;
}

export function dropIdlePalette(state: WorldState, eid: number): void {
  if (state.Skeleton.stale[eid] && updatesSincePosed(state, eid) > MAX_IDLE_UPDATES) releasePalette(state, eid);
}

function isDue(state: WorldState, eid: number, interval: number): boolean {
  return (
    state.Skeleton.palette[eid] < 0 ||
    updatesSincePosed(state, eid) >= interval ||
    (state.frame + turnOf(state, eid)) % interval === 0
  );
}

/** Brings an entity's shared pose up to date in its turn. False if it has none. */
function keepSharedPose(state: WorldState, eid: number, model: LoadedModel, interval: number): boolean {
  const { sharedPose } = state.Skeleton;
  if (sharedPose[eid] < 0 || (state.frame + eid) % interval === 0) sharedPose[eid] = findSharedPose(state, eid, model);
  return sharedPose[eid] >= 0;
}

/**
 * Returns what `writeInstances` needs to find the entity's pose, and queues any posing that this takes. An entity that
 * is posed by itself waits up to `interval` updates.
 */
export function choosePose(
  state: WorldState,
  eid: number,
  model: LoadedModel,
  mayBake: boolean,
  interval: number,
  other: PoseSource | undefined,
): number {
  const { palette, stale, bakedRow, sharedPose } = state.Skeleton;
  let row: number = mayBake ? bakedRow[eid] : BakedRow.unfit;
  if (row === BakedRow.unknown) row = chooseBakedRows(state, eid, model);
  if (row === BakedRow.shared && !keepSharedPose(state, eid, model, interval)) row = BakedRow.unfit;
  if (row !== BakedRow.unfit) {
    if (palette[eid] >= 0) dropIdlePalette(state, eid);
    return row;
  }
  // A shared pose is out of date by the time that it is next wanted.
  sharedPose[eid] = -1;
  if (stale[eid] && (interval === 1 || isDue(state, eid, interval))) queuePalette(state, eid, model, other);
  return row;
}
