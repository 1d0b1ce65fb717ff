import * as O from 'ossature';
import { describe, expect, it } from 'vitest';
import { actor } from '../../runtime/state-machines/actor.js';
import { entitiesOf, otherWalk } from '../../runtime/state-machines/programs.js';
import { body, createScene, open, pinned, replay, resources } from './saved-scene.js';

describe('a snapshot that does not fit', () => {
  const changed = (change) => () => {
    const snapshot = pinned();
    change(snapshot, snapshot.entities[0]);
    return [snapshot, resources];
  };
  const given = (options) => () => [pinned(), { ...resources, ...options }];
  const heroAs = (model) => () => {
    const snapshot = pinned();
    snapshot.models[0].name = model.name;
    return [snapshot, { ...resources, models: [model, ...resources.models] }];
  };
  const { bones, clips } = actor;
  const remake = (changes) =>
    O.createModel({ name: 'Edited', bones: bones.map(({ name }) => ({ name })), clips, ...changes });
  const slowWalk = { name: 'Walk', duration: 3, channels: [] };

  it.each([
    ['nothing', () => [undefined], 'must be a value that saveSnapshot made, but is undefined'],
    ['text', () => [JSON.stringify(pinned())], 'pass it through JSON.parse'],
    ['a later version', changed((s) => Object.assign(s, { version: 2, extra: 1 })), 'needs a later release'],
    ['no version', changed((s) => delete s.version), 'version must be 1, but is undefined'],
    ['a list cut short', changed((s) => s.entities.shift()), 'must be the id of an entity with a model'],
    ['a stray field', changed((_, hero) => (hero.playbak = {})), 'Did you mean "playback"?'],
    ['one id twice', changed((s) => (s.entities[2].id = 1)), 'an id that no other entity has'],
    [
      'a time outside its clip',
      changed((_, hero) => (hero.playback.tracks[0].time = 99)),
      'tracks[0].time must be from -1.001 to 2.001, but is 99',
    ],
    ['an unknown state', changed((_, hero) => (hero.machines[0].state = 'Fly')), 'no state "Fly"'],
    ['a cycle', changed((s, hero) => (hero.socket = s.entities[1].socket)), 'is part of a cycle'],
    ['a model without the clip', heroAs(remake({ clips: [] })), 'has no clip "Walk"'],
    ['a model without the part', heroAs(remake({})), 'has no part "Glove"'],
    ['a clip of another length', heroAs(remake({ clips: [slowWalk] })), 'lasted 1 s, but now lasts 3 s'],
    ['a model not given', changed((s) => (s.models[0].name = 'Ogre')), '"Ogre", which was not given'],
    ['a namesake in doubt', changed((s) => (s.models[0].fingerprint = '0')), 'one of several models called "Actor"'],
    ['a machine not given', changed((s) => (s.machines[0].name = 'Legs')), 'restoreSnapshot in "machines"'],
    ['a list of the wrong kind', given({ models: [otherWalk, body] }), 'models must be a list of models'],
    ['an unknown saved id', given({ entities: new Map([[9, 1]]) }), 'has no entity 9'],
    [
      'two ids for one entity',
      given({
        entities: new Map([
          [1, 1],
          [3, 1],
        ]),
      }),
      'cannot be restored to one',
    ],
  ])('is refused, and changes nothing: %s', (_, make, message) => {
    const world = createScene();
    const [snapshot, options] = make();
    expect(() => O.restoreSnapshot(world, snapshot, options)).toThrow(O.OssatureError);
    expect(() => O.restoreSnapshot(world, snapshot, options)).toThrow(message);
    expect(replay(world)).toEqual(replay(createScene()));
  });

  it('is refused in a callback', () => {
    const world = createScene();
    O.onEvent(world, () => O.restoreSnapshot(world, pinned(), resources));
    expect(() => O.updateAnimation(world, 1)).toThrow('Restore it after the update.');
  });

  it('with any one value lost or wrong is refused whole, or else gives a world that runs', () => {
    const pathsIn = (value) =>
      Object.entries(value && typeof value === 'object' ? value : {}).flatMap(([key, each]) => [
        [key],
        ...pathsIn(each).map((path) => [key, ...path]),
      ]);
    const original = pinned();
    const world = open(original);
    let before = JSON.stringify(O.saveSnapshot(world));
    const wrong = ['x', -1, 7, [], {}];
    for (const [index, path] of pathsIn(original).entries()) {
      for (const value of [undefined, wrong[index % wrong.length]]) {
        const snapshot = structuredClone(original);
        path.slice(0, -1).reduce((owner, key) => owner[key], snapshot)[path.at(-1)] = value;
        const place = `${path.join('.')} = ${JSON.stringify(value)}`;
        try {
          O.restoreSnapshot(world, snapshot, resources);
        } catch (error) {
          expect(error, place).toBeInstanceOf(O.OssatureError);
          expect(JSON.stringify(O.saveSnapshot(world)), place).toBe(before);
          continue;
        }
        O.updateAnimation(world, 0.5);
        for (const eid of entitiesOf(world).filter((each) => O.getComponents(world).Model.id[each] >= 0)) {
          expect(O.getPosedVertices(world, eid).every(Number.isFinite), place).toBe(true);
        }
        O.restoreSnapshot(world, original, resources);
        before = JSON.stringify(O.saveSnapshot(world));
      }
    }
  });
});
