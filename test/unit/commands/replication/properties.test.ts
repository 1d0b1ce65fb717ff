import { addEntity, createWorld, removeEntity } from 'bitecs';
import fc from 'fast-check';
import * as O from 'ossature';
import { describe, expect, it } from 'vitest';
import { actor } from '../../runtime/state-machines/actor.js';
import { anyProgram, definitions, entitiesOf, runCommand } from '../../runtime/state-machines/programs.js';
import { CATALOG, createClient, eventsOf, expectAgreement, near } from './link.js';

const RUNS = { seed: 11, numRuns: +(process.env.RUNS ?? 100) };
/** What code does to a pose is not sent. */
const LOCAL = ['bone', 'pose', 'morph', 'reach', 'aim'];

function createServer(machines) {
  const world = createWorld();
  const eid = O.spawnModel(world, actor);
  O.enableRootMotion(world, eid);
  O.setLayer(world, eid, 'arms', { mask: 'Arm' });
  O.addStateMachine(world, eid, machines[0]);
  O.addStateMachine(world, eid, machines[1], { layer: 'arms' });
  O.setLayer(world, O.spawnModel(world, actor), 'arms');
  return world;
}

/** The sockets among some entities, by their places in that list. */
function socketsOf(world, entities) {
  const saved = O.saveSnapshot(world).entities;
  return entities.map((eid) => {
    const { socket } = saved.find(({ id }) => id === eid);
    if (!entities.includes(socket?.parent)) return undefined;
    const offset = Object.values(socket.offset).flat().map(Number);
    return { ...socket, parent: entities.indexOf(socket.parent), offset, matrix: undefined };
  });
}

function check({ syncs, diff, pieces }) {
  const definition = definitions({ syncs, fades: true });
  // Bit n of a choice leaves out the nth entity.
  const choices = fc.array(fc.oneof(fc.constant(0), fc.constant(0), fc.nat(15)), { minLength: 1, maxLength: 6 });
  const programs = fc
    .tuple(anyProgram, anyProgram)
    .map((both) => both.flat().filter(({ name }) => !LOCAL.includes(name)));
  const property = fc.property(
    fc.tuple(definition, definition),
    programs,
    choices,
    fc.nat(8),
    (pair, program, left, joinsAt) => {
      const machines = pair.map((each) => O.defineStateMachine(each));
      const catalog = { ...CATALOG, machines };
      const server = createServer(machines);
      const serialize = O.createAnimationSerializer(server, { ...catalog, diff });
      const clients = [createClient(catalog)];
      for (let i = 0; i < 3; i++) addEntity(clients[0].world);
      removeEntity(clients[0].world, 2);

      let step = 0;
      for (const command of program) {
        // Synchronised tracks in a fade are added up in pieces, so a client with other steps is near but not exact.
        const isSynchronised = command.name === 'space' || JSON.stringify(command.given ?? 0).includes('"sync":true');
        if (command.name !== 'update') {
          if (syncs || !isSynchronised) runCommand(server, command, machines);
          continue;
        }
        const chosen = entitiesOf(server).filter((_, index) => !((left[step % left.length] >> index) & 1));
        const packet = serialize(chosen);
        for (const client of clients) client.receive(packet);
        if (step++ === joinsAt)
          clients[clients.push(createClient(catalog)) - 1].receive(diff ? serialize.catchUp() : packet);
        for (const { world, ids } of clients) {
          const twins = chosen.map((eid) => ids.get(eid));
          expect([...ids.keys()].sort()).toEqual(chosen.toSorted());
          expect(entitiesOf(world)).toHaveLength(chosen.length);
          expect(socketsOf(world, twins)).toEqual(near(socketsOf(server, chosen)));
        }

        O.updateAnimation(server, command.given);
        for (const client of clients) {
          const events = chosen.map(() => []);
          for (let piece = 0; piece < pieces; piece++) {
            O.updateAnimation(client.world, command.given / pieces);
            chosen.forEach((eid, index) => events[index].push(...eventsOf(client.world, client.ids.get(eid))));
          }
          expect(events).toEqual(chosen.map((eid) => eventsOf(server, eid)));
          expectAgreement(server, client, chosen, 4);
        }
      }
    },
  );
  fc.assert(property, RUNS);
}

describe(
  'a client that is fed only packets agrees with its server, also when it joins late',
  { timeout: 600_000 },
  () => {
    it('with diff', () => check({ syncs: true, diff: true, pieces: 1 }));
    it('with full packets', () => check({ syncs: true, diff: false, pieces: 1 }));
    it('at a third of the step', () => check({ syncs: false, diff: true, pieces: 3 }));
  },
);
