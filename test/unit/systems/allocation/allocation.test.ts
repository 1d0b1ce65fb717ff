import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { CONTROLS, CROWDS } from './crowds.js';

/** Bytes per entity and frame. A boxed number, the smallest allocation, would pass only once in over 100 frames. */
const LIMIT = 0.1;

const FLAGS = [
  '--expose-gc',
  // V8 then optimises at the same frame in every run, however busy the machine is.
  '--single-threaded',
  // With this much room nothing is collected within a window, so the heap grows by just what is allocated.
  '--min-semi-space-size=64',
  '--max-semi-space-size=64',
];

let bytes;
beforeAll(async () => {
  const script = fileURLToPath(new URL('measure.ts', import.meta.url));
  bytes = JSON.parse((await promisify(execFile)(process.execPath, [...FLAGS, '--import', 'tsx', script])).stdout);
}, 180_000);

test.each(Object.keys(CROWDS))('a steady frame allocates nothing per entity: %s', (name) => {
  expect(Math.abs(bytes[name])).toBeLessThan(LIMIT);
});

test.each(Object.keys(CONTROLS))('allocation is noticed: %s', (name) => {
  expect(bytes[name]).toBeGreaterThan(LIMIT * 5);
});
