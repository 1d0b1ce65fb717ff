import type { Strays, Tolerance } from './tolerances.js';

/** glTF may hold a rotation as four normalised 16-bit integers. */
export const ROTATION_STEPS = 32767;
/** Radians: three times the most that rounding to those turns a bone by. */
const MIN_ROUNDED_TOLERANCE = 6 / ROTATION_STEPS;
/** An arch that is within a tolerance at its quarters is within this many at its middle. */
export const MIDDLE_SLACK = 4 / 3;
/** How far a key is pushed out, as multiples of how far the curve bulges there. The first that is allowed counts. */
const PUSHES = Array.from({ length: 20 }, (_, i) => 0.8 ** i);

/** Chooses keys that take less room, for a channel that has many. */
export class KeyFitter {
  /** Whether keys are rounded to `ROTATION_STEPS`. */
  readonly rounds: boolean;
  private readonly strays: Strays;
  private readonly isRotation: boolean;

  constructor({ strays, radians }: Tolerance) {
    this.strays = strays;
    this.isRotation = radians !== undefined;
    this.rounds = radians !== undefined && radians >= MIN_ROUNDED_TOLERANCE;
  }

  /** A value as it will be stored. Overwrites `value`. */
  store(value: number[]): number[] {
    if (!this.isRotation) return value;
    const length = Math.sqrt(value[0] ** 2 + value[1] ** 2 + value[2] ** 2 + value[3] ** 2) || 1;
    for (let i = 0; i < 4; i++) {
      value[i] = this.rounds ? Math.round((value[i] / length) * ROTATION_STEPS) / ROTATION_STEPS : value[i] / length;
    }
    return value;
  }

  /**
   * A key for the middle of three evenly spaced values. It lies outside the curve's bend, so that the lines to it err
   * to both sides, and can be longer than chords.
   */
  between(before: readonly number[], middle: readonly number[], after: readonly number[]): number[] {
    const signOf = (other: readonly number[]): number =>
      this.isRotation && other.reduce((sum, each, i) => sum + each * middle[i], 0) < 0 ? -1 : 1;
    const [signBefore, signAfter] = [signOf(before), signOf(after)];
    const key = middle.slice();
    for (const push of PUSHES) {
      for (let i = 0; i < key.length; i++) {
        key[i] = middle[i] + push * (middle[i] - (signBefore * before[i] + signAfter * after[i]) / 2);
      }
      if (!this.strays(this.store(key), key, 0, middle, MIDDLE_SLACK)) return key;
    }
    return this.store(middle.slice());
  }
}
