import { vec3, type ReadonlyVec3 } from 'gl-matrix';

interface Step {
  /** Seconds. */
  readonly from: number;
  readonly to: number;
  readonly amount: ReadonlyVec3;
}

/** The release speed is the mean over this many last seconds of a drag. */
const FLICK_SECONDS = 0.1;
/** Pointer events may arrive in a burst. Measuring over at least this long avoids a false high speed. */
const MIN_FLICK_SECONDS = 1 / 60;
/** A glide ends after this many times its `inertia`, with under 0.1% of its distance left. */
const LIFETIMES = 7;

/** Inertia: measures a drag's speed, and continues the movement with exponential decay. */
export class Glide {
  private steps: Step[] = [];
  private lastTime = 0;
  private readonly velocity: vec3 = [0, 0, 0];
  private age = Infinity;

  /** Ends a glide, and starts to measure a drag at `time` seconds. */
  reset(time = 0): void {
    this.steps = [];
    this.lastTime = time;
    this.age = Infinity;
  }

  /** Records the drag's movement since the last call. */
  record(amount: ReadonlyVec3, time: number): void {
    this.steps = this.steps.filter(({ to }) => to > time - FLICK_SECONDS);
    this.steps.push({ from: this.lastTime, to: time, amount: [amount[0], amount[1], amount[2]] });
    this.lastTime = time;
  }

  /** Ends the drag and starts the glide, unless the pointer had already stopped. */
  release(time: number): void {
    const recent = this.steps.filter(({ to }) => to > time - FLICK_SECONDS);
    this.reset();
    if (recent.length === 0) return;
    const seconds = Math.max(MIN_FLICK_SECONDS, time - recent[0].from);
    vec3.zero(this.velocity);
    for (const { amount } of recent) vec3.scaleAndAdd(this.velocity, this.velocity, amount, 1 / seconds);
    this.age = 0;
  }

  /** Sets `out` to the movement in `dt` seconds, if any. The integral is exact, so the step size does not matter. */
  advance(dt: number, inertia: number, out: vec3): boolean {
    const end = Math.min(this.age + dt, inertia * LIFETIMES);
    const isMoving = end > this.age;
    if (isMoving) vec3.scale(out, this.velocity, inertia * (Math.exp(-this.age / inertia) - Math.exp(-end / inertia)));
    this.age += dt;
    return isMoving;
  }
}
