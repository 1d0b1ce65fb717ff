import fc from 'fast-check';
import { blend, getTrack, getTracks, play, stop } from 'ossature';
import { expect, test } from 'vitest';
import { stage } from '../../../support/rig.js';

test('a fade is linear, and never dips toward the rest pose', () => {
  const { world, eid, step, x, degrees } = stage();
  play(world, eid, 'Up');
  play(world, eid, 'AlsoUp', { fade: 1 });
  for (let tick = 1; tick <= 12; tick++) {
    step(0.1);
    expect(degrees()).toBeCloseTo(90, 3);
    expect(x()).toBeCloseTo(1 + 2 * Math.min(1, tick / 10), 5);
  }
  expect(getTracks(world, eid).map(({ clip }) => clip)).toEqual(['AlsoUp']);
});

test.each([
  ['play', (world, eid) => play(world, eid, 'AlsoUp', { fade: 0.2 })],
  ['blend', (world, eid) => blend(world, eid, { AlsoUp: 0.5, Down: 0 }, { fade: 0.2 })],
])('a fade of 0.2 s that %s asks for on every frame ends at 0.2 s', (_, ask) => {
  const { world, eid, step, x } = stage();
  play(world, eid, 'Up');
  for (let frame = 0; frame < 12; frame++) {
    expect(getTrack(world, eid, 'Up')).toBeDefined();
    ask(world, eid);
    step(1 / 60);
  }
  expect(x()).toBeCloseTo(3, 5);
  expect(getTrack(world, eid, 'Up')).toBeUndefined();
});

test('changing the weights of a blend does not cut short or prolong the fade into it', () => {
  const { world, eid, step, x } = stage();
  play(world, eid, 'Down');
  blend(world, eid, { Up: 1, AlsoUp: 0 }, { fade: 1 });
  step(0.5);
  blend(world, eid, { Up: 0, AlsoUp: 4 });
  expect(x()).toBeCloseTo(1.5);
  step(0.5);
  expect([x(), getTracks(world, eid).length]).toEqual([3, 2]);
});

test('a first clip fades in from the rest pose, and stop fades back to it', () => {
  const { world, eid, step, x } = stage();
  play(world, eid, 'Up', { fade: 1 });
  step(0.25);
  expect(x()).toBeCloseTo(0.25);
  expect(getTracks(world, eid)).toHaveLength(1);
  step(1);
  for (const expected of [0.5, 0]) {
    stop(world, eid, { fade: 1 });
    step(0.5);
    expect(x()).toBeCloseTo(expected);
  }
  expect(getTracks(world, eid)).toEqual([]);
});

test('going back to a loop that is fading out takes it up where it is', () => {
  const { world, eid, step } = stage();
  play(world, eid, 'Slide');
  step(0.3);
  play(world, eid, 'Up', { fade: 1 });
  step(0.3);
  play(world, eid, 'Slide', { fade: 1 });
  expect(getTracks(world, eid)).toHaveLength(2);
  expect(getTrack(world, eid, 'Slide')).toMatchObject({ time: 0.6, weight: expect.closeTo(0.7), fadingOut: false });
});

test('a fade that is interrupted any number of times never jumps', () => {
  const clip = fc.constantFrom('Up', 'AlsoUp', 'Down', 'Pose');
  const weight = fc.constantFrom(0, 0.1, 1, 7);
  const order = fc.oneof(
    fc.tuple(clip, fc.constantFrom({}, { time: 0 }, { loop: 'once' })).map(
      ([name, more]) =>
        (world, eid, fade) =>
          play(world, eid, name, { fade, ...more }),
    ),
    fc.dictionary(clip, weight).map((weights) => (world, eid, fade) => blend(world, eid, weights, { fade })),
    fc.constant((world, eid, fade) => stop(world, eid, { fade })),
  );
  const program = fc.array(fc.tuple(order, fc.constantFrom(0.2, 0.5, 1), fc.nat(20)), { maxLength: 30, size: 'max' });
  const property = fc.property(program, (orders) => {
    const { world, eid, step, x } = stage();
    for (const [give, fade, frames] of orders) {
      let before = x();
      give(world, eid, fade);
      expect(Math.abs(x() - before)).toBeLessThan(2e-3);
      for (let frame = 0; frame < frames; frame++) {
        before = x();
        step(0.01);
        // The clips are at most 3 apart, and the shortest fade takes 20 frames.
        expect(Math.abs(x() - before)).toBeLessThan(2 * (3 / 20));
      }
    }
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});

test('restarting with a fade on every frame keeps the number of tracks bounded', () => {
  const { world, eid, step } = stage();
  for (let frame = 0; frame < 1000; frame++) {
    play(world, eid, 'Slide', { time: 0, fade: 0.1 });
    step(1 / 60);
  }
  expect(getTracks(world, eid).length).toBeLessThan(50);
});
