import type { ModelAsset } from '../../asset/model-asset.js';
import { MotionAxis, type MotionSource } from '../../asset/root-motion.js';
import type { Kernel } from '../kernel.js';
import * as S from '../segment-layout.js';
import { type ClipPlan, type PlannedCurve, sampleCurve } from './plan-clip.js';
import { chainOf, packChain, withChain, yawOf } from './traced-chain.js';

// Smaller movements stay in the pose. Distances are fractions of the model's size.
const MIN_TRAVEL = 0.01;
const MIN_EXCURSION = 0.15;
const MIN_YAW = 0.02;
const MIN_SWING = 0.5;
/** How many steps a clip is looked at in, besides the times at which its curves are farthest out. */
const PROBES = 16;

/** The root motion of one clip. */
export interface FoundMotion extends MotionSource {
  readonly turns: boolean;
}

/** What a bone does between the start of a clip and its last key. */
interface BonePath {
  readonly bone: number;
  readonly shifts: boolean;
  readonly travels: boolean;
  readonly endsTurned: boolean;
  readonly swings: boolean;
}

/** The animated bones that carry most of the model with them, topmost first. */
function trunkBones({ bones, joints }: ModelAsset, curves: readonly PlannedCurve[]): number[] {
  const carried = new Int32Array(bones.length).fill(joints.length > 0 ? 0 : 1);
  for (let joint = 0; joint < joints.length; joint++) carried[joints[joint].bone]++;
  const total = joints.length || bones.length;
  for (let bone = bones.length - 1; bone >= 0; bone--) {
    if (bones[bone].parent >= 0) carried[bones[bone].parent] += carried[bone];
  }
  const movers = curves.filter(({ path, index }) => {
    // A bone that only rotates must carry more of the model, or a tank's turret would be taken for its root.
    return path === 'translation' ? carried[index] * 2 >= total : path === 'rotation' && carried[index] * 2 > total;
  });
  return [...new Set(movers.map(({ index }) => index))];
}

/** Times from 0 to `last`, spread as the keys are. */
function chooseProbes(lanes: readonly PlannedCurve[], last: number): Float64Array {
  const { times } = lanes.reduce((a, b) => (b.channel.times.length > a.channel.times.length ? b : a)).channel;
  const probes = new Set([0, last]);
  for (let probe = 1; probe < PROBES; probe++) {
    const place = ((times.length - 1) * probe) / PROBES;
    const key = Math.floor(place);
    probes.add(times[key] + (times[key + 1] - times[key]) * (place - key));
  }
  for (const { extent } of lanes) for (const time of extent?.extremes ?? []) probes.add(time);
  return Float64Array.from([...probes].filter((time) => time >= 0 && time <= last)).sort();
}

function readPath(kernel: Kernel, places: number, count: number, bone: number, axes: number, size: number): BonePath {
  const { floats } = kernel;
  let [travel, excursion, yaw, swing] = [0, 0, 0, 0];
  for (let place = places; place < places + count * S.PLACE_STRIDE; place += S.PLACE_STRIDE) {
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      if (axes & (1 << axis)) squared += (floats[place / 4 + axis] - floats[places / 4 + axis]) ** 2;
    }
    travel = Math.sqrt(squared) / size;
    excursion = Math.max(excursion, travel);
    yaw = yawOf(kernel, place, yaw);
    swing = Math.max(swing, Math.abs(yaw));
  }
  const travels = travel > MIN_TRAVEL || excursion > MIN_EXCURSION;
  return { bone, shifts: excursion > 0, travels, endsTurned: Math.abs(yaw) > MIN_YAW, swings: swing > MIN_SWING };
}

/** Follows some bones through a clip, at the same times for all. Gives nothing if none of them moves. */
function tracePaths(kernel: Kernel, asset: ModelAsset, plan: ClipPlan, bones: number[], axes: number): BonePath[] {
  const chains = bones.map((bone) => chainOf(asset, bone));
  const links = new Set(chains.flat());
  const curves = plan.curves.filter(({ path, index }) => path !== 'weight' && links.has(index));
  const lanes = curves.filter(({ extent }) => extent);
  if (lanes.length === 0) return [];
  const probes = chooseProbes(lanes, Math.min(plan.lastKey, plan.end));
  const rowBytes = S.ROW_VALUES + 16 * lanes.length;
  const rows = new Float32Array((probes.length * rowBytes) / 4);
  lanes.forEach((lane, column) => {
    const value: number[] = [];
    for (let row = 0; row < probes.length; row++) {
      sampleCurve(lane, probes[row], value);
      rows.set(value, (row * rowBytes + S.ROW_VALUES + 16 * column) / 4);
    }
  });
  const spareBytes = rows.byteLength + probes.length * S.PLACE_STRIDE;
  return chains.map((chain, at) =>
    withChain(kernel, packChain(asset, chain, curves, lanes), spareBytes, (first, end) => {
      kernel.floats.set(rows, end / 4);
      kernel.exports.traceBone(first, end, end, rowBytes, probes.length, end + rows.byteLength);
      return readPath(kernel, end + rows.byteLength, probes.length, bones[at], axes, asset.size);
    }),
  );
}

/** Finds the bone that carries a clip's motion, if any does, and whether its turning counts. */
export function findMotion(
  kernel: Kernel,
  asset: ModelAsset,
  plan: ClipPlan,
  source: MotionSource,
): FoundMotion | undefined {
  const { bone, axes } = source;
  if (!(plan.lastKey > 0)) return undefined;
  const bones =
    bone >= 0
      ? [bone]
      : trunkBones(
          asset,
          plan.curves.filter(({ extent }) => extent),
        );
  const paths = tracePaths(kernel, asset, plan, bones, axes);
  const path =
    bone >= 0 ? paths.at(0) : (paths.find(({ travels }) => travels) ?? paths.find(({ endsTurned }) => endsTurned));
  if (!path) return undefined;
  // Yaw that only oscillates stays in the pose, or the entity's heading would wobble and drift at each change of clip.
  const turns = (axes & MotionAxis.turn) !== 0 && (path.endsTurned || path.swings);
  return path.shifts || turns ? { bone: path.bone, axes, turns } : undefined;
}
