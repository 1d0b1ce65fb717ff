import { MOTION_STRIDE, type MotionCurve } from '../../src/asset/root-motion.js';

/** A move in the space that it starts in, and a turn about Y. */
export class Step {
  x = NaN;
  y = NaN;
  z = NaN;
  turn = NaN;

  clear(): void {
    this.x = this.y = this.z = this.turn = 0;
  }

  /** Turns the move about Y by a `fraction` of another step's turn. */
  rotateBy(other: Step, fraction: -1 | -0.5 | 0.5 | 1): void {
    if (other.turn === 0) return;
    const cos = Math.cos(other.turn * fraction);
    const sin = Math.sin(other.turn * fraction);
    const { x, z } = this;
    this.x = x * cos + z * sin;
    this.z = z * cos - x * sin;
  }

  /** Carries on with a step that starts where this one ends. That step is spoiled. */
  append(next: Step): void {
    next.rotateBy(this, 1);
    this.x += next.x;
    this.y += next.y;
    this.z += next.z;
    this.turn += next.turn;
  }
}

/** The clip times between which a clock is moving without a wrap. */
export const stretch = { from: NaN, to: NaN };

/** What `followCurve` has added up since it was last cleared. */
export const trackStep = new Step();

const before = new Step();
const after = new Step();

/** Searches from a key near the time, and returns the key that it ends on. */
function sampleCurve({ times, values }: MotionCurve, out: Step, nearKey: number): number {
  const time = out === before ? stretch.from : stretch.to;
  let key = nearKey;
  while (key > 0 && times[key] > time) key--;
  while (key < times.length - 2 && times[key + 1] <= time) key++;
  const fraction =
    time >= times[key + 1] ? 1 : time > times[key] ? (time - times[key]) / (times[key + 1] - times[key]) : 0;
  const a = key * MOTION_STRIDE;
  const b = a + MOTION_STRIDE;
  out.x = values[a] + (values[b] - values[a]) * fraction;
  out.y = values[a + 1] + (values[b + 1] - values[a + 1]) * fraction;
  out.z = values[a + 2] + (values[b + 2] - values[a + 2]) * fraction;
  out.turn = values[a + 3] + (values[b + 3] - values[a + 3]) * fraction;
  return key;
}

/** Appends the curve's motion over `stretch` to `trackStep`. */
export function followCurve(curve: MotionCurve): void {
  const { times } = curve;
  const evenKey = ((stretch.from / times[times.length - 1]) * (times.length - 1)) | 0;
  sampleCurve(curve, after, sampleCurve(curve, before, Math.max(0, Math.min(times.length - 2, evenKey))));
  after.x -= before.x;
  after.y -= before.y;
  after.z -= before.z;
  after.turn -= before.turn;
  after.rotateBy(before, -1);
  trackStep.append(after);
}
