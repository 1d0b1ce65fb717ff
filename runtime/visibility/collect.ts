import type { WorldState } from '../../components/world-state.js';
import { choosePose, dropIdlePalette } from './choose-pose.js';
import type { CullingResults } from './culling-results.js';
import { BATCH_KINDS, type ModelBatches } from './model-batches.js';
import type { ViewFrustum } from './view-frustum.js';

const SOLID = BATCH_KINDS.indexOf('solid');
const TRANSLUCENT = BATCH_KINDS.indexOf('translucent');
const SHADOW = BATCH_KINDS.indexOf('shadow');

/** Picks the level of every entity that is to be drawn, queues its pose if it needs one, and adds it to its batch. */
export function collectEntities(
  state: WorldState,
  frustum: ViewFrustum,
  { isSeen, isInShadowView, pixels }: CullingResults,
  byModel: readonly (ModelBatches | undefined)[],
): void {
  const { end } = state;
  const { id } = state.Model;
  const { palette } = state.Skeleton;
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
    const interval = across >= throttleBelow ? 1 : across * 2 >= throttleBelow ? shortInterval : longInterval;
    batch.bakedRows[batch.count] = choosePose(state, eid, entry.model, across < bakeBelow, interval);
    batch.entities[batch.count++] = eid;
  }
}
