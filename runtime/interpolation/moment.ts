/** The moment that is drawn, in relation to the simulation's steps. */
export class Moment {
  /** The updates since the last moment. */
  steps = 0;
  /** The updates between the two states that are kept. It is above 1 where a frame took several steps. */
  span = 1;
  /** How far it lies back from the latest state to the one before, from 0 to 1. */
  back = NaN;
  /** Counts moments as `WorldState.frame` counts updates, and wraps. */
  frame = 0;
  /** Simulated seconds since the last moment. */
  dt = NaN;
  /** The number of the update that it follows. */
  update = -1;
  alpha = 0.5;
}
