import { type Channel, VALUE_SIZE } from '../../asset/clip.js';
import { countKeys, sampleChannel } from '../../asset/sample-channel.js';
import { aligned, type Kernel } from '../kernel.js';
import * as L from '../layout.js';
import { PATH_CODE } from '../pack-clip.js';
import * as S from '../segment-layout.js';
import type { HeldBone } from './held-bone.js';
import type { KeyFormat } from './key-format.js';
import type { ClipPlan } from './plan-clip.js';

const INTERPOLATION_CODE = { linear: S.LINEAR, step: S.STEP, cubic: S.CUBIC };
/** The kernel loads a whole vector where less is left. */
const OVERREAD_BYTES = 16;
const NO_MOTION = new Float64Array();

/** The keys of one channel that a stretch of time needs: those inside it, and one more at each end. */
export interface KeyWindow {
  readonly channel: Channel;
  readonly first: number;
  readonly end: number;
}

/** A stretch of a clip, in the time of its keys. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly windows: readonly KeyWindow[];
}

/** A compiled stretch. Plain lerp between its keys stays within the model's tolerance of the source. */
export interface Segment {
  readonly address: number;
  readonly byteLength: number;
  /** Of each key, if the clip has root motion: its time, and the origin's x, y, z and yaw. */
  readonly times: Float64Array;
  readonly motion: Float64Array;
}

/** A linear blend from the value at the last key back to the value at 0. */
function returnToStart(channel: Channel, lastKey: number, end: number): Channel {
  if (channel.interpolation === 'step') return channel;
  const size = VALUE_SIZE[channel.path];
  const values = new Float32Array(2 * size);
  sampleChannel(channel, lastKey, values);
  sampleChannel(channel, 0, values, size);
  return { ...channel, interpolation: 'linear', times: Float64Array.of(lastKey, end), values };
}

function valuesPerKey({ path, interpolation }: Channel): number {
  return VALUE_SIZE[path] * (interpolation === 'cubic' ? 3 : 1);
}

/** Has the kernel compile stretches of one clip, from a copy of just the keys that each needs. */
export class SegmentCompiler {
  constructor(
    private readonly kernel: Kernel,
    readonly plan: ClipPlan,
    readonly format: KeyFormat,
    readonly duration: number,
    private readonly held: HeldBone | undefined,
  ) {}

  /** A stretch lies wholly before the clip's last key, or is all that follows it. */
  stretch(start: number, end: number): Stretch {
    const { lastKey } = this.plan;
    let known: KeyWindow | undefined;
    const windows = this.format.lanes.map(({ curve }) => {
      const channel = start >= lastKey ? returnToStart(curve.channel, start, end) : curve.channel;
      const { times } = channel;
      if (times === known?.channel.times) return { channel, first: known.first, end: known.end };
      const first = Math.max(0, countKeys(times, start, false) - 1);
      return (known = { channel, first, end: Math.min(times.length, countKeys(times, end, false) + 1) });
    });
    return { start, end, windows };
  }

