import { addComponent, addEntity, createWorld, query, removeEntity } from 'bitecs';
import * as wire from 'bitecs/serialization';
import * as ossature from 'ossature';
import { describe, expect, test } from 'vitest';
import { rig, stage } from '../../support/rig.js';
import { placeOf, walker } from '../../support/walker.js';

const { addModel, getComponents, getTrack, play, spawnModel, updateAnimation } = ossature;

const STORES = ['Transform', 'Model', 'Skeleton', 'AnimationTrack', 'RootMotion', 'Appearance'];
const storesOf = (world, names = STORES) => names.map((name) => getComponents(world)[name]);
const copyWorld = (from, to) =>
  wire.createSnapshotDeserializer(to, storesOf(to))(wire.createSnapshotSerializer(from, storesOf(from))());
const copyData = (from, to, entities) =>
  wire.createSoADeserializer(storesOf(to))(wire.createSoASerializer(storesOf(from))(entities));

describe("bitECS's serializers", () => {
  test('a replicated entity keeps its data when it is given its model, and plays', () => {
    const { world: server, eid, step } = stage(walker, { position: [2, 0, 0] });
    play(server, eid, 'Run');
    ossature.setSpeed(server, eid, 0.5);
    ossature.setAppearance(server, eid, { tint: 0xff0000 });
    ossature.enableRootMotion(server, eid, { axes: 'x' });
    step(0);

    const client = createWorld();
    const twin = copyWorld(server, client).get(eid);
    updateAnimation(client, 1);
    expect(() => play(client, twin, 'Climb')).toThrow('has no model');
    addModel(client, twin, walker);
    play(client, twin, 'Climb');
    updateAnimation(client, 1);
    expect(getTrack(client, twin).time).toBe(0.5);
    expect(getComponents(client).Appearance.tint[twin]).toBe(0xff0000);
    expect(placeOf(client, twin)).toEqual([expect.closeTo(3.5), 0, 0, 0]);
  });

  test('copying every store swaps no clips and no models', () => {
    const [server, client] = [createWorld(), createWorld()];
    for (const asset of [rig, walker]) spawnModel(server, asset);
    for (const asset of [rig, rig]) spawnModel(client, asset);
    play(server, 1, 'Up');
    play(server, 2, 'Run');
    play(client, 2, 'Down');
    play(client, 1, 'Slide');
    copyData(server, client, [1, 2]);
    updateAnimation(client, 0.25);
    expect([1, 2].map((eid) => [ossature.getModel(client, eid), getTrack(client, eid).clip])).toEqual([
      [rig, 'Slide'],
      [rig, 'Down'],
    ]);
  });

  test('with capacity reserved, a diff serializer loses no update as the world grows', () => {
    const [server, client] = [createWorld(), createWorld()];
    const [from, to] = [server, client].map((world) => getComponents(world, { capacity: 1000 }).Transform);
    const eid = spawnModel(server, rig, { position: [0, 3, 0] });
    const write = wire.createSoASerializer([from], { diff: true });
    const read = wire.createSoADeserializer([to], { diff: true });
    read(write([eid]));
    expect(to.y[eid]).toBe(3);
    for (let i = 0; i < 999; i++) spawnModel(server, rig);
    from.y[eid] = 0;
    read(write([eid]));
    expect(to.y[eid]).toBe(0);
    expect(() => getComponents(server, { capacity: -1 })).toThrow('capacity must be a whole number');
  });
});

describe('adding a component', () => {
  test.each(['before', 'after'])('RootMotion moves the entity, when added %s a clip starts', (when) => {
    const { world, eid, step, position } = stage(walker);
    if (when === 'after') play(world, eid, 'Walk');
    step(0.25);
    addComponent(world, eid, getComponents(world).RootMotion);
    play(world, eid, 'Walk');
    step(0.5);
    expect(getTrack(world, eid).time).toBe(when === 'after' ? 0.75 : 0.5);
    expect([placeOf(world, eid)[2], position('Hips')[2]]).toEqual([expect.closeTo(0.5), expect.closeTo(0.5)]);
  });

  test("RootMotion's fields count from the next update, and a bone that the model lacks is the default", () => {
    const { world, eid, step } = stage(walker);
    const { RootMotion } = getComponents(world);
    addComponent(world, eid, RootMotion);
    play(world, eid, 'Climb');
    step(0.25);
    RootMotion.axes[eid] = 2;
    RootMotion.bone[eid] = 99;
    step(0.25);
    expect(placeOf(world, eid)).toEqual([0.75, 0.5, 0.25, 0].map((value) => expect.closeTo(value)));
  });

  test('Appearance and AnimationTrack start from their defaults, also on a recycled id', () => {
    const { world, eid } = stage();
    const { Appearance, AnimationTrack } = getComponents(world);
    ossature.setAppearance(world, eid, { tint: 0xff, opacity: 0.5 });
    ossature.pause(world, eid);
    removeEntity(world, eid);
    expect(addEntity(world, Appearance, AnimationTrack)).toBe(eid);
    expect(
      [Appearance.tint, Appearance.opacity, AnimationTrack.speed, AnimationTrack.paused].map((each) => each[eid]),
    ).toEqual([0xffffff, 1, 1, 0]);
  });
});

test("a system of the game's reads each entity's model and tracks from the stores", () => {
  const { world, eid, step } = stage();
  const other = spawnModel(world, walker);
  ossature.setLayer(world, eid, 'top');
  ossature.blend(world, eid, { Slide: 1, Long: 3 }, { speed: 2 });
  play(world, eid, 'Raise', { layer: 'top', fade: 1 });
  step(0.25);

  const { Model, AnimationTrack } = getComponents(world);
  const { tracks } = AnimationTrack;
  const seen = query(world, [Model, AnimationTrack]).map((each) => {
    const rows = [];
    for (let track = tracks.first(each); track >= 0; track = tracks.next(track)) {
      const numbers = [tracks.layer, tracks.time, tracks.speed, tracks.weight].map((column) => column[track]);
      rows.push([tracks.clip(track).name, tracks.layerName(each, track), ...numbers]);
    }
    return [each, Model.assets[Model.id[each]], rows];
  });
  const playing = [
    ['Slide', 'base', 0, 0.5, 2, 1],
    ['Long', 'base', 0, 0.5, 2, 3],
    ['Raise', 'top', 1, 0.25, 1, 0.25],
  ];
  expect(seen).toEqual([
    [eid, rig, playing],
    [other, walker, []],
  ]);
});
