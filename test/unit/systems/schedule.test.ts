import { createWorld } from 'bitecs';
import * as ossature from 'ossature';
import { expect, test } from 'vitest';
import { stage } from '../../support/rig.js';
import { walker } from '../../support/walker.js';

const { advanceTracks, applyConstraints, getBoneMatrix, spawnModel, updateAnimation } = ossature;

const SYSTEMS = [
  'runStateMachines',
  'advanceTracks',
  'applyRootMotion',
  'moveSmoothly',
  'dispatchEvents',
  'beginPoses',
  'applyConstraints',
  'poseSkeletons',
];
const machine = ossature.defineStateMachine({
  initial: 'walk',
  parameters: { hurry: false },
  states: { walk: { clip: 'Corner' }, run: { clip: 'Run' } },
  transitions: [{ from: 'walk', to: 'run', when: { hurry: true }, fade: 0.2 }],
});

/** Plays a scene that needs every system, and returns all that a game could read of it. */
function playScene(update) {
  const world = createWorld();
  const [hero, held, mover] = [0, 1, 2].map(() => spawnModel(world, walker));
  const seen = [];
  ossature.onEvent(world, (event) => seen.push(event));
  ossature.enableRootMotion(world, hero);
  ossature.addStateMachine(world, hero, machine);
  ossature.setBone(world, hero, 'Arm', { translation: [0, 0.5, 0], additive: true });
  ossature.setAimIK(world, hero, 'Hips', { target: [9, 0, 0], maxAngle: 0.3 });
  ossature.setTwoBoneIK(world, held, 'Arm', { target: [0, 2, 1], weight: 0.5 });
  ossature.attach(world, held, hero, 'Arm');
  ossature.moveTo(world, mover, { position: [5, 0, 0] }, { duration: 1 });
  for (let frame = 0; frame < 12; frame++) {
    if (frame === 3) ossature.setParameter(world, hero, 'hurry', true);
    update(world, 0.1);
    seen.push(ossature.getRootMotion(world, hero), ossature.getMemoryUse(world).used);
    for (const eid of [hero, held, mover]) seen.push(getBoneMatrix(world, eid, 'Arm'));
  }
  return seen;
}

const scheduleOf = (names) => (world, dt) => names.forEach((name) => ossature[name](world, dt));

test('the systems in order are updateAnimation', () => {
  expect(playScene(scheduleOf(SYSTEMS))).toEqual(playScene(updateAnimation));
  const released = SYSTEMS.map((name) => (name === 'beginPoses' ? 'blendPoses' : name));
  expect(playScene(scheduleOf(released))).toEqual(playScene(updateAnimation));
});

test.each(SYSTEMS)('leaving %s out shows', (left) => {
  expect(playScene(scheduleOf(SYSTEMS.filter((name) => name !== left)))).not.toEqual(playScene(updateAnimation));
});

test.each(SYSTEMS.filter((name) => name !== 'advanceTracks'))('running %s twice changes nothing', (twice) => {
  const names = SYSTEMS.flatMap((name) => (name === twice ? [name, name] : [name]));
  expect(playScene(scheduleOf(names))).toEqual(playScene(updateAnimation));
});

test('advanceTracks twice is two steps of time, with no root motion lost', () => {
  const { world, eid, position } = stage(walker);
  ossature.enableRootMotion(world, eid);
  ossature.play(world, eid, 'Walk');
  advanceTracks(world, 0.25);
  advanceTracks(world, 0.5);
  ossature.applyRootMotion(world);
  expect(position('Hips')[2]).toBeCloseTo(0.75);
});

test('solving again follows a new target from the animated pose', () => {
  const { world, eid, step } = stage();
  const heading = () => Math.atan2(getBoneMatrix(world, eid, 'Root')[8], getBoneMatrix(world, eid, 'Root')[10]);
  ossature.setAimIK(world, eid, 'Root', { target: [9, 0, 0], maxAngle: 0.3 });
  step(0);
  applyConstraints(world);
  expect(heading()).toBeCloseTo(0.3, 5);
  ossature.setAimIK(world, eid, 'Root', { target: [-9, 0, 0], maxAngle: 0.3 });
  applyConstraints(world);
  expect(heading()).toBeCloseTo(-0.3, 5);
});
