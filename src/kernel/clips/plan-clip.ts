import type { Channel, Clip } from '../../asset/clip.js';
import type { ModelAsset } from '../../asset/model-asset.js';
import { lastKeyTime, sampleChannel } from '../../asset/sample-channel.js';
import { addRest, bindChannels, type Binding, restValue } from '../../asset/timeline/bind-curves.js';
import { endOf, extentOf } from '../../asset/timeline/clip-summary.js';
import { type Extent, offsetExtent } from '../../asset/timeline/curve-extent.js';
import { ErrorSum } from '../../asset/timeline/error-sum.js';
import { largestOf, measureLeverage, type Reach } from '../../asset/timeline/leverage.js';

/** The rest of the tolerance is left for the 32-bit arithmetic of posing. */
const USABLE_TOLERANCE = 0.9;
/** The fractions of the error budget for making nearly constant curves constant: one curve, and a chain of them. */
const STILL_CURVE_FRACTION = 0.05;
const STILL_CHAIN_FRACTION = 0.25;
/** A clip with fewer numbers than this is not worth making smaller, so its keys stay exact. */
const MIN_LOSSY_VALUES = 512;
/** In a larger one, a constant within this fraction of a still curve's error is at the rest pose but for rounding. */
const RESTING_FRACTION = 0.05;

/** A channel of a clip on one model. */
export interface PlannedCurve extends Binding, Reach {
  largest: number;
  /** Its value at time 0. */
  start: ArrayLike<number>;
  /** What a relative clip's values are laid on. */
  readonly rest: ArrayLike<number> | undefined;
  /** It has one only if it moves. */
  extent: Extent | undefined;
  /** How far an error of 1 can move a vertex. */
  leverage: number;
}

/** What holds for the whole of a clip, and so for each of its segments. */
export interface ClipPlan {
  /** In order of index. */
  readonly curves: PlannedCurve[];
  readonly lastKey: number;
  /** The clip's duration, in the time of its keys. */
  readonly end: number;
  readonly isLossy: boolean;
  /** How far the curves that move may take a vertex from its true place. */
  readonly budget: number;
}

/** Writes a curve's absolute value at a time. */
export function sampleCurve({ channel, rest }: PlannedCurve, time: number, out: number[]): void {
  sampleChannel(channel, time, out);
  if (rest) addRest(out, channel.path, rest);
}

function planCurve(asset: ModelAsset, { relative }: Clip, binding: Binding, canMove: boolean): PlannedCurve {
  const { path, index, channel } = binding;
  const rest = relative ? restValue(asset, binding) : undefined;
  let extent = canMove && channel.times.length > 1 ? extentOf(channel) : undefined;
  if (extent && rest) extent = offsetExtent(extent, channel, rest);
  const start: number[] = [];
  const curve: PlannedCurve = { path, index, channel, start, rest, extent, largest: 0, leverage: 0 };
  sampleCurve(curve, 0, start);
  curve.largest = extent ? extent.largest : largestOf(path, start, 0);
  return curve;
}

/** A curve that holds one part of a bone's transform at a value, to be replaced key by key. */
export function constantCurve(path: Channel['path'], index: number, start: ArrayLike<number>): PlannedCurve {
  const values = Float32Array.from(start);
  const channel: Channel = { target: '', path, interpolation: 'linear', times: Float64Array.of(0), values };
  const extent = extentOf(channel);
  return { path, index, channel, start, rest: undefined, extent, largest: extent.largest, leverage: 0 };
}

/** How far it would move a vertex to put a curve's start at the rest pose. */
function costOfResting(asset: ModelAsset, curve: PlannedCurve): number {
  const { path, start, leverage } = curve;
  const rest = restValue(asset, curve);
  let squared = 0;
  for (let i = 0; i < start.length; i++) squared += (start[i] - rest[i]) ** 2;
  return Math.sqrt(squared) * leverage * (path === 'rotation' ? 2 : 1);
}

/** Makes the curves constant that barely move, some at the rest pose, and returns the error that this causes. */
function holdStill(asset: ModelAsset, curves: readonly PlannedCurve[], budget: number, isLossy: boolean): number {
  const sum = new ErrorSum(asset.bones, curves);
  const costs = new Float64Array(curves.length);
  const restingCosts = new Float64Array(curves.length).fill(Infinity);
  for (let at = 0; at < curves.length; at++) {
    const { extent, leverage } = curves[at];
    if (extent?.spread) costs[at] = extent.spread * leverage;
    if (isLossy) restingCosts[at] = costs[at] + costOfResting(asset, curves[at]);
  }
  for (let limit = STILL_CURVE_FRACTION * budget; ; limit /= 4) {
    const restingLimit = limit * RESTING_FRACTION;
    for (let at = 0; at < curves.length; at++) {
      sum.errors[at] = restingCosts[at] <= restingLimit ? restingCosts[at] : costs[at] <= limit ? costs[at] : 0;
    }
    const cost = sum.worst();
    if (cost > STILL_CHAIN_FRACTION * budget) continue;
    for (let at = 0; at < curves.length; at++) {
      if (costs[at] <= limit) curves[at].extent = undefined;
      if (restingCosts[at] <= restingLimit) curves[at].start = restValue(asset, curves[at]);
    }
    return cost;
  }
}

/**
 * Binds a clip to a model, and shares out the error of `asset.tolerance * asset.size` that a vertex may have. Throws if
 * the clip names a bone or a morph target that the model lacks.
 */
export function planClip(asset: ModelAsset, clip: Clip): ClipPlan {
  const lastKey = lastKeyTime(clip.channels);
  const end = endOf(clip.duration, lastKey);
  const curves = bindChannels(asset, clip).map((binding) => planCurve(asset, clip, binding, end > 0));
  const leverages = measureLeverage(asset, curves);
  let values = 0;
  for (let curve = 0; curve < curves.length; curve++) {
    curves[curve].leverage = leverages[curve];
    values += curves[curve].channel.values.length;
  }
  const isLossy = values >= MIN_LOSSY_VALUES;
  const whole = USABLE_TOLERANCE * asset.tolerance * asset.size;
  return { curves, lastKey, end, isLossy, budget: whole - holdStill(asset, curves, whole, isLossy) };
}
