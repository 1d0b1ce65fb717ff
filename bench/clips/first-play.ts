// Run by clips.ts in a process of its own, so that no code is warm. It reads a .glb from its input.
import { readFileSync } from 'node:fs';
import { setTimeout as wait } from 'node:timers/promises';
import { createWorld } from 'bitecs';
import { type Clip, createClip, enableRootMotion, play, spawnModel, updateAnimation } from 'ossature';
import { parseModel } from 'ossature/import';
import { median } from '../measure.js';
import { DT } from '../scenario.js';

/** Milliseconds. */
export type FirstPlay = Record<'first' | 'median' | 'slowest' | 'long' | 'later' | 'crowd', number>;

const CAPTURE_SECONDS = 600;
const CAPTURE_RATE = 30;
const CAPTURED_BONES = 22;
const CROWD = 1000;

const [firstClip, mode] = process.argv.slice(2);
const asset = await parseModel(readFileSync(0));
const world = createWorld();

function createCapture(): Clip {
  const times = Array.from({ length: CAPTURE_SECONDS * CAPTURE_RATE + 1 }, (_, key) => key / CAPTURE_RATE);
  const sway = (time: number, seed: number): number => 0.2 * Math.sin(time * (2 + (seed % 5)) + seed);
  const bones = [...new Set(asset.bones.map(({ name }) => name))].slice(0, CAPTURED_BONES);
  const rotations = bones.map((bone, seed) => ({
    bone,
    path: 'rotation' as const,
    times,
    values: times.flatMap((time) => [sway(time, seed), sway(time, seed + 1), sway(time, seed + 2), 1]),
  }));
  const values = times.flatMap((time) => [Math.sin(time / 9), 0, Math.cos(time / 7)].map((each) => each * asset.size));
  return createClip({
    name: 'Capture',
    channels: [...rotations, { bone: bones[0], path: 'translation', times, values }],
  });
}

function spawn(): number {
  const eid = spawnModel(world, asset);
  if (mode === 'root motion') enableRootMotion(world, eid);
  return eid;
}

/** Waits first, as a game does between frames, which leaves the caches cold. */
async function timeFrame(start?: () => void): Promise<number> {
  await wait(DT * 1000);
  const before = performance.now();
  start?.();
  updateAnimation(world, DT);
  return performance.now() - before;
}

const capture = createCapture();
const hero = spawn();
globalThis.gc?.();
for (let frame = 0; frame < 10; frame++) await timeFrame();

const first = await timeFrame(() => play(world, hero, Number(firstClip)));
const others: number[] = [];
for (const clip of asset.clips) {
  if (clip !== asset.clips[Number(firstClip)]) others.push(await timeFrame(() => play(world, hero, clip)));
}
const long = await timeFrame(() => play(world, hero, capture));
let later = 0;
for (let frame = 0; frame < 10 / DT; frame++) {
  const before = performance.now();
  updateAnimation(world, DT);
  later = Math.max(later, performance.now() - before);
}

const crowd = Array.from({ length: CROWD }, spawn);
const spread = (seconds: number): Promise<number> =>
  timeFrame(() => crowd.forEach((eid, place) => play(world, eid, capture, { time: (seconds * place) / CROWD })));
await spread(1);
const added = (await spread(CAPTURE_SECONDS)) - (await spread(CAPTURE_SECONDS));

const result: FirstPlay = {
  first,
  median: median(others) ?? 0,
  slowest: Math.max(0, ...others),
  long,
  later,
  crowd: added,
};
console.log(JSON.stringify(result));
