import type { ReaderContext } from '../reader.js';
import type { Track } from './read-keys.js';

const DIRECTX_RATE = 4800;
const FRAME_RATE = 30;
/** Keys closer than this would come over 120 times a second at DirectX's rate. */
const MIN_TICK_GAP = 40;
/** A quarter of a second at DirectX's rate. */
const BLINK_TICKS = 1200;

const USUAL_FRAME_RATES = [30, 24, 25, 60];
const HIGHEST_FRAME_RATE = 240;

function medianGap(tracks: readonly Track[]): number {
  const gaps = tracks.flatMap(({ ticks }) => ticks.map((tick, i) => tick - ticks[i - 1]).filter((gap) => gap > 0));
  return Float64Array.from(gaps).sort()[gaps.length >> 1] ?? Infinity;
}

export function lastTick(tracks: readonly Track[]): number {
  return tracks.reduce((last, { ticks }) => ticks.reduce((a, b) => Math.max(a, b), last), 0);
}

/** The frames a second that the keys were made at, if they show it. */
export function findFrameRate(tracks: readonly Track[], ticksPerSecond: number): number | undefined {
  if (ticksPerSecond <= HIGHEST_FRAME_RATE) return ticksPerSecond;
  const isOnFrames = (rate: number): boolean =>
    tracks.every(({ ticks }) => ticks.every((tick) => (tick * rate) % ticksPerSecond === 0));
  return USUAL_FRAME_RATES.find(isOnFrames);
}

/** The rate of a file that states none: the caller's, or else a guess from all its keys, with a warning. */
export function chooseTickRate(tracks: readonly Track[], context: ReaderContext): number {
  if (context.ticksPerSecond !== undefined) return context.ticksPerSecond;
  const last = lastTick(tracks);
  if (last === 0) return DIRECTX_RATE;

  const isBlink = last < BLINK_TICKS && findFrameRate(tracks, DIRECTX_RATE) === undefined;
  const countsFrames = isBlink || medianGap(tracks) < MIN_TICK_GAP;
  const guess = countsFrames
    ? `Its keys seem to count frames, and play at ${FRAME_RATE} a second`
    : `Its keys play at DirectX's ${DIRECTX_RATE} ticks a second`;
  const message = `The file has no AnimTicksPerSecond. ${guess}. If that is wrong, set the "ticksPerSecond" option.`;
  context.warn('guessed-tick-rate', message);
  return countsFrames ? FRAME_RATE : DIRECTX_RATE;
}
