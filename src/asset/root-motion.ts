export const MotionAxis = { x: 1, y: 2, z: 4, turn: 8 } as const;

/** Which of a clip's movement is root motion. */
export interface MotionSource {
  /** -1 stands for whichever bone carries each clip's motion. */
  readonly bone: number;
  /** A sum of `MotionAxis` values. */
  readonly axes: number;
}
