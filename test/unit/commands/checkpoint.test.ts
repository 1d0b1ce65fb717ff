import * as B from 'bitecs';
import * as O from 'ossature';
import { describe, expect, it } from 'vitest';
import { expectNear } from '../../support/arm.js';
import { addLayer, watch } from '../../support/drawn-soldier.js';
import { actor, createActor } from '../runtime/state-machines/actor.js';
import { entitiesOf, observeWorld } from '../runtime/state-machines/programs.js';
import { createScene, replay } from './snapshot/saved-scene.js';

const [HERO, TORCH, GIANT] = [1, 3, 4];

/** With a crowd, a checkpoint copies whole arrays, and without one it picks from them. */
function createCrowdedScene(crowd: number) {
  const world = createScene();
  for (let i = 0; i < crowd; i++) O.play(world, O.spawnModel(world, actor), 'Walk', { time: i / 100 });
  return world;
}

describe.each([0, 70])('a scene with every feature and %i more entities', (crowd) => {
  it('replays bit for bit, again and again, and does not grow', () => {
    const world = createCrowdedScene(crowd);
    const [checkpoint, snapshot] = [O.saveCheckpoint(world), O.saveSnapshot(world)];
    const twin = createCrowdedScene(crowd);
    const expected = JSON.stringify([observeWorld(twin), replay(twin)]);
    const used = Array.from({ length: 5 }, () => {
      expect(JSON.stringify([observeWorld(world), replay(world)])).toBe(expected);
      for (const eid of [HERO, GIANT]) B.removeEntity(world, eid);
      for (let i = 0; i < 300; i++) O.play(world, O.spawnModel(world, actor), 'Wave');
      O.restoreCheckpoint(world, checkpoint);
      expect(O.saveSnapshot(world)).toEqual(snapshot);
      return O.getMemoryUse(world).used;
    });
    expect(used[4]).toBe(used[2]);
  });

  it("leaves alone prefabs, entities without a Transform, and the game's components", () => {
    const world = createCrowdedScene(crowd);
    const { Transform, Appearance } = O.getComponents(world);
    const Health = {};
    const checkpoint = O.saveCheckpoint(world);
    const [prefab, bare] = [B.addPrefab(world), B.addEntity(world, Appearance)];
    B.addComponent(world, prefab, Transform);
    B.addComponent(world, HERO, Health);
    Transform.x[prefab] = Appearance.tint[bare] = 7;
    O.restoreCheckpoint(world, checkpoint);
    expect([Transform.x[prefab], Appearance.tint[bare], B.hasComponent(world, HERO, Health)]).toEqual([7, 7, true]);
  });

  it('keeps what an observer spawns meanwhile', () => {
    const world = createCrowdedScene(crowd);
    B.removeEntity(world, B.addEntity(world));
    const checkpoint = O.saveCheckpoint(world);
    O.spawnModel(world, actor);
    let corpse;
    B.observe(world, B.onRemove(O.getComponents(world).Model), () => {
      corpse = O.spawnModel(world, actor, { position: [9, 0, 0] });
      O.play(world, corpse, 'Jump', { time: 0.25 });
    });
    O.restoreCheckpoint(world, checkpoint);
    expect([O.getComponents(world).Transform.x[corpse], O.getTrack(world, corpse).time]).toEqual([9, 0.25]);
  });
});

describe('entities', () => {
  it('are removed and added where observers see it, with their data in place', () => {
    const world = createScene();
    const { Model } = O.getComponents(world);
    const checkpoint = O.saveCheckpoint(world);
    const extra = O.spawnModel(world, actor);
    B.removeEntity(world, HERO);
    const seen = [];
    B.observe(world, B.onAdd(Model), (eid) => void seen.push(['add', eid, O.getState(world, eid)]));
    B.observe(world, B.onRemove(Model), (eid) => void seen.push(['remove', eid, O.getModel(world, eid).name]));
    for (let i = 0; i < 2; i++) O.restoreCheckpoint(world, checkpoint);
    expect(seen).toEqual([
      ['remove', extra, 'Actor'],
      ['add', HERO, 'Move'],
    ]);
  });

  it("get their ids back, and the ids that come next skip those of the game's own", () => {
    const world = createScene();
    const checkpoint = O.saveCheckpoint(world);
    const [, , own] = [O.spawnModel(world, actor), O.spawnModel(world, actor), B.addEntity(world)];
    O.spawnModel(world, actor);
    B.removeEntity(world, TORCH);
    expect([own, B.addEntity(world)]).toEqual([6, TORCH]);
    O.restoreCheckpoint(world, checkpoint);
    expect(entitiesOf(world)).toEqual([HERO, TORCH, GIANT]);
    expect([0, 1, 2, 3].map(() => B.addEntity(world))).toEqual([2, 5, 7, 8]);
  });

  it('are not removed with a parent that they were given since', () => {
    const world = createScene();
    const Health = {};
    B.addComponent(world, GIANT, Health);
    const checkpoint = O.saveCheckpoint(world);
    O.attach(world, GIANT, O.spawnModel(world, actor), { removeWithParent: true });
    O.restoreCheckpoint(world, checkpoint);
    expect([B.hasComponent(world, GIANT, Health), entitiesOf(world)]).toEqual([true, [HERO, TORCH, GIANT]]);
  });

  it('keep their components in a world with more kinds of them than one mask holds', () => {
    const world = B.createWorld();
    B.registerComponents(
      world,
      Array.from({ length: 27 }, () => ({})),
    );
    const eid = O.spawnModel(world, actor);
    O.setLayer(world, eid, 'arms');
    const [checkpoint, before] = [O.saveCheckpoint(world), observeWorld(world)];
    B.registerComponents(
      world,
      Array.from({ length: 40 }, () => ({})),
    );
    B.removeEntity(world, eid);
    O.restoreCheckpoint(world, checkpoint);
    expect(observeWorld(world)).toEqual(before);
  });
});

