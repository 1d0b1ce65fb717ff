// A server and its clients, and what must be the same on both.
import { createWorld, hasComponent } from 'bitecs';
import * as O from 'ossature';
import { expect } from 'vitest';
import { actor } from '../../runtime/state-machines/actor.js';
import { attempt, otherWalk, tallActor } from '../../runtime/state-machines/programs.js';

export const gait = O.defineStateMachine({
  parameters: { pace: 0, armed: false, jump: 'trigger' },
  states: {
    Move: { blend: { Idle: 0, Walk: 1, Run: 2 }, by: 'pace' },
    Jump: { clip: 'Jump', loop: 'once' },
    Wave: { clip: 'Wave' },
  },
  transitions: [
    { from: 'Move', to: 'Jump', when: { jump: true }, fade: 0.1, interruptible: false },
    { from: 'Jump', to: 'Wave', exitTime: 1, fade: 0.2 },
    { from: 'Wave', to: 'Move', after: 1, fade: 0.3 },
  ],
});

export const CATALOG = { models: [actor, tallActor], clips: [otherWalk], machines: [gait] };

export function createClient(catalog = CATALOG) {
  const world = createWorld();
  const ids = new Map<number, number>();
  const deserialize = O.createAnimationDeserializer(world, catalog);
  return { world, ids, receive: (packet) => deserialize(packet, ids) };
}

export function createLink({ diff = true, catalog = CATALOG } = {}) {
  const server = createWorld();
  const serialize = O.createAnimationSerializer(server, { ...catalog, diff });
  const client = createClient(catalog);
  return {
    server,
    serialize,
    client,
    /** Returns the packet's size. */
    send(entities) {
      const packet = serialize(entities);
      client.receive(packet);
      return packet.byteLength;
    },
    step: (dt) => [server, client.world].forEach((world) => O.updateAnimation(world, dt)),
  };
}

/** An entity with every section of a packet, and a second that hangs from it. */
export function spawnBusyPair(world) {
  const [hero, sword] = [O.spawnModel(world, actor), O.spawnModel(world, tallActor)];
  O.enableRootMotion(world, hero, { bone: 'Hips' });
  O.setLayer(world, hero, 'arms', { mask: { Arm: 1, Hand: 0.25 }, weight: 0.5, fade: 2, additive: true });
  O.addStateMachine(world, hero, gait, { clips: { Walk: otherWalk } });
  O.play(world, hero, 'Wave', { layer: 'arms', loop: 'pingpong', range: [0.125, 0.5], duration: 4, fade: 1 });
  O.setTrigger(world, hero, 'jump');
  O.play(world, sword, 'Idle', { loop: 3, speed: -0.5 });
  O.setSpeed(world, sword, 1.5);
  O.attach(world, sword, hero, 'Hand', { position: [0, -0.1, 2], scale: 2, removeWithParent: true });
  O.updateAnimation(world, 1 / 16);
  O.seek(world, sword, 0.5, { markers: true });
  return [hero, sword];
}

export const hasModel = (world, eid) => hasComponent(world, eid, O.getComponents(world).Model);

export function eventsOf(world, eid) {
  return [...O.getEvents(world)].filter(({ entity }) => entity === eid).map((event) => ({ ...event, entity: 0 }));
}

export function playbackOf(world, eid) {
  if (!hasModel(world, eid)) return undefined;
  const refusal = (run) => `${attempt(run)}`.replace(/^Entity \d+/, '');
  return {
    model: CATALOG.models.indexOf(O.getModel(world, eid)),
    tracks: O.getTracks(world, eid),
    pose: ['Hips', 'Arm', 'Hand'].map((bone) => Object.values(O.getLocalPose(world, eid, bone)).map((v) => [...v])),
    states: ['base', 'arms'].map((layer) => refusal(() => O.getState(world, eid, layer))),
    parameters: ['x', 'y', 'on', 'go', 'pace'].map((name) => refusal(() => O.getParameter(world, eid, name))),
  };
}

/** Matches a value whose numbers are the same to so many digits. */
export function near(value, digits = 5) {
  if (typeof value === 'number') return Number.isFinite(value) ? expect.closeTo(value, digits) : value;
  if (Array.isArray(value)) return value.map((item) => near(item, digits));
  if (!value || typeof value !== 'object') return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, near(item, digits)]));
}

export function expectAgreement(server, client, entities, digits = 5) {
  const twins = entities.map((eid) => playbackOf(client.world, client.ids.get(eid)));
  expect(twins).toEqual(
    near(
      entities.map((eid) => playbackOf(server, eid)),
      digits,
    ),
  );
}
