import type { WorldState } from '../../components/world-state.js';
import { choosePose, dropIdlePalette } from './choose-pose.js';
import type { CullingResults } from './culling-results.js';
import type { EntityGroups } from './entity-groups.js';
import { BATCH_KINDS } from './model-batches.js';
import { CLASS_SHIFT } from './size-class.js';
import type { ViewFrustum } from './view-frustum.js';

const SOLID = BATCH_KINDS.indexOf('solid');
const TRANSLUCENT = BATCH_KINDS.indexOf('translucent');
const SHADOW = BATCH_KINDS.indexOf('shadow');
/** An entity keeps a level until it is this many size classes too large for it, so one at the limit does not flicker. */
const HYSTERESIS = 3;
/** A baked pose has no IK or controls in it, so the part that they turn must be under this fraction of `bakeBelow`. */
const MAX_DROPPED_SWEEP = 1 / 3;

/** Picks the level of every entity that is to be drawn, queues its pose if it needs one, and adds it to its batch. */
export function collectEntities(
  state: WorldState,
  frustum: ViewFrustum,
  { isSeen, pixels, level: levels }: CullingResults,
  { list: groups, indices, sizeBits }: EntityGroups,
): void {
  const members = state.Model.entities.list();
  const { count } = state.Model.entities;
  const { palette, editSweep } = state.Skeleton;
  const { opacity } = state.Appearance;
  const { hasLevels, throttleBelow, bakeBelow, shortInterval, longInterval } = frustum;

  for (let i = 0; i < count; i++) {
    const eid = members[i];
    if (indices[i] < 0) {
      if (hasLevels && palette[eid] >= 0) dropIdlePalette(state, eid);
      continue;
    }

    const group = groups[indices[i]];
    const { limits } = group.choice;
    const size = sizeBits[eid] >>> CLASS_SHIFT;
    let level = Math.min(levels[eid], limits.length - 1);
    while (level > 0 && size >= limits[level] + HYSTERESIS) level--;
    while (level + 1 < limits.length && size < limits[level + 1]) level++;
    levels[eid] = level;
    const kind = isSeen[eid] === 0 ? SHADOW : opacity[eid] < 1 ? TRANSLUCENT : SOLID;
    const batch = group.batches[level * BATCH_KINDS.length + kind];
    if (batch.count === batch.capacity) batch.grow();

    const across = pixels[eid];
    const interval = across >= throttleBelow ? 1 : across * 2 >= throttleBelow ? shortInterval : longInterval;
    const mayBake = across < bakeBelow && across * editSweep[eid] < bakeBelow * MAX_DROPPED_SWEEP;
    batch.bakedRows[batch.count] = choosePose(state, eid, group.model, mayBake, interval);
    batch.entities[batch.count++] = eid;
  }
}
