import { Feature } from './features.js';
import { POSITION, ROTATION, SCALE } from '../src/math/placement.js';
import type { RecordKind } from './records.js';

export const EASINGS = ['smooth', 'linear', 'in', 'out'] as const;

export type Easing = (typeof EASINGS)[number];

/** The clock of a move's position, rotation or scale. */
export interface MoveChannel {
  /** The numbers of a placement that it moves, `end` excluded. */
  readonly start: number;
  readonly end: number;
  isActive: boolean;
  easing: Easing;
  elapsed: number;
  duration: number;
}

/** A way from one placement to another: of the `Transform` or, for an attached entity, of its offset. */
export interface SmoothMove {
  readonly from: Float64Array;
  readonly to: Float64Array;
  /** How fast each number changed, a second, as its channel set out. */
  readonly velocity: Float64Array;
  /** Position, rotation and scale. */
  readonly channels: readonly MoveChannel[];
  /** The number of the update that last advanced it. */
  advancedAt: number;
}

export const SMOOTH_MOVE: RecordKind = { tag: {}, feature: Feature.smoothMove, needsModel: false };

/** Ends a move's position, rotation or scale: whichever of them is given. The rest carries on. */
export function endChannels(
  move: SmoothMove,
  given: { position?: unknown; rotation?: unknown; scale?: unknown },
): void {
  if (given.position !== undefined) move.channels[0].isActive = false;
  if (given.rotation !== undefined) move.channels[1].isActive = false;
  if (given.scale !== undefined) move.channels[2].isActive = false;
}

function createChannel(start: number, length: number): MoveChannel {
  return { start, end: start + length, isActive: false, easing: 'smooth', elapsed: 0, duration: 0 };
}

export function createMove(): SmoothMove {
  return {
    from: new Float64Array(10),
    to: new Float64Array(10),
    velocity: new Float64Array(10),
    channels: [createChannel(POSITION, 3), createChannel(ROTATION, 4), createChannel(SCALE, 3)],
    advancedAt: -1,
  };
}
