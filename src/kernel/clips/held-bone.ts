import type { ModelAsset } from '../../asset/model-asset.js';
import { MotionAxis } from '../../asset/root-motion.js';
import type { Kernel } from '../kernel.js';
import * as S from '../segment-layout.js';
import type { FoundMotion } from './find-motion.js';
import { measureHeldReach } from './held-reach.js';
import { type ClipPlan, constantCurve } from './plan-clip.js';
import { chainOf, packChain, withChain, yawOf } from './traced-chain.js';

/** Root motion at one key is the displacement of the model's origin: x, y, z and its yaw, all 0 at the clip's start. */
export const MOTION_STRIDE = 4;

/** The bone of a clip that is held in place, while its motion moves the entity instead. */
export class HeldBone {
  private readonly links: Int32Array;
  private readonly hold: number;
  private readonly lastKey: number;

  /** Changes the plan, so that the bone's translation and rotation both have keys. */
  constructor(
    private readonly kernel: Kernel,
    asset: ModelAsset,
    { curves, lastKey }: ClipPlan,
    motion: FoundMotion,
  ) {
    const { bone, axes, turns } = motion;
    const chain = chainOf(asset, bone);
    const [translation] = (['translation', 'rotation'] as const).map((path) => {
      const at = curves.findIndex((curve) => curve.index === bone && curve.path === path);
      if (at >= 0) return curves[at].extent ? curves[at] : (curves[at] = constantCurve(path, bone, curves[at].start));
      const added = constantCurve(path, bone, asset.bones[bone][path]);
      curves.splice(curves.findLastIndex(({ index }) => index <= bone) + 1, 0, added);
      return added;
    });
    this.links = packChain(
      asset,
      chain,
      curves,
      curves.filter(({ extent }) => extent),
    );
    this.hold = (axes & ~MotionAxis.turn) | (turns ? S.HOLD_TURN : 0);
    this.lastKey = lastKey;
    translation.largest = measureHeldReach(asset, chain, curves, translation, motion);
  }

  /**
   * Takes the motion out of the rows of a segment that begins at `start`, and returns it. Past the last key it rests.
   * Returns nothing if the bone starts upside down, and so needs the heading from the motion `before`.
   */
  extract(
    rows: number,
    rowBytes: number,
    count: number,
    start: number,
    before?: Float64Array,
  ): Float64Array | undefined {
    const { kernel } = this;
    const isTail = start >= this.lastKey;
    const traced = isTail ? 1 : count;
    return withChain(kernel, this.links, traced * S.PLACE_STRIDE, (chain, places) => {
      const { exports, floats } = kernel;
      exports.traceBone(chain, places, rows, rowBytes, traced, places);
      const motion = new Float64Array(count * MOTION_STRIDE);
      if (this.hold & S.HOLD_TURN) {
        const isKnown = start === 0 || floats[(places + S.PLACE_COSINE) / 4] || floats[(places + S.PLACE_SINE) / 4];
        let yaw = isKnown ? 0 : before?.at(-1);
        if (yaw === undefined) return undefined;
        for (let key = 0, place = places; key < traced; key++, place += S.PLACE_STRIDE) {
          motion[key * MOTION_STRIDE + 3] = yaw = yawOf(kernel, place, yaw);
          floats[(place + S.PLACE_COSINE) / 4] = Math.cos(yaw);
          floats[(place + S.PLACE_SINE) / 4] = Math.sin(yaw);
        }
      }
      exports.holdInPlace(chain, places, rows, rowBytes, count, places, this.hold | (isTail ? S.HOLD_IS_TAIL : 0));
      for (let key = 0; key < traced; key++) {
        const origin = (places + key * S.PLACE_STRIDE + S.PLACE_POSITION) / 4;
        for (let axis = 0; axis < 3; axis++) motion[key * MOTION_STRIDE + axis] = floats[origin + axis];
      }
      for (let key = traced; key < count; key++) motion.copyWithin(key * MOTION_STRIDE, 0, MOTION_STRIDE);
      return motion;
    });
  }
}
