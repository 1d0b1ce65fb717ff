import * as ecs from 'bitecs';
import * as ossature from 'ossature';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { stateOf } from '../../../components/state-of.js';
import { rig, slide, stage, turnY } from '../../support/rig.js';
import { walker } from '../../support/walker.js';

const { addComponent, addEntity, createWorld, query, removeComponent, removeEntity } = ecs;
const { addModel, blend, getBoneMatrix, getComponents, getMemoryUse, getPosedVertices, getTracks } = ossature;
const { play, setLayer, spawnModel, updateAnimation } = ossature;

afterEach(() => vi.restoreAllMocks());

function useEverything(world, eid) {
  blend(world, eid, { Up: 1, Slide: 2 }, { fade: 1, sync: true });
  setLayer(world, eid, 'top', { mask: 'Arm' });
  play(world, eid, 'Raise', { layer: 'top' });
  ossature.enableRootMotion(world, eid);
  ossature.setBone(world, eid, 'Hand', { scale: [2, 2, 2] });
  ossature.setPartVisible(world, eid, 'Leg', false);
  ossature.setAppearance(world, eid, { tint: 0xff0000, visible: false });
  ossature.setSpeed(world, eid, 3);
}

describe('components', () => {
  test('the stores work in a query, grow by themselves, and are written directly', () => {
    const world = createWorld();
    const { Transform, Model, Skeleton, AnimationTrack } = getComponents(world);
    const entities = Array.from({ length: 3000 }, (_, i) => spawnModel(world, rig, { position: [i, 0, 0] }));
    expect([...query(world, [Transform, Model, Skeleton, AnimationTrack])]).toEqual(entities);
    for (const eid of entities) Transform.y[eid] = 5;
    updateAnimation(world, 0);
    expect([0, 2999].map((i) => [...getBoneMatrix(world, entities[i], 'Arm').slice(12, 15)])).toEqual([
      [0, 6, 0],
      [2999, 6, 0],
    ]);
  });

  test('a Transform that the game adds is reset, and kept by addModel', () => {
    const world = createWorld();
    const { Transform } = getComponents(world);
    const eid = Array.from({ length: 1000 }, () => addEntity(world)).at(-1);
    addComponent(world, eid, Transform);
    Transform.x[eid] = 4;
    addModel(world, eid, rig);
    expect([...getBoneMatrix(world, eid, 'Root')]).toEqual([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 4, 0, 0, 1]);
  });

  test("the game's own observer finds a whole entity", () => {
    const world = createWorld();
    ecs.observe(world, ecs.onAdd(getComponents(world).Model), (eid) => play(world, eid, 'Up'));
    expect(getTracks(world, spawnModel(world, rig))).toHaveLength(1);
  });

  test('addModel replaces a model with all that belonged to it', () => {
    const { world, eid, step } = stage();
    useEverything(world, eid);
    step(0.1);
    addModel(world, eid, walker);
    step(0.1);
    const { Layers, BoneControl, RootMotion } = getComponents(world);
    expect(query(world, [ecs.Or(Layers, BoneControl, RootMotion)])).toHaveLength(0);
    expect([ossature.getModel(world, eid), getTracks(world, eid)]).toEqual([walker, []]);
  });

  test('removing AnimationTrack stops the tracks, and removing Model frees the model', () => {
    const { world, eid } = stage();
    const { AnimationTrack, Model } = getComponents(world);
    play(world, eid, 'Up');
    removeComponent(world, eid, AnimationTrack);
    expect(getTracks(world, eid)).toEqual([]);
    play(world, eid, 'Up');
    expect(query(world, [AnimationTrack])).toHaveLength(1);
    removeComponent(world, eid, Model);
    expect(() => play(world, eid, 'Up')).toThrow('has no model');
    expect(stateOf(world).tracks.count).toBe(0);
  });
});

