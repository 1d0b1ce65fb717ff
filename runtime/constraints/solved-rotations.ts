import type { WorldState } from '../../components/world-state.js';

/** An entry: the rotation's index in the kernel's floats, its value before it was solved, and its value after. */
const BEFORE = 1;
const AFTER = 5;
const STRIDE = 9;

/** The rotations that inverse kinematics has changed since `beginPoses`, so that a second solve starts as the first did. */
export class SolvedRotations {
  private readonly entries: number[] = [NaN];
  private length = 0;

  /** Writes a rotation at `floats[at]`, and keeps what was there. */
  write(floats: Float32Array, at: number, rotation: Float64Array): void {
    const { entries, length } = this;
    entries[length] = at;
    for (let i = 0; i < 4; i++) entries[length + BEFORE + i] = floats[at + i];
    for (let i = 0; i < 4; i++) entries[length + AFTER + i] = Math.fround((floats[at + i] = rotation[i]));
    this.length += STRIDE;
  }

  /** Puts back each rotation that the game has not overwritten since. */
  undo(floats: Float32Array): void {
    const { entries } = this;
    while (this.length > 0) {
      const entry = (this.length -= STRIDE);
      const at = entries[entry];
      let isAsSolved = true;
      for (let i = 0; i < 4; i++) isAsSolved &&= floats[at + i] === entries[entry + AFTER + i];
      for (let i = 0; isAsSolved && i < 4; i++) floats[at + i] = entries[entry + BEFORE + i];
    }
  }

  clear(): void {
    this.length = 0;
  }
}

const byWorld = new WeakMap<WorldState, SolvedRotations>();

export function solvedRotationsOf(state: WorldState): SolvedRotations {
  let solved = byWorld.get(state);
  if (!solved) byWorld.set(state, (solved = new SolvedRotations()));
  return solved;
}
