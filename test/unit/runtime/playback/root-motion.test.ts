import { query } from 'bitecs';
import * as ossature from 'ossature';
import { expect, test } from 'vitest';
import { largestDifference, stage, turnY } from '../../../support/rig.js';
import { placeOf, walker } from '../../../support/walker.js';

const { blend, disableRootMotion, enableRootMotion, getBoneMatrix, getComponents, getRootMotion } = ossature;
const { play, playRoot, seek, setLayer } = ossature;

function walk(options = undefined, placement = undefined) {
  const scene = stage(walker, placement);
  enableRootMotion(scene.world, scene.eid, options);
  const expectPlace = (expected) =>
    expect(placeOf(scene.world, scene.eid)).toEqual(expected.map((value) => expect.closeTo(value, 3)));
  return { ...scene, expectPlace };
}

test.each([
  ['across the loop', { time: 0.9 }, 0.2, 0.2],
  ['one long step', {}, 2.5, 2.5],
  ['in reverse', { speed: -1 }, 2.5, -2.5],
  ['a whole ping-pong', { loop: 'pingpong' }, 2, 0],
  ['a one-shot', { loop: 'once' }, 2.5, 1],
  ['a range', { range: [0.25, 0.5] }, 2.5, 2.5],
  ['a set length of time', { duration: 1.5 }, 2.5, 1.5],
])('1 m a second, %s', (_, options, seconds, metres) => {
  for (const steps of [1, 50]) {
    const { world, eid, step, expectPlace } = walk();
    play(world, eid, 'Walk', options);
    step(seconds / steps, steps);
    expectPlace([0, 0, metres, 0]);
  }
});

test.each([1, 4, 240])('a clip that turns 90° a loop closes a square, in %d steps', (steps) => {
  const { world, eid, step, expectPlace } = walk();
  play(world, eid, 'Corner');
  step(2 / steps, steps);
  expectPlace([1, 0, 1, 180]);
  step(2 / steps, steps);
  expect(largestDifference(placeOf(world, eid).slice(0, 3), [0, 0, 0])).toBeLessThan(1e-4);
  expect(Math.abs(placeOf(world, eid)[3])).toBeCloseTo(360, 2);
});

test.each(['Corner', 'Climb', 'Sway'])(
  'within its first loop, %s puts the bones where it does without root motion',
  (clip) => {
    const placement = { position: [3, 0, 1], rotation: turnY(30), scale: 2 };
    const scenes = [walk(undefined, placement), stage(walker, placement)];
    const [moved, still] = scenes.map(({ world, eid, step }) => {
      play(world, eid, clip);
      step(0.1, 7);
      return getBoneMatrix(world, eid, 'Arm');
    });
    expect(largestDifference(moved, still)).toBeLessThan(5e-3);
  },
);

test('hips that only sway do not turn the entity', () => {
  const { world, eid, step, expectPlace } = walk();
  play(world, eid, 'Sway');
  step(0.25);
  expectPlace([0, 0, 0.25, 0]);
});

test.each([
  [{}, 'Climb', [1.5, 0, 0.5, 0]],
  [{ axes: 'xyz' }, 'Climb', [1.5, 1, 0.5, 0]],
  [{ axes: 'z', bone: 'Hips' }, 'Climb', [0, 0, 0.5, 0]],
  [{ turn: false }, 'Corner', [0, 0, 0.5, 0]],
  [{ axes: '' }, 'Corner', [0, 0, 0, 45]],
  [{ bone: 'Root' }, 'Walk', [0, 0, 0, 0]],
])('%j takes from %s only what it names', (options, clip, expected) => {
  const { world, eid, step, expectPlace } = walk(options);
  play(world, eid, clip);
  step(0.5);
  expectPlace(expected);
});

test('motion is blended by weight, through a fade too', () => {
  const { world, eid, step, expectPlace } = walk();
  blend(world, eid, { Walk: 3, Run: 1 });
  step(2);
  expectPlace([0, 0, 3, 0]);
  play(world, eid, 'Run', { fade: 1 });
  step(2);
  expectPlace([0, 0, 3 + (1.5 + 3) / 2 + 3, 0]);
});

test.each([
  ['report', [1, 0, 0]],
  ['in-place', [0, 0, 0]],
])('in mode %s the entity stays, and its hips stay above it', (mode, translation) => {
  const { world, eid, step, position, expectPlace } = walk({ mode }, { rotation: turnY(90), scale: 2 });
  play(world, eid, 'Walk');
  step(0.5);
  expectPlace([0, 0, 0, 90]);
  expect(largestDifference(position('Hips'), [0, 2, 0])).toBeLessThan(1e-5);
  expect(largestDifference(getRootMotion(world, eid).translation, translation)).toBeLessThan(1e-5);
});

test('a layer moves the entity only where its mask reaches the hips, as a root clip does', () => {
  const { world, eid, step, expectPlace } = walk();
  play(world, eid, 'Walk');
  setLayer(world, eid, 'arms', { mask: 'Arm' });
  play(world, eid, 'Run', { layer: 'arms' });
  step(1);
  expectPlace([0, 0, 1, 0]);
  playRoot(world, eid, 'Run');
  step(1);
  expectPlace([0, 0, 4, 0]);
});

test('it can be turned on and off while a clip plays, and seeking moves nothing', () => {
  const { world, eid, step, position } = stage(walker);
  const { RootMotion } = getComponents(world);
  play(world, eid, 'Walk');
  enableRootMotion(world, eid);
  seek(world, eid, 0.5);
  step(0.25);
  expect([placeOf(world, eid)[2], query(world, [RootMotion]).length]).toEqual([expect.closeTo(0.25), 1]);
  disableRootMotion(world, eid);
  step(0.1);
  expect([position('Hips')[2], query(world, [RootMotion]).length]).toEqual([expect.closeTo(0.25 + 0.85), 0]);
});
