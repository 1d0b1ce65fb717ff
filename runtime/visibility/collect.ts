import { releasePalette } from '../../components/release.js';
import { BakedRow } from '../../components/skeleton.js';
import type { WorldState } from '../../components/world-state.js';
import { queuePalette } from '../posing/queue-pose.js';
import { chooseBakedRows } from './baked-pose.js';
import { BATCH_KINDS, type ModelBatches } from './model-batches.js';
import type { ViewFrustum } from './view-frustum.js';
import type { CullingResults } from './culling-results.js';

const SOLID = BATCH_KINDS.indexOf('solid');
const TRANSLUCENT = BATCH_KINDS.indexOf('translucent');
const SHADOW = BATCH_KINDS.indexOf('shadow');

/** A palette that has gone this many updates without being brought up to date is given back. */
const PALETTE_PATIENCE = 120;

function updatesSincePosed({ frame, Skeleton }: WorldState, eid: number): number {
  return (frame - Skeleton.posedAt[eid]) & 0x3fffffff;
}

function dropIdlePalette(state: WorldState, eid: number): void {
  if (state.Skeleton.stale[eid] && updatesSincePosed(state, eid) > PALETTE_PATIENCE) releasePalette(state, eid);
}

/** Entities take turns by id, so that each frame poses an even part of them. */
function isDue(state: WorldState, eid: number, interval: number): boolean {
  return (
    state.Skeleton.palette[eid] < 0 || updatesSincePosed(state, eid) >= interval || (state.frame + eid) % interval === 0
  );
}

/** Picks the level of every entity that is to be drawn, queues its pose if it needs one, and adds it to its batch. */
export function collectEntities(
  state: WorldState,
  frustum: ViewFrustum,
  { isSeen, isInShadowView, pixels }: CullingResults,
  byModel: readonly (ModelBatches | undefined)[],
): void {
  const { end } = state;
  const { id } = state.Model;
  const { palette, stale, bakedRow } = state.Skeleton;
  const { opacity, castShadow } = state.Appearance;
  const { hasShadows, hasLevels, throttleBelow, bakeBelow, meshError, shortInterval, longInterval } = frustum;

  for (let eid = 0; eid < end; eid++) {
    const seen = isSeen[eid] !== 0;
    if (!seen && !(hasShadows && isInShadowView[eid] && castShadow[eid])) {
      if (hasLevels && palette[eid] >= 0) dropIdlePalette(state, eid);
      continue;
    }

    const entry = byModel[id[eid]] as ModelBatches;
    const { levelErrors } = entry;
    const ownPixels = pixels[eid];
    let level = levelErrors.length;
    while (level > 0 && !(levelErrors[level - 1] * ownPixels <= meshError)) level--;
    const kind = !seen ? SHADOW : opacity[eid] < 1 ? TRANSLUCENT : SOLID;
    const batch = entry.batches[level * BATCH_KINDS.length + kind];
    if (batch.count === batch.capacity) batch.grow();

    const across = ownPixels * entry.size;
    let row: number = across < bakeBelow ? bakedRow[eid] : BakedRow.unfit;
    if (row === BakedRow.unknown) row = chooseBakedRows(state, eid, entry.model);
    if (row === BakedRow.unfit) {
      const interval = across >= throttleBelow ? 1 : across * 2 >= throttleBelow ? shortInterval : longInterval;
      if (stale[eid] && (interval === 1 || isDue(state, eid, interval))) queuePalette(state, eid, entry.model);
    } else if (palette[eid] >= 0) {
      dropIdlePalette(state, eid);
    }
    batch.bakedRows[batch.count] = row;
    batch.entities[batch.count++] = eid;
  }
}
