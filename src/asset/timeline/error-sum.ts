import type { Bone } from '../model-asset.js';
import type { Target } from './bind-curves.js';

/** Adds curves' errors, as distances, down every chain of bones: no vertex strays farther than the worst chain. */
export class ErrorSum {
  /** For each curve, its error. The caller fills it. */
  readonly errors: Float64Array;
  /** For each curve, the one before it in its chain, or -1. Morph targets all add up, in a chain of their own. */
  readonly previous: Int32Array;
  private readonly isMorph: Uint8Array;
  private readonly sums: Float64Array;

  /** `curves` are in order of index. */
  constructor(bones: readonly Bone[], curves: readonly Target[]) {
    this.errors = new Float64Array(curves.length);
    this.sums = new Float64Array(curves.length);
    this.previous = new Int32Array(curves.length);
    this.isMorph = new Uint8Array(curves.length);
    const lastOfBone = new Int32Array(bones.length);
    let reached = 0;
    let lastMorph = -1;
    for (let curve = 0; curve < curves.length; curve++) {
      const { path, index } = curves[curve];
      if (path === 'weight') {
        this.isMorph[curve] = 1;
        this.previous[curve] = lastMorph;
        lastMorph = curve;
        continue;
      }
      for (; reached <= index; reached++) {
        const { parent } = bones[reached];
        lastOfBone[reached] = parent < 0 ? -1 : lastOfBone[parent];
      }
      this.previous[curve] = lastOfBone[index];
      lastOfBone[index] = curve;
    }
  }

  worst(): number {
    const { errors, previous, sums, isMorph } = this;
    let worstChain = 0;
    let morphs = 0;
    for (let curve = 0; curve < errors.length; curve++) {
      sums[curve] = errors[curve] + (previous[curve] < 0 ? 0 : sums[previous[curve]]);
      if (isMorph[curve]) morphs = sums[curve];
      else worstChain = Math.max(worstChain, sums[curve]);
    }
    return worstChain + morphs;
  }
}
