import { addEntity, removeEntity } from 'bitecs';
import * as O from 'ossature';
import { describe, expect, test } from 'vitest';
import { expectNear, turn, Y, Z } from '../../support/arm.js';
import { addLayer, soldier, sword, watch } from '../../support/drawn-soldier.js';
import { largestDifference } from '../../support/rig.js';

const STEP = 0.1;
const FRAMES_A_STEP = 6;

/**
 * Runs a game for 20 steps. `start` and `step` are given the world, the soldier and the time. Returns what is drawn of
 * its arm and its sword at 60 Hz: from a 10 Hz simulation, one step late, or else from one at 60 Hz.
 */
function film(isFixed, pixels, { start, step, afterBlend }) {
  const { world, list, spawn, draw, drawnBone, drawnMatrix } = watch();
  if (pixels === Infinity) list.levelOfDetail = undefined;
  const eid = spawn(Math.min(pixels, 300));
  const held = O.spawnModel(world, sword);
  O.attach(world, held, eid, 'Slot');
  const advance = (dt, time) => {
    step?.(world, eid, time);
    O.updateAnimation(world, dt, { afterBlend: () => afterBlend?.(world, eid, time) });
  };
  start?.(world, eid);
  advance(0, 0);
  draw();
  if (isFixed) O.interpolateAnimation(world, 1);
  return Array.from({ length: 20 * FRAMES_A_STEP }, (_, frame) => {
    if (!isFixed && frame > 0) advance(STEP / FRAMES_A_STEP, frame / 60);
    if (isFixed && frame % FRAMES_A_STEP === 0) advance(STEP, frame / 60 + STEP);
    if (isFixed) O.interpolateAnimation(world, (frame % FRAMES_A_STEP) / FRAMES_A_STEP);
    draw();
    return [...drawnBone(eid, 'Arm'), ...drawnMatrix(held)];
  });
}

const swing = (options) => (world, eid) => O.play(world, eid, 'Swing', { speed: 0.7, ...options });
const GAMES = {
  'a loop': [{ start: swing() }, 1e-3],
  'a loop played backward': [{ start: swing({ speed: -0.9 }) }, 1e-3],
  'a clip that completes': [{ start: swing({ loop: 'once', speed: 0.5 }) }, 1e-3],
  'a layer': [{ start: addLayer }, 1e-3],
  'a fade': [
    { start: (world, eid) => [swing({ speed: 0.25 })(world, eid), O.play(world, eid, 'Walk', { fade: 0.6 })] },
    0.04,
  ],
  'a moving, turning entity': [
    {
      step(world, eid, time) {
        O.getComponents(world).Transform.x[eid] = time * 3;
        O.setTransform(world, eid, { rotation: turn(Y, time * 200) });
      },
    },
    0.005,
  ],
};
const EDITS = {
  setBone: { step: (world, eid, time) => O.setBone(world, eid, 'Arm', { rotation: turn(Z, time * 150) }) },
  IK: {
    step: (world, eid, time) =>
      O.setAimIK(world, eid, 'Arm', { target: [Math.sin(time * 2) * 1e6, 0, Math.cos(time * 2) * 1e6] }),
  },
  setLocalPose: { afterBlend: (world, eid, time) => O.setLocalPose(world, eid, 'Arm', { translation: [time, 1, 0] }) },
};
const errorOf = (pixels, game) =>
  largestDifference(film(true, pixels, game).flat(), film(false, Infinity, game).flat());

describe.each([Infinity, 300])('at %d pixels, 10 Hz is drawn as 60 Hz would be', (pixels) => {
  test.each(Object.entries(GAMES))('%s', (_, [game, tolerance]) =>
    expect(errorOf(pixels, game)).toBeLessThan(tolerance),
  );
  test.each(Object.entries(EDITS))('%s', (_, game) => expect(errorOf(pixels, game)).toBeLessThan(0.005));
});

test.each([
  [100, 30],
  [55, 15],
  [20, 15],
])('at %d pixels a pose changes at least %d times a second, and is never later than that', (pixels, rate) => {
  for (const start of [swing({ speed: 1 }), addLayer]) {
    const [drawn, exact] = [film(true, pixels, { start }), film(false, Infinity, { start })];
    const changes = drawn.filter((frame, i) => i > 0 && frame[0] !== drawn[i - 1][0]).length;
    expect(changes).toBeGreaterThanOrEqual(rate * 2 * 0.85);
    // The arm turns 7 radians a second.
    drawn.forEach((frame, i) => expectNear(frame.slice(0, 12), exact[i].slice(0, 12), 9 / rate));
  }
});

