/** How a curve goes from a key to the next. */
export const HOLD = 0;
export const HOLD_NEXT = 1;
export const LINEAR = 2;
export const CUBIC = 3;

/** A tangent's length in time, as a fraction of its segment, unless the file weights it. */
export const PLAIN_WEIGHT = 1 / 3;

/** A curve's keys, column by column. Times are in seconds, and slopes in units a second. */
export class Keys {
  static readonly BYTES_PER_KEY = 49;
  readonly times: Float64Array;
  readonly values: Float64Array;
  readonly shapes: Uint8Array;
  readonly slopesIn: Float64Array;
  readonly slopesOut: Float64Array;
  readonly weightsIn: Float64Array;
  readonly weightsOut: Float64Array;

  constructor(readonly count: number) {
    const all = new Float64Array(count * 6).fill(PLAIN_WEIGHT, count * 4);
    const column = (index: number): Float64Array => all.subarray(index * count, (index + 1) * count);
    this.times = column(0);
    this.values = column(1);
    this.slopesIn = column(2);
    this.slopesOut = column(3);
    this.weightsIn = column(4);
    this.weightsOut = column(5);
    this.shapes = new Uint8Array(count);
  }

  /** The slope of the straight line from a key to the next, or 0 if there is none. */
  chord(key: number): number {
    if (key < 0 || key + 1 >= this.count) return 0;
    const span = this.times[key + 1] - this.times[key];
    return span > 0 ? (this.values[key + 1] - this.values[key]) / span : 0;
  }
}

/** What a curve does before its first key or after its last. `cycles` may be infinite. */
export interface Extrapolation {
  readonly mode: 'hold' | 'slope' | 'repeat' | 'mirror' | 'accumulate';
  readonly cycles: number;
}

const BISECTIONS = 30;
/** Files round a third to four or six digits. */
const WEIGHT_ROUNDING = 1e-4;
/** A time this close to the end of a cycle, as a fraction of it, is in the next. */
const CYCLE_ROUNDING = 1e-9;

function bezier(a: number, b: number, c: number, d: number, t: number): number {
  const u = 1 - t;
  return u * u * (u * a + 3 * t * b) + t * t * (3 * u * c + t * d);
}

/** The parameter at which a segment with weighted tangents has gone `fraction` of its time. */
function parameterAt(fraction: number, weightOut: number, weightIn: number): number {
  if (Math.abs(weightOut - PLAIN_WEIGHT) + Math.abs(weightIn - PLAIN_WEIGHT) < WEIGHT_ROUNDING) return fraction;
  let t = 0.5;
  for (let i = 0, step = 0.25; i < BISECTIONS; i++, step /= 2) {
    t += bezier(0, weightOut, 1 - weightIn, 1, t) < fraction ? step : -step;
  }
  return t;
}

/** One number over time. It has a key at least. */
export class Curve {
  /** Whether its values are degrees, so that whole turns must not be lost between samples. */
  isAngle = false;
  readonly start: number;
  readonly end: number;
  /** The key found last. Samples come nearly in order. */
  private cursor = 0;

  constructor(
    readonly keys: Keys,
    readonly before: Extrapolation,
    readonly after: Extrapolation,
  ) {
    this.start = keys.times[0];
    this.end = keys.times[keys.count - 1];
  }

  get isConstant(): boolean {
    const { count, values, slopesIn, slopesOut } = this.keys;
    for (let key = 1; key < count; key++) {
      if (values[key] !== values[0] || slopesIn[key] !== 0 || slopesOut[key - 1] !== 0) return false;
    }
    return true;
  }

  at(time: number): number {
    return time < this.start || time > this.end ? this.extrapolate(time) : this.interpolate(time);
  }

  /** The last key at or before `time`, or the first. */
  keyAt(time: number): number {
    const { times, count } = this.keys;
    let low = times[this.cursor] <= time ? this.cursor : 0;
    let high = low + 2 < count && times[low + 2] > time ? low + 1 : count - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (times[middle] <= time) low = middle;
      else high = middle - 1;
    }
    return (this.cursor = low);
  }

  private interpolate(time: number): number {
    const { keys } = this;
    const key = this.keyAt(time);
    const from = keys.values[key];
    const shape = keys.shapes[key];
    if (key === keys.count - 1 || time <= keys.times[key] || shape === HOLD) return from;
    const to = keys.values[key + 1];
    if (shape === HOLD_NEXT) return to;
    const span = keys.times[key + 1] - keys.times[key];
    const fraction = (time - keys.times[key]) / span;
    if (shape === LINEAR) return from + (to - from) * fraction;
    const weightOut = keys.weightsOut[key];
    const weightIn = keys.weightsIn[key + 1];
    const leaving = from + keys.slopesOut[key] * weightOut * span;
    const arriving = to - keys.slopesIn[key + 1] * weightIn * span;
    return bezier(from, leaving, arriving, to, parameterAt(fraction, weightOut, weightIn));
  }

  private extrapolate(time: number): number {
    const { keys, start, end } = this;
    const isBefore = time < start;
    const { mode, cycles } = isBefore ? this.before : this.after;
    const last = keys.count - 1;
    const edge = keys.values[isBefore ? 0 : last];
    if (mode === 'hold' || end === start) return edge;
    if (mode === 'slope')
      return edge + (isBefore ? keys.slopesOut[0] * (time - start) : keys.slopesIn[last] * (time - end));

    const distance = (isBefore ? start - time : time - end) / (end - start);
    const cycle = Math.min(Math.floor(distance + CYCLE_ROUNDING), cycles - 1);
    const fraction = Math.max(0, Math.min(1, distance - cycle));
    const runsBack = isBefore !== (mode === 'mirror' && cycle % 2 === 0);
    const position = runsBack ? 1 - fraction : fraction;
    const value = this.interpolate(position === 1 ? end : start + position * (end - start));
    if (mode !== 'accumulate') return value;
    return value + (keys.values[last] - keys.values[0]) * (cycle + 1) * (isBefore ? -1 : 1);
  }
}
