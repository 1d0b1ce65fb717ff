import { type Clip, VALUE_SIZE } from './clip.js';
import type { ModelAsset } from './model-asset.js';
import { lastKeyTime, sampleChannel } from './sample-channel.js';
import type { Timeline, TimelineChannel } from './timeline.js';
import { bindCurves, type Curve } from './timeline/bind-curves.js';
import { measureCurve } from './timeline/curve-extent.js';
import { ErrorSum } from './timeline/error-sum.js';
import { measureLeverage } from './timeline/leverage.js';
import { type Knot, type Lane, MovingCurves } from './timeline/moving-curves.js';
import { mergeTimes, subdivide } from './timeline/subdivide.js';
import { thin } from './timeline/thin.js';

/** The rest of the tolerance is left for the 32-bit arithmetic of posing. */
const USABLE_TOLERANCE = 0.9;
/** The fractions of the error budget for making nearly constant curves constant: one curve, and a chain of them. */
const STILL_CURVE_FRACTION = 0.05;
const STILL_CHAIN_FRACTION = 0.25;
/** A last key this near to the duration, as a fraction of it, is the same moment rounded to 32 bits. */
const TIME_ROUNDING = 2 ** -22;

/** Picks the curves to make constant, given the vertex error that each would cause, and gives their total error. */
function chooseStill(sum: ErrorSum, costs: readonly number[], budget: number): { still: boolean[]; cost: number } {
  for (let limit = STILL_CURVE_FRACTION * budget; ; limit /= 4) {
    const still = costs.map((cost) => cost <= limit);
    costs.forEach((cost, curve) => (sum.errors[curve] = still[curve] ? cost : 0));
    const cost = sum.worst();
    if (!(cost > STILL_CHAIN_FRACTION * budget)) return { still, cost };
  }
}

function stillChannel(curve: Curve): TimelineChannel {
  const values = new Float32Array(VALUE_SIZE[curve.path]);
  sampleChannel(curve, 0, values);
  return { path: curve.path, index: curve.index, values };
}

function movingChannel({ curve, offset, size }: Lane, knots: readonly Knot[]): TimelineChannel {
  const values = new Float32Array(knots.length * size);
  for (let knot = 0; knot < knots.length; knot++) {
    for (let i = 0; i < size; i++) values[knot * size + i] = knots[knot].row[offset + i];
  }
  // Keys that are cut off, or that share one time, can leave a curve constant after all.
  const isConstant = values.every((value, at) => value === values[at % size]);
  return { path: curve.path, index: curve.index, values: isConstant ? values.slice(0, size) : values };
}

/**
 * Compiles a clip for one model, so that no vertex strays more than `asset.tolerance * asset.size` from where the
 * source's curves put it, at any time. Throws if the clip names a bone or a morph target that the model lacks.
 */
export function compileTimeline(asset: ModelAsset, clip: Clip): Timeline {
  const { duration } = clip;
  const curves = bindCurves(asset, clip);
  const extents = curves.map(measureCurve);
  const leverages = measureLeverage(asset, curves, extents);
  const budget = USABLE_TOLERANCE * asset.tolerance * asset.size;
  const costs = extents.map(({ spread }, curve) => spread && spread * leverages[curve]);
  const { still, cost } = chooseStill(new ErrorSum(asset.bones, curves), costs, budget);

  const lastKey = lastKeyTime(curves);
  const end = Math.abs(lastKey - duration) <= TIME_ROUNDING * duration ? lastKey : duration;
  const toClipTime = (time: number): number => (time === end ? duration : Math.min(time, duration));
  const levered = curves.map((curve, index) => ({ curve, leverage: leverages[index] }));
  const changing = levered.filter((_, curve) => !still[curve]);
  const moving = new MovingCurves(asset.bones, changing, lastKey, end);
  const knots = thin(moving, subdivide(moving, budget - cost), budget - cost);

  const keyLists = curves.length > 0 ? curves.map(({ times }) => times) : [[0]];
  let lane = 0;
  return {
    times: Float64Array.from(knots, ({ time }) => toClipTime(time)),
    keyTimes: mergeTimes([mergeTimes(keyLists, end).map(toClipTime)], duration),
    channels: curves.map((curve, index) =>
      still[index] ? stillChannel(curve) : movingChannel(moving.lanes[lane++], knots),
    ),
  };
}
