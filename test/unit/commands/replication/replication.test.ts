import { addComponent, addEntity, createWorld, entityExists, observe, onAdd, query, removeEntity } from 'bitecs';
import * as wire from 'bitecs/serialization';
import * as O from 'ossature';
import { describe, expect, it } from 'vitest';
import { Jump } from '../../../../components/jumps.js';
import { stateOf } from '../../../../components/state-of.js';
import { actor } from '../../runtime/state-machines/actor.js';
import { entitiesOf, tallActor } from '../../runtime/state-machines/programs.js';
import {
  CATALOG,
  createClient,
  createLink,
  eventsOf,
  expectAgreement,
  gait,
  hasModel,
  near,
  spawnBusyPair,
} from './link.js';

function walking(options) {
  const link = createLink(options);
  const eid = O.spawnModel(link.server, actor);
  O.play(link.server, eid, 'Walk');
  link.step(1 / 7);
  return { ...link, eid, size: link.send([eid]), twin: link.client.ids.get(eid) };
}

const placeOf = (world, eid) => ['x', 'y', 'z'].map((axis) => O.getComponents(world).Transform[axis][eid]);

describe('size', () => {
  it('a walker takes at most 40 bytes with the whole packet, and then none', () => {
    const { server, client, eid, size, send, step } = walking();
    expect(size).toBeLessThanOrEqual(40);
    for (let i = 0; i < 500; i++) {
      step(1 / 60);
      expect(send([eid])).toBe(0);
    }
    expectAgreement(server, client, [eid], 9);
  });

  it.each([1, 4])('fades and timed transitions take none, with a packet in every %i updates', (updates) => {
    const { server, client, send, step } = createLink();
    const pair = spawnBusyPair(server);
    send(pair);
    const states = new Set();
    for (let i = 0; i < 240; i += updates) {
      for (let update = 0; update < updates; update++) step(1 / 60);
      expect(send(pair)).toBe(0);
      states.add(O.getState(client.world, client.ids.get(pair[0])));
    }
    expect([...states]).toEqual(['Jump', 'Wave', 'Move']);
    expectAgreement(server, client, pair);
  });

  it('a change to one of many takes only its own record', () => {
    const { server, send } = createLink();
    const crowd = Array.from({ length: 100 }, () => O.spawnModel(server, actor));
    send(crowd);
    O.play(server, crowd[50], 'Run');
    expect(send([...crowd, ...crowd])).toBeLessThan(20);
  });
});

describe('entities', () => {
  it('one that was made for a packet is removed when it leaves, and made again when it returns', () => {
    const { server, client, eid, twin, send, step } = walking();
    send([]);
    expect([entityExists(client.world, twin), client.ids.size]).toEqual([false, 0]);
    step(0.3);
    send([eid]);
    expectAgreement(server, client, [eid]);
  });

  it("one of the game's own keeps its IK and looks, and on leaving loses only its model", () => {
    const { server, client, send } = createLink();
    const [eid, own] = [O.spawnModel(server, actor), O.spawnModel(client.world, actor, { position: [1, 2, 3] })];
    O.setMorph(client.world, own, 'Fist', 0.5);
    client.ids.set(eid, own);
    O.play(server, eid, 'Run');
    send([eid]);
    O.updateAnimation(client.world, 0);
    expect([O.getTrack(client.world, own).clip, O.getMorph(client.world, own, 'Fist')]).toEqual(['Run', 0.5]);
    send([]);
    expect([hasModel(client.world, own), placeOf(client.world, own), client.ids.get(eid)]).toEqual([
      false,
      [1, 2, 3],
      own,
    ]);
  });

  it.each([true, false])('a reused id starts afresh, even if it plays the same, with diff %s', (diff) => {
    const { server, client, send } = createLink({ diff });
    const eid = O.spawnModel(server, actor);
    send([eid]);
    O.setMorph(client.world, client.ids.get(eid), 'Fist', 1);
    removeEntity(server, eid);
    expect(O.spawnModel(server, actor)).toBe(eid);
    send([eid]);
    O.updateAnimation(client.world, 0);
    expect(O.getMorph(client.world, client.ids.get(eid), 'Fist')).toBe(0);
  });

  it('one that the client has removed does not harm the entity that gets its id', () => {
    const { server, client, eid, twin, send } = walking();
    removeEntity(client.world, twin);
    expect(O.spawnModel(client.world, tallActor)).toBe(twin);
    O.play(server, eid, 'Run');
    send([eid]);
    expectAgreement(server, client, [eid]);
    send([]);
    expect([entitiesOf(client.world), O.getModel(client.world, twin)]).toEqual([[twin], tallActor]);
  });

  it('an observer of Model finds the entity playing', () => {
    const { server, client, send } = createLink();
    const seen = [];
    observe(client.world, onAdd(O.getComponents(client.world).Model), (eid) =>
      seen.push(O.getTrack(client.world, eid).clip),
    );
    O.play(server, O.spawnModel(server, actor), 'Run');
    send([1]);
    expect(seen).toEqual(['Run']);
  });

  it("share an id map with bitECS's serializers", () => {
    const { server, client, serialize } = createLink();
    const Networked = {};
    const [from, to] = [server, client.world].map((world) => [O.getComponents(world, { capacity: 64 }).Transform]);
    const writers = [wire.createObserverSerializer(server, Networked, from), wire.createSoASerializer(from), serialize];
    const readers = [
      wire.createObserverDeserializer(client.world, Networked, to),
      wire.createSoADeserializer(to),
      client.receive,
    ];
    const send = () => writers.forEach((write, i) => readers[i](write([...query(server, [Networked])]), client.ids));
    const spawn = (x) => {
      const eid = addEntity(server);
      addComponent(server, eid, Networked);
      O.addModel(server, eid, actor, { position: [x, 0, 0] });
      O.play(server, eid, 'Walk');
      return eid;
    };
    addEntity(client.world);
    let eid = spawn(1);
    for (const x of [1, 2]) {
      send();
      expectAgreement(server, client, [eid]);
      expect(entitiesOf(client.world).map((each) => placeOf(client.world, each))).toEqual([[x, 0, 0]]);
      removeEntity(server, eid);
      if (x === 1) eid = spawn(2);
    }
    send();
    expect(entitiesOf(client.world)).toEqual([]);
  });
});

