import type { Frame } from './scenario.js';

const ROUNDS = 7;
export const WARM_UP_MILLISECONDS = 400;
const ROUND_MILLISECONDS = 120;
/** The first frames after another contender's turn find the caches cold. */
const FRAMES_SKIPPED = 1;
const MIN_FRAMES = 3;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

async function timeFrames(frame: Frame, milliseconds: number, between?: () => Promise<void>): Promise<number[]> {
  const times: number[] = [];
  for (let total = 0; total < milliseconds || times.length < MIN_FRAMES + FRAMES_SKIPPED;) {
    const start = performance.now();
    frame();
    times.push(performance.now() - start);
    if (between) await between();
    total += performance.now() - start;
  }
  return times.slice(FRAMES_SKIPPED);
}

/** The median milliseconds of each frame. They take turns, so that a busy moment slows all alike. */
export async function compare(frames: readonly Frame[], between?: () => Promise<void>): Promise<number[]> {
  for (const frame of frames) await timeFrames(frame, WARM_UP_MILLISECONDS, between);
  const times = frames.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, frame] of frames.entries())
      times[index].push(...(await timeFrames(frame, ROUND_MILLISECONDS, between)));
  }
  return times.map(median);
}
