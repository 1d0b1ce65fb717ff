import { jointsMirroredAtRest } from '../asset/mirrored-at-rest.js';
import type { ModelAsset } from '../asset/model-asset.js';
import { isMirror } from './rows.js';

/** How many joints of a batch are checked in one frame. */
const JOINTS_PER_FRAME = 1024;
const FLOATS_PER_JOINT = 12;

function hasNegativeScale({ clips }: ModelAsset): boolean {
  return clips.some(({ channels }) => {
    return channels.some(({ path, values }) => path === 'scale' && values.some((value) => value < 0));
  });
}

/**
 * Detects poses that reverse the winding order of a model's triangles. Until one is found the rasteriser culls back
 * faces, which is faster than doing it in the shader. The model's own clips are scanned up front. Clips of other models
 * and bones set in code are caught by checking a bounded number of poses in each frame.
 */
export class MirrorWatch {
  /** Whether each joint is mirrored at rest. A pose reverses the winding only if it differs from this. */
  readonly atRest: readonly boolean[];
  found: boolean;
  /** How many poses to `check` in each frame. */
  readonly posesPerFrame: number;
  /** How many have been checked. */
  checked = 0;

  constructor(asset: ModelAsset) {
    this.atRest = jointsMirroredAtRest(asset);
    this.found = hasNegativeScale(asset);
    this.posesPerFrame = Math.ceil(JOINTS_PER_FRAME / Math.max(asset.joints.length, 1));
  }

  check(palette: Float32Array, poseTexel: number): void {
    const { atRest } = this;
    for (let joint = 0; joint < atRest.length; joint++) {
      if (isMirror(palette, poseTexel * 4 + joint * FLOATS_PER_JOINT) !== atRest[joint]) this.found = true;
    }
    this.checked++;
  }
}