describe('sockets', () => {
  it('hold while the parent is sent, and a child that stays is not removed with it', () => {
    const { server, client, send, step } = createLink();
    const [hero, sword] = spawnBusyPair(server);
    O.enableRootMotion(server, hero, { mode: 'in-place' });
    O.setTransform(server, hero, { position: [0, 0, 0] });
    for (const chosen of [[sword, hero], [sword], [sword, hero]]) {
      send(chosen);
      step(0.2);
      expect(entitiesOf(client.world)).toHaveLength(chosen.length);
      const expectPlace = expect(placeOf(client.world, client.ids.get(sword)));
      (chosen.length === 2 ? expectPlace : expectPlace.not).toEqual(near(placeOf(server, sword)));
    }
  });

  it('need no bone or model, and win over one of the client that would close a cycle', () => {
    const { server, client, send, step } = createLink();
    const [raft, flag] = [addEntity(server), addEntity(server)];
    send([raft, flag]);
    O.attach(client.world, client.ids.get(raft), client.ids.get(flag));
    O.attach(server, flag, raft, { position: [0, 2, 0] });
    send([raft, flag]);
    O.setTransform(client.world, client.ids.get(raft), { position: [5, 0, 0] });
    step(0);
    expect(placeOf(client.world, client.ids.get(flag))).toEqual([5, 2, 0]);
  });
});

describe('time', () => {
  it('a late joiner lands on the phase of the moment, long after the last packet', () => {
    const { server, serialize, eid, step } = walking();
    step(100.25);
    const late = createClient();
    late.receive(serialize.catchUp());
    expect(O.getTrack(late.world, late.ids.get(eid)).time).toBeCloseTo(0.25 + 1 / 7, 9);
    O.addStateMachine(server, eid, gait);
    late.receive(serialize([eid]));
    expectAgreement(server, late, [eid]);
  });

  it('a rollback of the server brings back what was removed, with its sockets', () => {
    const { server, client, send, step } = createLink();
    const pair = spawnBusyPair(server);
    O.enableRootMotion(server, pair[0], { mode: 'in-place' });
    O.setTransform(server, pair[0], { position: [0, 0, 0] });
    const checkpoint = O.saveCheckpoint(server);
    send(pair);
    step(0.3);
    removeEntity(server, pair[0]);
    send([O.spawnModel(server, tallActor)]);
    O.restoreCheckpoint(server, checkpoint);
    send(pair);
    step(0.2);
    expectAgreement(server, client, pair);
    expect(placeOf(client.world, client.ids.get(pair[1]))).toEqual(near(placeOf(server, pair[1])));
  });

  it('a restored snapshot and a direct write are sent like any change', () => {
    const { server, client, eid, send, step } = walking();
    const snapshot = O.saveSnapshot(server);
    step(0.3);
    O.restoreSnapshot(server, snapshot);
    send([eid]);
    O.getComponents(server).AnimationTrack.speed[eid] = -2;
    send([eid]);
    step(0.2);
    expectAgreement(server, client, [eid]);
  });

  it('tracks that play on keep their places in the table, so that they are interpolated', () => {
    const { server, client, send } = createLink();
    const pair = spawnBusyPair(server);
    const { tracks } = O.getComponents(client.world).AnimationTrack;
    const rowsFrom = (row) => (row < 0 ? [] : [row, ...rowsFrom(tracks.next(row))]);
    send(pair);
    const before = rowsFrom(tracks.first(client.ids.get(pair[0])));
    O.setSpeed(server, pair[0], 2);
    send(pair);
    expect(before.length).toBeGreaterThan(2);
    expect(rowsFrom(tracks.first(client.ids.get(pair[0])))).toEqual(before);
  });

  it.each([
    ['a seek', true, (world, eid) => O.seek(world, eid, 0.6)],
    ['a change of speed', false, (world, eid) => O.setSpeed(world, eid, 2)],
    ['a fade', false, (world, eid) => O.play(world, eid, 'Run', { fade: 0.3 })],
  ])('whether %s that comes a little late is drawn as a jump: %s', (_, jumps, change) => {
    const { server, client, eid, twin, send } = walking();
    O.updateAnimation(client.world, 0.03);
    stateOf(client.world).jumps[twin] = 0;
    change(server, eid);
    expect(send([eid])).toBeGreaterThan(0);
    expect(stateOf(client.world).jumps[twin]).toBe(jumps ? Jump.pose : 0);
  });
});

