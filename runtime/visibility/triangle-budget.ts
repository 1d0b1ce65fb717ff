import type { ModelBatches } from './model-batches.js';
import { classOf, FIRST_CLASS } from './size-class.js';

/** Entities that are larger than this are never coarsened, even if the budget is then missed. */
const MAX_SQUEEZED = classOf(1024);
/** Detail returns only while this fraction of the budget is enough, so a crowd at the limit does not flicker. */
const RELAX_BELOW = 0.85;
/** What no level can make cheaper takes at most this fraction of the budget from the rest. */
const MAX_FIXED = 0.5;
/** A view of more triangles is crowded: its entities keep to the budget of their own pixels too, where they can. */
const CROWDED_ABOVE = 200_000;

/** Keeps a view's triangles within a budget, by coarsening all entities below one size. */
export class TriangleBudget {
  /** That size, as a class. It moves no further from frame to frame than it must. */
  private squeezed = FIRST_CLASS;
  private isCrowded = false;

  /** Sets the limits of each of the groups, whose choices have been prepared. */
  fit(groups: readonly ModelBatches[], budget: number): void {
    const wanted = countTriangles(groups, FIRST_CLASS, false);
    const isCrowded = (this.isCrowded = wanted > CROWDED_ABOVE * (this.isCrowded ? RELAX_BELOW : 1));
    const unsqueezed = isCrowded ? countTriangles(groups, FIRST_CLASS, true) : wanted;
    if (this.squeezed === FIRST_CLASS && unsqueezed <= budget) return;
    // A terrain that alone is over the budget is no reason to ruin all that stands on it.
    let fixed = 0;
    for (const { choice, isDrawn } of groups) if (isDrawn) fixed += choice.countFixed();
    const allowed = budget + Math.max(0, fixed - budget * MAX_FIXED);
    const least = findLeastSqueeze(groups, allowed, isCrowded);
    const most = findLeastSqueeze(groups, allowed * RELAX_BELOW, isCrowded);
    this.squeezed = Math.min(Math.max(this.squeezed, least), most);
    countTriangles(groups, this.squeezed, isCrowded);
  }
}

function countTriangles(groups: readonly ModelBatches[], squeezed: number, isCrowded: boolean): number {
  let total = 0;
  for (const { choice, isDrawn } of groups) if (isDrawn) total += choice.squeeze(squeezed, isCrowded);
  return total;
}

function findLeastSqueeze(groups: readonly ModelBatches[], triangles: number, isCrowded: boolean): number {
  let low = FIRST_CLASS;
  for (let high = MAX_SQUEEZED; low < high;) {
    const middle = (low + high) >> 1;
    if (countTriangles(groups, middle, isCrowded) <= triangles) high = middle;
    else low = middle + 1;
  }
  return low;
}
