import * as ecs from 'bitecs';
import fc from 'fast-check';
import * as ossature from 'ossature';
import { expect, test } from 'vitest';
import { stateOf } from '../../../components/state-of.js';
import { rig, stage } from '../../support/rig.js';

const { addComponent, createWorld, hasComponent, observe, onAdd, onRemove, removeComponent, removeEntity } = ecs;
const { getBoneMatrix, getComponents, getModel, play, spawnModel, updateAnimation } = ossature;

const Unit = {};
const REMOVALS = {
  removeEntity: [removeEntity, ['Unit', 'Transform', 'Model', 'Skeleton', 'AnimationTrack', 'Layers', 'Socket']],
  removeModel: [ossature.removeModel, ['Model', 'Skeleton', 'AnimationTrack', 'Appearance', 'Layers']],
  removeComponent: [(world, eid) => removeComponent(world, eid, getComponents(world).Model), ['Model']],
};
const CASES = Object.entries(REMOVALS).flatMap(([how, [, names]]) => names.map((name) => [how, name]));

test.each(CASES)('during %s, a late onRemove(%s) observer reads the model and the animated bones', (how, name) => {
  const { world, eid, step } = stage();
  ossature.attach(world, eid, spawnModel(world, rig, { position: [3, 0, 0] }), 'Root');
  addComponent(world, eid, Unit);
  ossature.setLayer(world, eid, 'top');
  play(world, eid, 'Slide', { layer: 'top' });
  step(0.5);
  const seen = [];
  observe(world, onRemove({ ...getComponents(world), Unit }[name]), (gone) => {
    seen.push([getModel(world, gone), getBoneMatrix(world, gone, 'Leg')[12]]);
  });
  REMOVALS[how][0](world, eid);
  expect(seen).toEqual([[rig, expect.closeTo(3.5)]]);
  expect(() => getModel(world, eid)).toThrow();
  expect(stateOf(world).tracks.count).toBe(0);
});

test('a command that an observer gives inside another leaves both done', () => {
  const { world, eid } = stage();
  const other = spawnModel(world, rig);
  observe(world, onAdd(getComponents(world).Layers), () => play(world, other, 'Up'));
  ossature.playRoot(world, eid, 'Slide');
  expect([eid, other].map((each) => ossature.getTracks(world, each).map(({ clip }) => clip))).toEqual([
    ['Slide'],
    ['Up'],
  ]);
});

const machine = ossature.defineStateMachine({ initial: 'a', states: { a: { clip: 'Long' } } });
const COMMANDS = {
  play: (world, eid) => play(world, eid, 'Slide', { fade: 0.5 }),
  playRoot: (world, eid) => ossature.playRoot(world, eid, 'Raise'),
  blendSpace: (world, eid) => ossature.playBlendSpace(world, eid, { Slide: 0, Long: 1 }, eid / 4),
  layer: (world, eid) => ossature.setLayer(world, eid, 'top', { mask: 'Arm', weight: 1 / eid }),
  bone: (world, eid) => ossature.setBone(world, eid, 'Hand', { scale: eid, translation: [eid, 0, 0] }),
  clearBone: (world, eid) => ossature.clearBone(world, eid, 'Hand'),
  aim: (world, eid) => ossature.setAimIK(world, eid, 'Arm', { target: [eid, 2, 1], forward: [eid, 1, 0] }),
  limb: (world, eid) => ossature.setTwoBoneIK(world, eid, 'Hand', { target: [0, 1, eid] }),
  clearIK: (world, eid) => ossature.clearIK(world, eid),
  move: (world, eid) => ossature.moveTo(world, eid, { position: [eid, 0, 0], scale: eid + 1 }),
  attach: (world, eid) => ossature.attach(world, eid, 3, 'Hand', { position: [0, eid, 0] }),
  detach: (world, eid) => ossature.detach(world, eid),
  rootMotion: (world, eid) => ossature.enableRootMotion(world, eid, { bone: 'Leg' }),
  machine: (world, eid) => ossature.addStateMachine(world, eid, machine),
  addModel: (world, eid) => ossature.addModel(world, eid, rig),
  newModel(world, eid) {
    ossature.removeModel(world, eid);
    ossature.addModel(world, eid, rig);
  },
};
const commandName = fc.constantFrom(...Object.keys(COMMANDS));

test('any command in an observer of any other gives what the two give one after the other', () => {
  const lastOuter = commandName.filter((name) => name !== 'newModel');
  const programs = [fc.array(commandName, { maxLength: 5 }), lastOuter, commandName, fc.constantFrom(1, 2)];
  let nested = 0;
  fc.assert(
    fc.property(...programs, (before, outer, inner, target) => {
      const [observed, inTurn] = [true, false].map((isObserved) => {
        const world = createWorld();
        for (let i = 0; i < 3; i++) spawnModel(world, rig);
        for (const name of before) COMMANDS[name](world, 1);
        let hasRun = false;
        const runInner = () => {
          if (hasRun) return;
          hasRun = true;
          COMMANDS[inner](world, target);
        };
        const components = Object.values(getComponents(world));
        for (const component of isObserved ? components : []) {
          for (const hook of [onAdd, onRemove]) observe(world, hook(component), runInner);
        }
        COMMANDS[outer](world, 1);
        nested += +hasRun;
        runInner();
        updateAnimation(world, 0.1);
        const held = [1, 2].map((eid) => components.map((component) => hasComponent(world, eid, component)));
        return [ossature.saveSnapshot(world), held];
      });
      expect(observed).toEqual(inTurn);
    }),
    { numRuns: 1500 },
  );
  expect(nested).toBeGreaterThan(500);
});

test('an observer that restoreSnapshot sets off finds every entity restored', () => {
  const { world, eid } = stage();
  const other = spawnModel(world, rig);
  play(world, other, 'Up');
  const target = createWorld();
  const seen = [];
  observe(target, onAdd(getComponents(target).Model), (added) => {
    seen.push(ossature.getTrack(target, other).clip);
    if (added === eid) play(target, added, 'Slide');
  });
  ossature.restoreSnapshot(target, ossature.saveSnapshot(world));
  expect([seen, ossature.getTrack(target, eid).clip]).toEqual([['Up', 'Up'], 'Slide']);
});

test('an observer of removeModel may give the entity another model', () => {
  const { world, eid } = stage();
  const { Model, Skeleton } = getComponents(world);
  const stop = observe(world, onRemove(Skeleton), (gone) => {
    stop();
    ossature.addModel(world, gone, rig);
    play(world, gone, 'Up');
  });
  ossature.removeModel(world, eid);
  expect([ossature.getTrack(world, eid).clip, [...ecs.query(world, [Model, Skeleton])]]).toEqual(['Up', [eid]]);
});