describe('events between a command and its packet', () => {
  it.each([
    ['a new clip', (world, eid) => O.play(world, eid, 'Run', { loop: 'once', speed: 2, fade: 0.5 })],
    ['a higher speed', (world, eid) => O.setSpeed(world, eid, 4)],
    ['a seek', (world, eid) => O.seek(world, eid, 0.6, { markers: true })],
  ])('come once, in the next update, after %s', (_, change) => {
    const { server, client, serialize, eid, twin, send, step } = walking();
    const [ours, theirs] = [[], []];
    for (let update = 0; update < 30; update++) {
      if (update === 0) change(server, eid);
      step(0.1);
      ours.push(...eventsOf(server, eid));
      theirs.push(...eventsOf(client.world, twin));
      if (update === 0) serialize.catchUp();
      if (update === 2) expect([ours.length > 0, theirs]).toEqual([true, []]);
      // Each of these sends the entity again.
      if (update % 6 === 5) O.setLayer(server, eid, `layer ${update}`);
      if (update % 3 === 2) send([eid]);
    }
    expect(theirs).toEqual(ours);
  });

  it('are given up when there are too many to tell', () => {
    const { server, client, eid, twin, send, step } = walking();
    O.play(server, eid, 'Run');
    step(5000.1);
    send([eid]);
    step(0.01);
    expect(eventsOf(client.world, twin)).toEqual([]);
    expectAgreement(server, client, [eid]);
  });
});

describe('the serializer', () => {
  it('names what it cannot send, and goes on from its last packet', () => {
    const { server, client, serialize, eid, send } = walking();
    const other = O.spawnModel(server, O.createBox());
    O.play(server, eid, 'Run');
    expect(() => serialize([eid, other])).toThrow(/Entity 2 cannot be sent: .* not among the serializer's "models"/);
    expect(() => serialize([eid, 9])).toThrow('Entity 9 does not exist');
    O.addModel(server, other, actor);
    O.play(
      server,
      other,
      O.createClip({
        name: 'Nod',
        channels: actor.clips[0].channels.map((c) => ({
          bone: c.target,
          path: c.path,
          times: c.times,
          values: c.values,
        })),
      }),
    );
    expect(() => serialize([eid, other])).toThrow(/"Nod", which is not among the serializer's "clips"/);
    O.addStateMachine(server, other, O.defineStateMachine({ states: { A: { clip: 'Idle' } } }));
    expect(() => serialize([eid, other])).toThrow('"machines"');
    send([eid]);
    expectAgreement(server, client, [eid]);
  });

  it('checks its arguments', () => {
    const world = createWorld();
    expect(() => O.createAnimationSerializer(world)).toThrow('models must be a list of models');
    expect(() => O.createAnimationSerializer(world, { ...CATALOG, dif: true })).toThrow('Did you mean "diff"');
    expect(() => O.createAnimationSerializer(world, CATALOG)(3)).toThrow('must be an array of ids');
    expect(() => O.createAnimationSerializer(world, CATALOG).catchUp()).toThrow('with "diff"');
    expect(() => O.createAnimationDeserializer(world, CATALOG)(new Blob())).toThrow('binaryType');
    expect(() => O.createAnimationDeserializer(world, CATALOG)(new ArrayBuffer(0), {})).toThrow('idMap must be a Map');
  });
});
