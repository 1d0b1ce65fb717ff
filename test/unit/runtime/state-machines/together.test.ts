// What only shows when features meet.
import { addEntity, createEntityIndex, createWorld, hasComponent } from 'bitecs';
import * as O from 'ossature';
import { describe, expect, it } from 'vitest';
import { actor, stage } from './actor.js';
import { createScene, replay } from '../../commands/snapshot/saved-scene.js';

const HERO = 1;
const TORCH = 3;

describe('an update', () => {
  it.each([NaN, -1])('of %d seconds takes no transition, and leaves the trigger set', (dt) => {
    const { world, eid, step } = stage({
      parameters: { go: 'trigger' },
      states: { Idle: { clip: 'Idle' }, Walk: { clip: 'Walk' } },
      transitions: [{ from: 'Idle', to: 'Walk', when: { go: true } }],
    });
    O.setTrigger(world, eid, 'go');
    expect(() => step(dt)).toThrow('dt must be');
    expect([O.getState(world, eid), O.getParameter(world, eid, 'go')]).toEqual(['Idle', true]);
  });

  it('whose callback throws still solves IK and places sockets', () => {
    const [world, undisturbed] = [createScene(), createScene()];
    O.onEvent(world, () => {
      throw new Error('From the game');
    });
    expect(() => O.updateAnimation(world, 1)).toThrow('From the game');
    O.updateAnimation(undisturbed, 1);
    expect(O.saveSnapshot(world)).toEqual(O.saveSnapshot(undisturbed));
  });

  it('of another world from a callback disturbs neither', () => {
    const [world, other] = [createScene(), createScene()];
    O.onEvent(world, () => O.updateAnimation(other, 0.3));
    expect(replay(world)).toEqual(replay(createScene()));
  });
});

describe.each([{}, { bone: 'Hips' }])('root motion with %j under a layer', (options) => {
  const lean = O.createClip({
    name: 'Lean',
    channels: [{ bone: 'Hips', path: 'rotation', times: [0, 1], values: [0, 0, 0, 1, 0.1, 0, 0, 1] }],
  });

  it.each([
    ['stops where the layer holds the hips', 'Idle', {}, 0],
    ['slows by its weight', 'Idle', { weight: 0.25 }, 0.75],
    ['slows as it fades in', 'Idle', { fade: 1 }, 0.5],
    ['goes on where the mask leaves them out', 'Idle', { mask: 'Arm' }, 1],
    ['goes on under an additive one', 'Idle', { additive: true }, 1],
    ['goes on under a pose of the arm', 'Pose', {}, 1],
    ['goes on under a clip that only tilts them', lean, {}, 1],
  ])('%s', (_, clip, layer, metres) => {
    const { world, eid, step } = stage();
    O.enableRootMotion(world, eid, options);
    O.play(world, eid, 'Walk');
    O.setLayer(world, eid, 'top', layer);
    O.play(world, eid, clip, { layer: 'top' });
    step(1);
    expect(O.getComponents(world).Transform.z[eid]).toBeCloseTo(metres, 4);
  });
});

it('weights that have decayed to almost nothing can be raised again', () => {
  const { world, eid, step, weights } = stage();
  O.blend(world, eid, { Walk: 1e-320, Run: 1e-320 }, { fade: 0.2 });
  step(0.1);
  O.setTrack(world, eid, 'Run', { weight: 1e-320 });
  O.blend(world, eid, { Walk: 1, Run: 1 }, { fade: 0.2 });
  step(0.1);
  expect(weights()).toEqual({ Walk: 0.5, Run: 0.5 });
});

it("a bone's scale may be one number, as an entity's may", () => {
  const { world, eid, step } = stage();
  O.setBone(world, eid, 'Arm', { scale: 0 });
  step(0);
  O.setLocalPose(world, eid, 'Hand', { scale: 3 });
  expect(['Arm', 'Hand'].flatMap((bone) => [...O.getLocalPose(world, eid, bone).scale])).toEqual([0, 0, 0, 3, 3, 3]);
});

it('removeModel leaves an entity only its place, and frees what hung from it', () => {
  const world = createScene();
  const componentsOf = (eid) =>
    Object.entries(O.getComponents(world)).flatMap(([name, each]) => (hasComponent(world, eid, each) ? name : []));
  for (const eid of [HERO, HERO, addEntity(world)]) O.removeModel(world, eid);
  O.updateAnimation(world, 0.1);
  expect([componentsOf(HERO), componentsOf(TORCH).includes('Socket')]).toEqual([['Transform'], false]);
  expect(O.getComponents(world).Transform.x[HERO]).toBe(1);
  O.addModel(world, HERO, actor);
  expect(O.getTracks(world, HERO)).toEqual([]);
});

it("worlds that share an entity index refuse each other's entities", () => {
  const index = createEntityIndex();
  const [world, other] = [createWorld(index), createWorld(index)];
  const [own, foreign] = [O.spawnModel(world, actor), O.spawnModel(other, actor)];
  expect(() => O.setTransform(world, foreign, { scale: 2 })).toThrow('Entity 2 does not exist in this world.');
  expect(() => O.attach(world, foreign, own, 'Hand')).toThrow('Entity 2 does not exist in this world.');
});
