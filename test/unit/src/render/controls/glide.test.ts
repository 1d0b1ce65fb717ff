import { expect, test } from 'vitest';
import { Glide } from '../../../../../src/render/controls/glide.js';

const INERTIA = 0.25;

/** A drag of half a second at 2 units a second, let go after a wait. */
function flick(eventsASecond: number, wait = 0) {
  const glide = new Glide();
  glide.reset(10);
  for (let i = 1; i <= eventsASecond / 2; i++) glide.record([2 / eventsASecond, 0, 0], 10 + i / eventsASecond);
  glide.release(10.5 + wait);
  return glide;
}

function travel(glide: Glide, seconds: number, steps: number, inertia = INERTIA) {
  const step = [0, 0, 0];
  let sum = 0;
  for (let i = 0; i < steps; i++) if (glide.advance(seconds / steps, inertia, step)) sum += step[0];
  return sum;
}

test.each([1, 7, 240])('a glide goes the same way in %d frames', (frames) => {
  expect(travel(flick(60), INERTIA, frames)).toBeCloseTo(2 * INERTIA * (1 - 1 / Math.E), 9);
  expect(travel(flick(60), 5, frames)).toBeCloseTo(travel(flick(60), 5, 1000), 9);
});

test.each([8, 60, 1000])('a flick has the same speed at %d events a second', (rate) => {
  expect(travel(flick(rate), 5, 10)).toBeCloseTo(2 * INERTIA, 2);
});

test('a glide ends', () => {
  const glide = flick(60);
  travel(glide, 2, 3);
  expect(glide.advance(1, INERTIA, [0, 0, 0])).toBe(false);
});

test('nothing glides after a rest, a new grab, or without inertia', () => {
  expect(travel(flick(60, 0.2), 1, 10)).toBe(0);
  expect(travel(flick(60), 1, 10, 0)).toBe(0);
  const caught = flick(60);
  caught.reset(11);
  expect(travel(caught, 1, 10)).toBe(0);
});

test('events that come all at once are no sign of great speed', () => {
  const glide = new Glide();
  glide.reset(1);
  glide.record([0.1, 0, 0], 1);
  glide.release(1);
  expect(travel(glide, 5, 1)).toBeCloseTo(0.1 * 60 * INERTIA, 2);
});
