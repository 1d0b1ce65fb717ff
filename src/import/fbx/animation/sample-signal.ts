import { type Allowance, Breakpoints } from './breakpoints.js';
import { KeyFitter } from './fit-key.js';
import { type Key, SpanRefiner } from './refine-span.js';
import type { SampledRange, Signal } from './signal.js';
import type { Strays, Tolerance } from './tolerances.js';

/** Keys for linear playback. Times count from the take's start, and differ even in 32 bits. */
export interface Samples {
  readonly times: number[];
  readonly values: number[];
  /** Whether the values are whole `ROTATION_STEPS`. */
  readonly isRounded: boolean;
}

/** A channel with this many keys of its own is made smaller. With fewer, each key lies exactly on its curve. */
const MIN_FITTED_KEYS = 256;
/** A jump takes this many seconds, or late in a long take a few steps of a 32-bit time. */
const MIN_GAP = 1e-6;
const RELATIVE_GAP = 2 ** -22;

class Sampler implements Samples {
  readonly times: number[] = [];
  readonly values: number[] = [];
  private isCrowded = false;
  private readonly refiner: SpanRefiner;

  constructor(
    private readonly signal: Signal,
    private readonly range: SampledRange,
    private readonly strays: Strays,
    allowance: Allowance,
    private readonly fitter: KeyFitter | undefined,
  ) {
    this.refiner = new SpanRefiner(signal, strays, allowance, fitter);
  }

  get isRounded(): boolean {
    return this.fitter?.rounds ?? false;
  }

  sample({ times, jumps }: Breakpoints): void {
    const { signal, range } = this;
    let fromTime = range.start;
    let from: readonly number[] | undefined;
    for (let key = 0; key < times.length; key++) {
      const time = times[key];
      const mayJump = jumps.size > 0 && jumps.has(time);
      const gap = this.gapAt(time);
      // A jump needs the room just before its key, or it would come after.
      if (from && times[key + 1] - time <= 2 * gap && jumps.has(times[key + 1])) continue;
      const value = signal.at(time).slice();
      this.fitter?.store(value);
      // A jump is kept clear of its key's time, so that playing at just that time gives the key despite rounding.
      const before = mayJump && time - 2 * gap > fromTime ? this.differing(time - 2 * gap, value) : undefined;
      if (from)
        this.refine(
          { time: fromTime, value: from },
          before ? { time: time - 2 * gap, value: before } : { time, value },
        );
      if (before) this.addJump(time - 2 * gap, before, time - gap, value);
      this.add(time, value);
      const after = mayJump && time + 2 * gap < range.stop ? this.differing(time + 2 * gap, value) : undefined;
      if (after) this.addJump(time + gap, value, time + 2 * gap, after);
      fromTime = after ? time + 2 * gap : time;
      from = after ?? value;
    }
  }

  private gapAt(time: number): number {
    return Math.max(MIN_GAP, (time - this.range.start) * RELATIVE_GAP);
  }

  /** The value at `time`, unless it passes for `value`. */
  private differing(time: number, value: readonly number[]): number[] | undefined {
    const other = this.signal.at(time);
    return this.strays(value, value, 0, other) ? other.slice() : undefined;
  }

  private refine(from: Key, to: Key): void {
    for (const { time, value } of this.refiner.keysBetween(from, to, this.gapAt(to.time))) this.add(time, value);
  }

  private addJump(start: number, from: readonly number[], end: number, to: readonly number[]): void {
    this.add(start, from);
    this.add(end, to);
  }

  /** Of keys whose times are equal in 32 bits, keeps the first, and the last moved just after it. */
  private add(time: number, value: readonly number[]): void {
    const { times, values } = this;
    const rounded = Math.fround(time - this.range.start);
    const last = times.length > 0 ? times[times.length - 1] : -Infinity;
    if (rounded > last) times.push(rounded);
    else if (!this.isCrowded) times.push(Math.fround(last + this.gapAt(time)));
    this.isCrowded = rounded <= last;
    const at = (times.length - 1) * value.length;
    for (let i = 0; i < value.length; i++) values[at + i] = value[i];
  }
}

/** Samples at the curves' own keys, and between them only where playback would stray. */
export function sampleSignal(signal: Signal, range: SampledRange, tolerance: Tolerance, allowance: Allowance): Samples {
  const breakpoints = new Breakpoints(range.start, range.stop, allowance);
  for (const curve of signal.curves) breakpoints.add(curve);
  const fitter = breakpoints.times.length >= MIN_FITTED_KEYS ? new KeyFitter(tolerance) : undefined;
  const sampler = new Sampler(signal, range, tolerance.strays, allowance, fitter);
  sampler.sample(breakpoints);
  return sampler;
}
