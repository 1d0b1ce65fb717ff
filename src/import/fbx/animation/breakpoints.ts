import { CUBIC, type Curve, type Extrapolation, HOLD, HOLD_NEXT } from './curve.js';

/** Degrees. Samples are closer than this, or a whole turn between them would look like none. */
const MAX_ANGLE = 120;

/** How many keys sampling may still add. It bounds the work that a small file can cause. */
export interface Allowance {
  left: number;
}

/** The times between which a set of curves is smooth. */
export class Breakpoints {
  /** Those at which a value may jump. */
  readonly jumps = new Set<number>();
  private merged: number[];
  private found: number[] = [];

  constructor(
    private readonly start: number,
    private readonly stop: number,
    private readonly allowance: Allowance,
  ) {
    this.merged = stop > start ? [start, stop] : [start];
  }

  /** Ascending, from the start to the stop. */
  get times(): readonly number[] {
    return this.merged;
  }

  add(curve: Curve): void {
    this.found = [];
    this.addKeys(curve, 0, 1);
    if (curve.end > curve.start) {
      if (this.start < curve.start) this.addOutside(curve, curve.before, -1);
      if (this.stop > curve.end) this.addOutside(curve, curve.after, 1);
    }
    this.merge();
  }

  private mark(time: number, mayJump: boolean): void {
    if (time < this.start || time > this.stop) return;
    this.found.push(time);
    if (mayJump) this.jumps.add(time);
  }

  private splitRotation(from: number, to: number, degrees: number): void {
    const segments = Math.ceil(degrees / MAX_ANGLE);
    for (let segment = 1; segment < segments && this.allowance.left-- > 0; segment++) {
      this.mark(from + ((to - from) * segment) / segments, false);
    }
  }

  /** Marks each key at `shift + direction * time`. */
  private addKeys({ keys, isAngle }: Curve, shift: number, direction: number): void {
    const { count, times, values, shapes, slopesIn, slopesOut } = keys;
    for (let key = 0; key < count; key++) {
      const time = shift + direction * times[key];
      const jumpsIn = key > 0 && (shapes[key - 1] === HOLD || times[key - 1] === times[key]);
      this.mark(time, jumpsIn || shapes[key] === HOLD_NEXT);
      if (!isAngle || key + 1 === count || shapes[key] === HOLD || shapes[key] === HOLD_NEXT) continue;
      const span = times[key + 1] - times[key];
      const steepest = shapes[key] === CUBIC ? Math.max(Math.abs(slopesOut[key]), Math.abs(slopesIn[key + 1])) : 0;
      const degrees = Math.max(Math.abs(values[key + 1] - values[key]), steepest * span);
      if (degrees > MAX_ANGLE) this.splitRotation(time, time + direction * span, degrees);
    }
  }

  /** @param side -1 before the first key, and 1 after the last. */
  private addOutside(curve: Curve, { mode, cycles }: Extrapolation, side: number): void {
    if (mode === 'hold') return;
    const edge = side < 0 ? curve.start : curve.end;
    const near = side < 0 ? Math.min(edge, this.stop) : Math.max(edge, this.start);
    const far = side < 0 ? this.start : this.stop;
    if (mode === 'slope') {
      if (curve.isAngle) this.splitRotation(near, far, Math.abs(curve.at(far) - curve.at(near)));
      return;
    }
    const period = curve.end - curve.start;
    const last = Math.min(cycles - 1, Math.floor(Math.abs(far - edge) / period));
    for (let cycle = Math.floor(Math.abs(near - edge) / period); cycle <= last; cycle++) {
      this.allowance.left -= curve.keys.count;
      if (this.allowance.left < 0) return;
      const shift = side * (cycle + 1) * period;
      if (mode === 'mirror' && cycle % 2 === 0) this.addKeys(curve, shift + curve.start + curve.end, -1);
      else this.addKeys(curve, shift, 1);
      if (mode === 'repeat') this.mark(edge + side * cycle * period, true);
    }
  }

  private merge(): void {
    const { merged: known } = this;
    let found: ArrayLike<number> = this.found;
    if (this.found.some((time, i, all) => i > 0 && time < all[i - 1])) found = Float64Array.from(found).sort();
    const merged: number[] = [];
    for (let i = 0, j = 0; i < known.length;) {
      const time = j < found.length && found[j] < known[i] ? found[j++] : known[i++];
      if (merged.length === 0 || time > merged[merged.length - 1]) merged.push(time);
    }
    this.merged = merged;
  }
}