it('loads again a model and clips that were freed, and holds no memory itself', () => {
  const world = B.createWorld();
  const asset = createActor('Own', 1);
  const empty = O.getMemoryUse(world).used;
  const eid = O.spawnModel(world, asset);
  const channels = [{ bone: 'Hips', path: 'translation', times: [0, 1], values: [0, 0, 0, 0, 0, 3] }] as const;
  O.enableRootMotion(world, eid, { bone: 'Hips' });
  O.play(world, eid, O.createClip({ name: 'Mine', channels }));
  const checkpoint = O.saveCheckpoint(world);
  const expected = replay(world);

  for (let i = 0; i < 100; i++) {
    O.play(world, eid, O.createClip({ name: `Other ${i}`, channels }));
    O.updateAnimation(world, 0);
  }
  O.restoreCheckpoint(world, checkpoint);
  expect(replay(world)).toEqual(expected);

  B.removeEntity(world, eid);
  O.unloadModel(asset);
  O.updateAnimation(world, 0);
  expect(O.getMemoryUse(world).used).toBe(empty);
  O.restoreCheckpoint(world, checkpoint);
  expect(replay(world)).toEqual(expected);
});

it('does not pass old events to callbacks again', () => {
  const world = createScene();
  const heard = [];
  O.onEvent(world, (event) => heard.push(event));
  O.restoreCheckpoint(world, O.saveCheckpoint(world));
  O.dispatchEvents(world);
  expect([[...O.getEvents(world)].length > 0, heard]).toEqual([true, []]);
});

it('keeps a bone that was written in world space where it is, when its parent is written after the restore', () => {
  const world = B.createWorld();
  const eid = O.spawnModel(world, actor);
  O.setLocalPose(world, eid, 'Hand', { translation: [1, 2, 3], space: 'world' });
  const checkpoint = O.saveCheckpoint(world);
  O.updateAnimation(world, 1);
  O.restoreCheckpoint(world, checkpoint);
  O.setLocalPose(world, eid, 'Arm', { translation: [5, 0, 0], space: 'world' });
  expectNear(O.getBoneMatrix(world, eid, 'Hand').slice(12, 15), [1, 2, 3]);
});

it('tells again whether events were skipped', () => {
  const world = createScene();
  const checkpoints = [0, 1e7].map((dt) => (O.updateAnimation(world, dt), O.saveCheckpoint(world)));
  const skipped = checkpoints.map((each) => (O.restoreCheckpoint(world, each), O.hasSkippedEvents(world)));
  expect(skipped).toEqual([false, true]);
});

it('is followed by a client that is sent only what changed', () => {
  const [server, client] = [B.createWorld(), B.createWorld()];
  const serialize = O.createAnimationSerializer(server, { models: [actor], diff: true });
  const deserialize = O.createAnimationDeserializer(client, { models: [actor] });
  const eid = O.spawnModel(server, actor);
  O.play(server, eid, 'Walk', { time: 0.1 });
  const checkpoint = O.saveCheckpoint(server);
  const ids = deserialize(serialize([eid]));
  for (const world of [server, client]) O.updateAnimation(world, 0.5);
  deserialize(serialize([eid]), ids);
  O.restoreCheckpoint(server, checkpoint);
  deserialize(serialize([eid]), ids);
  expect(O.getTrack(client, ids.get(eid)).time).toBeCloseTo(0.1, 3);
});