describe('worlds and ids', () => {
  test('a recycled id starts clean', () => {
    const { world, eid, step } = stage(rig, { position: [1, 2, 3], rotation: turnY(20), scale: 4 });
    useEverything(world, eid);
    step(0.3);
    ossature.pause(world, eid);
    removeEntity(world, eid);
    expect(spawnModel(world, rig)).toBe(eid);

    const [recycled, fresh] = [world, stage().world].map((each) => {
      play(each, eid, 'Slide');
      updateAnimation(each, 0.5);
      const { Appearance, Model } = getComponents(each);
      return [
        getTracks(each, eid),
        getPosedVertices(each, eid),
        Appearance.tint[eid],
        Appearance.visible[eid],
        Model.parts[eid],
      ];
    });
    expect(recycled).toEqual(fresh);
  });

  test('two worlds share nothing', () => {
    const [a, b] = [stage(), stage()];
    play(a.world, a.eid, 'Marked');
    play(b.world, b.eid, 'Long');
    a.step(0.25);
    expect(b.step(0.75)).toEqual([]);
    expect([a.eid, a.x(), b.x()]).toEqual([b.eid, expect.closeTo(0.25), expect.closeTo(0.75)]);
    expect([...ossature.getEvents(a.world)]).toHaveLength(1);
  });

  test('a world that was reset starts anew', () => {
    const { world, eid } = stage();
    play(world, eid, 'Marked');
    ecs.resetWorld(world);
    const next = spawnModel(world, walker);
    updateAnimation(world, 1);
    expect([next, getTracks(world, next), [...ossature.getEvents(world)]]).toEqual([eid, [], []]);
  });

  test('versioned ids and prefabs are refused', () => {
    const versioned = createWorld(ecs.createEntityIndex(ecs.withVersioning(8)));
    expect(() => spawnModel(versioned, rig)).toThrow('withVersioning');
    const world = createWorld();
    expect(() => addModel(world, ecs.addPrefab(world), rig)).toThrow('is a prefab');
  });
});

describe('memory', () => {
  test('spawning and removing leaves it flat', () => {
    const world = createWorld();
    const round = () => {
      const entities = Array.from({ length: 200 }, () => spawnModel(world, rig));
      for (const eid of entities) useEverything(world, eid);
      updateAnimation(world, 0.1);
      for (const eid of entities) removeEntity(world, eid);
      const { tracks, features, records } = stateOf(world);
      expect([tracks.count, ...records.map(({ members }) => members.length)].every((count) => count === 0)).toBe(true);
      return [getMemoryUse(world), tracks.next.length, features.length];
    };
    const first = round();
    for (let i = 0; i < 20; i++) expect(round()).toEqual(first);
  });

  test('a clip costs nothing until it is played, and constant channels nothing per key', () => {
    const { world, eid } = stage();
    const times = Array.from({ length: 1000 }, (_, key) => key / 30);
    const zigzag = slide(
      'Leg',
      times,
      times.map((_, key) => key % 2),
    );
    const still = ['Root', 'Arm', 'Hand'].map((bone) =>
      slide(
        bone,
        times,
        times.map(() => 2),
      ),
    );
    const costOf = (channels) => {
      const before = getMemoryUse(world).used;
      play(world, eid, ossature.createClip({ name: 'Test', channels }));
      return getMemoryUse(world).used - before;
    };
    expect(stateOf(world).library.clips.map(({ clip }) => clip.name)).toEqual(['']);
    expect(costOf([zigzag, ...still]) - costOf([zigzag])).toBeLessThanOrEqual(64);
  });

  test('clips made at run time are dropped once nothing plays them', () => {
    const { world, eid, step } = stage();
    const used = Array.from({ length: 400 }, (_, i) => {
      play(world, eid, ossature.createClip({ name: 'Own', channels: [slide('Leg', [0], [i])] }));
      step(0.1);
      return getMemoryUse(world).used;
    });
    expect(Math.max(...used.slice(200))).toBeLessThanOrEqual(Math.max(...used.slice(0, 200)));
  });

  test('unloading a model frees its memory once no entity has it, and it can be spawned again', () => {
    const world = createWorld();
    const empty = getMemoryUse(world).used;
    const eid = spawnModel(world, rig);
    useEverything(world, eid);
    ossature.unloadModel(rig);
    updateAnimation(world, 0.1);
    expect(getMemoryUse(world).used).toBeGreaterThan(empty);
    removeEntity(world, eid);
    updateAnimation(world, 0.1);
    expect(getMemoryUse(world).used).toBe(empty);
    expect(getPosedVertices(world, spawnModel(world, rig))).toHaveLength(36);
  });

  test('running out of it is a clear error that leaves the world usable', () => {
    const { world, eid, step, x } = stage();
    play(world, eid, 'Slide');
    step(0.25);
    vi.spyOn(WebAssembly.Memory.prototype, 'grow').mockImplementation(() => {
      throw new RangeError('Maximum memory size exceeded');
    });
    const crowd = Array.from({ length: 2000 }, () => spawnModel(world, rig));
    expect(() => step(0.25)).toThrow(/Out of WebAssembly memory.*Remove entities/);
    for (const each of crowd.slice(10)) removeEntity(world, each);
    step(0.25);
    expect(x()).toBeCloseTo(0.75);
    expect(crowd.slice(0, 10).every((each) => getComponents(world).Skeleton.stale[each] === 0)).toBe(true);
  });
});