  /**
   * Gives up if the stretch needs more than `maxRows` keys before thinning, or if root motion needs the segment
   * `before` it and that is not given. `slack` multiplies the error that is allowed.
   */
  compile(stretch: Stretch, maxRows: number, slack: number, before?: Segment): Segment | 'too long' | 'needs before' {
    const { kernel, format, held } = this;
    const rowBytes = S.ROW_VALUES + format.lanes.length * 16;
    const rows = S.TASK_BYTES + format.lanes.length * S.LANE_STRIDE;
    const keys = rows + (maxRows + S.SPARE_ROWS) * rowBytes;
    let byteLength = keys + OVERREAD_BYTES;
    for (const { channel, first, end } of stretch.windows)
      byteLength += (end - first) * (8 + 4 * valuesPerKey(channel));
    byteLength = aligned(byteLength);
    const task = kernel.heap.allocate(byteLength);
    try {
      const { words, floats, doubles } = kernel;
      doubles[(task + S.TASK_START) / 8] = stretch.start;
      doubles[(task + S.TASK_END) / 8] = stretch.end;
      doubles[(task + S.TASK_STORED_END) / 8] = stretch.end === this.plan.end ? this.duration : stretch.end;
      floats[(task + S.TASK_BUDGET) / 4] = this.plan.budget * slack;
      words[(task + S.TASK_IS_LAST) / 4] = stretch.end === this.plan.end ? 1 : 0;
      words[(task + S.TASK_LANES) / 4] = task + S.TASK_BYTES;
      words[(task + S.TASK_LANES_END) / 4] = words[(task + S.TASK_ROWS) / 4] = task + rows;
      words[(task + S.TASK_ROW_BYTES) / 4] = rowBytes;
      words[(task + S.TASK_ROWS_END) / 4] = task + rows + maxRows * rowBytes;
      this.writeLanes(task + S.TASK_BYTES, task + keys, stretch.windows);

      const count = kernel.exports.fitRows(task);
      if (count === 0) return 'too long';
      const motion = held ? held.extract(task + rows, rowBytes, count, stretch.start, before?.motion) : NO_MOTION;
      return motion ? this.pack(task, count, motion) : 'needs before';
    } finally {
      kernel.heap.free(task, byteLength);
    }
  }

  private writeLanes(lane: number, times: number, windows: readonly KeyWindow[]): void {
    const { words, floats, doubles } = this.kernel;
    const { lanes, previous } = this.format;
    let values = windows.reduce((address, { first, end }) => address + 8 * (end - first), times);
    words.fill(0, lane / 4, (lane + lanes.length * S.LANE_STRIDE) / 4);
    for (let index = 0; index < lanes.length; index++, lane += S.LANE_STRIDE) {
      const { curve, quantisation, source } = lanes[index];
      const { channel, first, end } = windows[index];
      if (quantisation) floats.set(quantisation.base, (lane + S.LANE_BASE) / 4);
      if (quantisation) floats.set(quantisation.step, (lane + S.LANE_STEP) / 4);
      if (curve.rest) floats.set(curve.rest, (lane + S.LANE_REST) / 4);
      words[(lane + S.LANE_PATH) / 4] = PATH_CODE[curve.path];
      words[(lane + S.LANE_IS_RELATIVE) / 4] = curve.rest ? 1 : 0;
      words[(lane + S.LANE_IS_QUANTISED) / 4] = quantisation ? 1 : 0;
      words[(lane + S.LANE_SOURCE) / 4] = source;
      words[(lane + S.LANE_PREVIOUS) / 4] = previous[index] < 0 ? 0 : (index - previous[index]) * S.LANE_STRIDE;
      floats[(lane + S.LANE_LEVERAGE) / 4] = curve.leverage;
      floats[(lane + S.LANE_LARGEST) / 4] = curve.extent?.largest ?? 0;
      words[(lane + S.LANE_INTERPOLATION) / 4] = INTERPOLATION_CODE[channel.interpolation];
      words[(lane + S.LANE_KEY_COUNT) / 4] = end - first;
      words[(lane + S.LANE_TIMES) / 4] = times;
      words[(lane + S.LANE_VALUES) / 4] = values;
      const size = valuesPerKey(channel);
      doubles.set(channel.times.subarray(first, end), times / 8);
      floats.set(channel.values.subarray(first * size, end * size), values / 4);
      times += 8 * (end - first);
      values += 4 * size * (end - first);
    }
  }

  private pack(task: number, count: number, motion: Float64Array): Segment {
    const { kernel } = this;
    const { keyBytes } = this.format;
    const byteLength = aligned(L.NODE_TIMES + count * (8 + keyBytes) + OVERREAD_BYTES);
    const address = kernel.heap.allocate(byteLength);
    kernel.words.fill(0, address / 4, (address + byteLength) / 4);
    kernel.exports.packRows(task, count, address, keyBytes);
    const firstTime = (address + L.NODE_TIMES) / 8;
    return {
      address,
      byteLength,
      motion,
      times: this.held ? kernel.doubles.slice(firstTime, firstTime + count) : NO_MOTION,
    };
  }
}