describe('a view', () => {
  it.each([
    ['at full quality', 400],
    ['throttled', 55],
    ['in a shared pose', 30],
  ])('draws the restored pose of an entity that is %s', (_, pixels) => {
    // A throttled entity is posed in its turn anyway, so each of several updates is tried.
    for (let updates = 8; updates < 12; updates++) {
      const [live, still] = [watch(), watch()];
      const [eid] = [live, still].map(({ spawn }) => spawn(pixels));
      for (const { world } of [live, still]) addLayer(world, eid, 0.4);
      const start = O.saveCheckpoint(live.world);
      for (const { world } of [live, still]) for (let i = 0; i < updates; i++) O.updateAnimation(world, 1 / 60);
      const checkpoint = O.saveCheckpoint(live.world);

      // The view last drew another pose, just one update before the checkpoint.
      O.restoreCheckpoint(live.world, start);
      O.seek(live.world, eid, 0, { layer: 'arms' });
      live.frame(updates - 1);
      O.restoreCheckpoint(live.world, checkpoint);
      for (const { draw } of [live, still]) draw();
      expectNear(live.drawnBone(eid, 'Arm'), still.drawnBone(eid, 'Arm'));
    }
  });

  it('interpolates across a rollback as if there had been none', () => {
    const [plain, rolled] = [false, true].map((rollsBack) => {
      const { world, spawn, draw, drawnBone } = watch();
      const eid = spawn(400);
      O.play(world, eid, 'Walk');
      O.moveTo(world, eid, { position: [3, 0, -6] }, { duration: 2 });
      const ring = [];
      const step = (tick) => {
        ring[tick] = O.saveCheckpoint(world, ring[tick]);
        if (tick === 5) O.play(world, eid, 'Swing', { fade: 0.35 });
        O.updateAnimation(world, 0.1);
      };
      return Array.from({ length: 14 }, (_, tick) => {
        if (rollsBack && tick >= 3) {
          O.restoreCheckpoint(world, ring[tick - 3]);
          for (let past = tick - 3; past < tick; past++) step(past);
        }
        step(tick);
        O.interpolateAnimation(world, 0.5);
        draw();
        return drawnBone(eid, 'Arm');
      });
    });
    plain.forEach((matrix, tick) => expectNear(rolled[tick], matrix));
  });
});

describe('is refused, with the world left as it was:', () => {
  function expectRefusal(world, checkpoint, message) {
    const before = O.saveSnapshot(world);
    expect(() => O.restoreCheckpoint(world, checkpoint)).toThrow(message);
    expect(O.saveSnapshot(world)).toEqual(before);
  }

  it("another world's checkpoint, and whatever is none", () => {
    const world = createScene();
    expectRefusal(world, O.saveCheckpoint(createScene()), "This checkpoint is another world's.");
    for (const wrong of [undefined, null, O.saveSnapshot(world), { ...O.saveCheckpoint(world) }]) {
      expectRefusal(world, wrong, 'The checkpoint must be a value that saveCheckpoint returned');
    }
    expect(() => O.saveCheckpoint(world, {} as never)).toThrow('The checkpoint to reuse must be');
  });

  it.each([
    ['freeWorld', O.freeWorld],
    ['resetWorld', B.resetWorld],
  ])('a checkpoint from before %s, which can still be reused', (name, end) => {
    const world = createScene();
    const checkpoint = O.saveCheckpoint(world);
    end(world);
    expectRefusal(world, checkpoint, `This checkpoint was saved before ${name}`);
    const eid = O.spawnModel(world, actor);
    expect(O.saveCheckpoint(world, checkpoint)).toBe(checkpoint);
    B.removeEntity(world, eid);
    O.restoreCheckpoint(world, checkpoint);
    expect(O.getModel(world, eid)).toBe(actor);
  });

  it('a checkpoint with an id that has gone to a prefab, or to another world', () => {
    const index = B.createEntityIndex();
    const [world, other] = [B.createWorld(index), B.createWorld(index)];
    const eid = O.spawnModel(world, actor);
    const checkpoint = O.saveCheckpoint(world);
    B.removeEntity(world, eid);
    B.addPrefab(world);
    expectRefusal(world, checkpoint, 'has since gone to a prefab');
    B.removeEntity(world, eid);
    B.addEntity(other);
    expectRefusal(world, checkpoint, 'has since gone to an entity of another world');
  });

  it('a call from an event callback', () => {
    const world = createScene();
    const checkpoint = O.saveCheckpoint(world);
    for (const call of [O.saveCheckpoint, O.restoreCheckpoint]) {
      const stop = O.onEvent(world, () => call(world, checkpoint));
      expect(() => O.updateAnimation(world, 2)).toThrow('cannot be saved or restored from an event callback');
      stop();
    }
  });
});
