import type { PartSpan } from '../asset/detail-level.js';
import type { InstanceRange } from './drawable-level.js';

/** Past this many draws of one mesh, a further one must save at least so many indices over all its instances. */
const FREE_DRAWS = 8;
const MIN_INDICES_SAVED = 3000;

/** The ranges of indices that hold the shown parts. The shader hides any other part that is within them. */
export function listShownRanges(
  spans: readonly PartSpan[],
  { shownParts, count }: InstanceRange,
): Omit<PartSpan, 'part'>[] {
  const ranges: { firstIndex: number; indexCount: number }[] = [];
  for (const { part, firstIndex, indexCount } of spans) {
    if (shownParts?.[part] === 0) continue;
    const last = ranges.at(-1);
    const gap = last ? firstIndex - last.firstIndex - last.indexCount : 0;
    const isJoined = gap === 0 || (ranges.length >= FREE_DRAWS && gap * count < MIN_INDICES_SAVED);
    if (last && isJoined) last.indexCount += gap + indexCount;
    else ranges.push({ firstIndex, indexCount });
  }
  return ranges;
}
