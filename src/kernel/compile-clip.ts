import type { Clip } from '../asset/clip.js';
import { compileTimeline } from '../asset/compile-timeline.js';
import type { ModelAsset } from '../asset/model-asset.js';
import { extractRootMotion, type MotionCurve, type MotionSource } from '../asset/root-motion.js';
import { packClip } from './pack-clip.js';
import { RadiusMeter } from './bounding-radius.js';
import { rigOf } from './rig.js';

/** A clip made ready for one model. Every world shares it. */
export interface CompiledClip {
  readonly packed: Int32Array;
  readonly keyTimes: Float64Array;
  /** How far from the model's origin it can take a vertex. */
  readonly radius: number;
  /** The travel that was taken out of it. */
  readonly motion: MotionCurve | undefined;
}

const compiled = new WeakMap<ModelAsset, WeakMap<Clip, Map<number, CompiledClip>>>();

/** Tells the variants of one clip apart: as it is, or with some root motion taken out. */
export function variantOf(source: MotionSource | undefined): number {
  return source ? (source.bone + 1) * 16 + source.axes + 1 : 0;
}

/** Compiles on first use, so that a model pays only for the clips it plays. */
export function compileClip(asset: ModelAsset, clip: Clip, source?: MotionSource): CompiledClip {
  const clips = compiled.get(asset) ?? new WeakMap<Clip, Map<number, CompiledClip>>();
  const variants = clips.get(clip) ?? new Map<number, CompiledClip>();
  let result = variants.get(variantOf(source));
  if (!result) {
    const whole = compileTimeline(asset, clip);
    const { timeline = whole, motion } = (source && extractRootMotion(asset, whole, source)) ?? {};
    const radius = new RadiusMeter(asset).ofTimeline(timeline);
    result = { packed: packClip(rigOf(asset), timeline), keyTimes: timeline.keyTimes, radius, motion };
    compiled.set(asset, clips.set(clip, variants.set(variantOf(source), result)));
  }
  return result;
}

export function forgetCompiledClips(asset: ModelAsset): void {
  compiled.delete(asset);
}
