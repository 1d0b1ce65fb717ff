import * as ossature from 'ossature';
import { expect, test } from 'vitest';
import { bend, rig, slide, stage, TRIANGLE } from '../../../support/rig.js';

const { createClip, createModel, getEvents, getTrack, getTracks, play, playRoot, setLayer, setTrack, stop } = ossature;

test('a masked layer moves the arm while the base moves the leg', () => {
  const { world, eid, step, x, degrees } = stage();
  play(world, eid, 'Slide');
  setLayer(world, eid, 'arms', { mask: 'Arm' });
  play(world, eid, 'AlsoUp', { layer: 'arms' });
  step(0.25);
  expect([x(), degrees()]).toEqual([expect.closeTo(0.25), expect.closeTo(90)]);
  expect(getTracks(world, eid).map(({ layer }) => layer)).toEqual(['base', 'arms']);
});

test('a deeper bone of a mask overrides a higher one', () => {
  const { world, eid, degrees } = stage();
  setLayer(world, eid, 'arms', { mask: { Arm: 0.5, Hand: 0 } });
  play(world, eid, 'Down', { layer: 'arms' });
  expect([degrees(), degrees('Hand')]).toEqual([expect.closeTo(-15), expect.closeTo(10)]);
});

test('a layer leaves alone what its clip does not animate', () => {
  const { world, eid, degrees } = stage();
  play(world, eid, 'Down');
  setLayer(world, eid, 'top');
  play(world, eid, 'Pose', { layer: 'top' });
  expect([degrees(), degrees('Hand')]).toEqual([expect.closeTo(40), expect.closeTo(50)]);
});

test('a clip fades in over what lies below, across to another without a dip, and out again', () => {
  const { world, eid, step, x } = stage();
  play(world, eid, createClip({ name: 'Far', channels: [slide('Leg', [0], [-9])] }));
  setLayer(world, eid, 'top');
  const halfway = (order) => {
    order({ layer: 'top', fade: 1 });
    step(0.5);
    const result = x();
    step(0.5);
    return result;
  };
  expect(halfway((options) => play(world, eid, 'Up', options))).toBeCloseTo(-4);
  expect(halfway((options) => play(world, eid, 'AlsoUp', options))).toBeCloseTo(2);
  expect(halfway((options) => stop(world, eid, options))).toBeCloseTo(-3);
  expect(x()).toBe(-9);
});

test("a layer's weight fades, also when asked for on every frame", () => {
  const { world, eid, step, x } = stage();
  setLayer(world, eid, 'top');
  play(world, eid, 'Up', { layer: 'top' });
  for (const expected of [0.8, 0.6, 0.6]) {
    setLayer(world, eid, 'top', { weight: 0.6, fade: 1 });
    step(0.5);
    expect(x()).toBeCloseTo(expected);
  }
});

test.each([
  [{}, 90 + 40],
  [{ reference: 'start' }, 90 + 20],
  [{ weight: 0.5 }, 90 + 20],
])('an additive layer with %j gives %d°', (options, expected) => {
  const { world, eid, step, degrees } = stage();
  play(world, eid, 'Up');
  setLayer(world, eid, 'extra', { additive: true, ...options });
  play(world, eid, 'Raise', { layer: 'extra' });
  step(0.5);
  expect(degrees()).toBeCloseTo(expected, 1);
});

test('later layers lie on top, and stop without a layer ends them all', () => {
  const { world, eid, x } = stage(rig);
  for (const name of ['lower', 'upper']) setLayer(world, eid, name);
  play(world, eid, 'AlsoUp', { layer: 'upper' });
  play(world, eid, 'Up', { layer: 'lower' });
  expect(x()).toBe(3);
  stop(world, eid);
  expect(getTracks(world, eid)).toEqual([]);
});

test("a root clip and the parts' clip each have their own speed, loop and completion", () => {
  const swing = bend('Fan', [0, 1], [0, 40]);
  const spin = bend('Blades', [0, 1], [0, 80]);
  const fan = createModel({
    bones: [{ name: 'Fan' }, { name: 'Blades', parent: 'Fan' }],
    parts: [{ bone: 'Blades', positions: TRIANGLE }],
    clips: [{ name: 'Both', channels: [swing, spin] }],
  });
  const { world, eid, step, degrees } = stage(fan);
  play(world, eid, 'Both');
  playRoot(world, eid, 'Both', { loop: 'once' });
  setTrack(world, eid, 'Both', { layer: 'root', speed: 2 });
  step(0.75);
  expect([degrees('Fan'), degrees('Blades')]).toEqual([expect.closeTo(40, 1), expect.closeTo(60, 1)]);
  expect([...getEvents(world)]).toEqual([{ entity: eid, type: 'completed', clip: 'Both' }]);
  expect(['base', 'root'].map((layer) => getTrack(world, eid, 'Both', { layer }).completed)).toEqual([false, true]);
});