test('a teleport, a spawn and a seek are drawn at once', () => {
  const { world, spawn, draw, drawnBone, drawnMatrix } = watch();
  const [moved, sought, removed] = [0, 1, 2].map(() => spawn(300));
  const held = O.spawnModel(world, sword);
  O.attach(world, held, moved, 'Slot');
  O.play(world, sought, 'Swing');
  O.setBone(world, sought, 'Head', { scale: 2 });
  const frame = (alpha) => {
    if (alpha === 0) O.updateAnimation(world, STEP);
    const drawn = O.interpolateAnimation(world, alpha);
    draw();
    return drawn;
  };
  [0, 0.5, 0, 0.5].forEach(frame);

  O.setTransform(world, moved, { position: [4, 0, -9], teleport: true });
  O.seek(world, sought, 0.5);
  removeEntity(world, removed);
  const born = O.spawnModel(world, soldier, { position: [-4, 0, -9] });
  expect(born).toBe(removed);
  for (const alpha of [0, 0.3, 0.9]) {
    const drawn = frame(alpha);
    expect([drawnMatrix(moved)[12], drawnMatrix(born)[12]]).toEqual([4, -4]);
    expect([drawn.x[held], drawnMatrix(held)[12]]).toEqual([5.5, 5.5]);
    expectNear(drawnBone(sought, 'Arm'), O.getBoneMatrix(world, sought, 'Arm'));
  }
});

test('what is spawned or played after the call is drawn as it is', () => {
  const { world, spawn, draw, drawnBone } = watch();
  O.interpolateAnimation(world, 0.5);
  const entities = Array.from({ length: 300 }, () => spawn(300));
  for (const eid of entities) O.play(world, eid, 'Swing', { time: 0.3 });
  draw();
  expectNear(drawnBone(entities[299], 'Arm'), O.getBoneMatrix(world, entities[299], 'Arm'));
});

test('it follows entities without a model, moved before or after the update, through frames of several steps', () => {
  const { world } = watch();
  const [early, late] = [addEntity(world), addEntity(world)];
  for (const eid of [early, late]) O.setTransform(world, eid, {});
  const { x } = O.getComponents(world).Transform;
  O.interpolateAnimation(world, 1);
  const seen = [1, 0, 3].map((steps, i) => {
    for (let step = 0; step < steps; step++) {
      x[early]++;
      O.updateAnimation(world, STEP);
      x[late]++;
    }
    const drawn = O.interpolateAnimation(world, [0.25, 0.75, 0.5][i]);
    return [drawn.x[early], drawn.x[late]];
  });
  expect(seen).toEqual([0.25, 0.75, 3.5].map((value) => [value, value]));
});

test('the simulation, its events and its snapshot are the same with and without it', () => {
  const [withIt, without] = [true, false].map((interpolates) => {
    const { world, spawn, draw } = watch();
    const entities = [300, 55, 20].map(spawn);
    for (const eid of entities) {
      addLayer(world, eid);
      O.setAimIK(world, eid, 'Head', { target: [3, 9, 0] });
      O.attach(world, O.spawnModel(world, sword), eid, 'Slot');
      O.moveTo(world, eid, { rotation: turn(Y, 90) }, { duration: 1 });
    }
    return Array.from({ length: 15 }, (_, step) => {
      if (step === 5) for (const eid of entities) O.play(world, eid, 'Swing', { fade: 0.35 });
      O.updateAnimation(world, STEP);
      for (const alpha of interpolates ? [0.1, 0.6] : []) draw(O.interpolateAnimation(world, alpha));
      return [O.saveSnapshot(world), [...O.getEvents(world)], O.getBoneMatrices(world, entities, 'Head')];
    });
  });
  expect(withIt).toEqual(without);
});

test('a wrong alpha is refused', () => {
  expect(() => O.interpolateAnimation(watch().world, 1.5)).toThrow(/alpha must be .* but is 1.5.*fraction of a step/);
});
