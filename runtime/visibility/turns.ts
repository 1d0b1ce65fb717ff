import type { WorldState } from '../../components/world-state.js';
import { PALETTE_WIDTH } from '../../src/kernel/kernel.js';

/** A palette of fewer rows is cheap to upload whole, and too short to be split evenly. */
const MIN_ROWS = 8;
/** A band's last pose runs into the next band's first row, so taller bands waste less where there are enough of them. */
const MIN_ROWS_FOR_TALL_BANDS = 128;
const [SHORT_BAND, TALL_BAND] = [2 * PALETTE_WIDTH, 8 * PALETTE_WIDTH];

/**
 * A number whose remainder by an entity's interval says in which frames it is posed. Entities whose palettes lie in one
 * band of rows share it, so that a frame poses an even part of a crowd and leaves the other rows with nothing to upload.
 */
export function turnOf({ Skeleton, library }: WorldState, eid: number): number {
  const rows = library.kernel.rowVersions.length;
  if (rows < MIN_ROWS) return eid;
  return (Skeleton.palette[eid] / (rows < MIN_ROWS_FOR_TALL_BANDS ? SHORT_BAND : TALL_BAND)) | 0;
}
