import type { DetailLevel } from '../../asset/detail-level.js';
import { ALL_PARTS } from './load-splats.js';

/** Splats look unlike a mesh, which is not worth a smaller saving than this. */
const MAX_TRIANGLE_RATIO = 0.8;

/**
 * Follows mesh levels with splat levels, from the first that is clearly cheaper than the best mesh for its error. The
 * coarser meshes are dropped, so an entity changes from mesh to splats only once. Both lists have the finest first.
 */
export function mergeLevels<Level extends DetailLevel>(
  meshes: readonly Level[],
  splats: readonly Level[],
): readonly Level[] {
  for (const [index, splat] of splats.entries()) {
    const finer = meshes.filter(({ error }) => error <= splat.error);
    const limit = finer[finer.length - 1].countTriangles(ALL_PARTS) * MAX_TRIANGLE_RATIO;
    if (splat.countTriangles(ALL_PARTS) <= limit) return [...finer, ...splats.slice(index)];
  }
  return meshes;
}
