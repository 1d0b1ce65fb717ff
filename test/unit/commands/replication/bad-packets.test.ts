import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import * as O from 'ossature';
import { describe, expect, it } from 'vitest';
import { actor, createActor } from '../../runtime/state-machines/actor.js';
import { attempt, entitiesOf, tallActor } from '../../runtime/state-machines/programs.js';
import { CATALOG, createClient, createLink, expectAgreement, hasModel, spawnBusyPair } from './link.js';

const RUNS = { seed: 11, numRuns: +(process.env.FUZZ_RUNS ?? 600) };
const STREAM_END = 6;
const FINGERPRINT_BYTES = 9;

/** A full packet, and two that build on it. */
function record() {
  const { server, serialize } = createLink();
  const pair = spawnBusyPair(server);
  const extra = O.spawnModel(server, actor);
  const packets = [serialize([...pair, extra])];
  O.setParameter(server, pair[0], 'pace', Math.SQRT2);
  O.attach(server, pair[1], pair[0], 'Arm', { rotation: [1, 2, 3, 4] });
  O.setLayer(server, pair[1], 'top');
  packets.push(serialize(pair));
  O.play(server, pair[1], 'Run', { fade: 0.5 });
  packets.push(serialize(pair));
  return { server, serialize, pair, packets: packets.map((packet) => new Uint8Array(packet)) };
}

function seal(body) {
  const packet = Uint8Array.of(...body, 0, 0, 0, 0);
  new DataView(packet.buffer).setUint32(body.length, crc32(Uint8Array.from(body)), true);
  return packet;
}

const contentsOf = ({ world, ids }) => JSON.stringify([O.saveSnapshot(world), [...ids]]);

function expectRefusal(client, packet, message) {
  const before = contentsOf(client);
  expect(attempt(() => client.receive(packet))).toMatch(message);
  expect(contentsOf(client)).toBe(before);
}

describe('a packet is refused whole', () => {
  const { server, serialize, pair, packets } = record();

  it('when it is cut short anywhere, or any bit is flipped', () => {
    const client = createClient();
    for (const packet of packets) {
      for (let at = 0; at < packet.length; at++) {
        if (at > 0) expectRefusal(client, packet.subarray(0, at), /cut short/);
        for (let bit = 0; bit < 8; bit++)
          expectRefusal(client, packet.with(at, packet[at] ^ (1 << bit)), /damaged|version/);
      }
      client.receive(packet);
    }
    expectAgreement(server, client, pair);
  });

  it('when it is out of order, until the client has caught up', () => {
    const client = createClient();
    expectRefusal(client, packets[1], /Packet 2 is out of order: it builds on packet 1/);
    client.receive(packets[0]);
    expectRefusal(client, packets[0], /packet 1 has been applied already/);
    expectRefusal(client, packets[2], /builds on packet 2.*catchUp/);
    client.receive(serialize.catchUp());
    expectRefusal(client, packets[1], /packet 3 has been applied already/);
    expectAgreement(server, client, pair);
    expect(entitiesOf(client.world)).toHaveLength(2);
  });

  it('when it is foreign', () => {
    const client = createClient();
    client.receive(packets[0]);
    const body = packets[1].slice(0, -4);
    expectRefusal(client, seal(body.with(2, 2)), /version must be 1, but is 2/);
    expectRefusal(client, seal(body.with(3, body[3] ^ 1)), /from another serializer/);
    expectRefusal(client, new TextEncoder().encode('{"hello":1}'), /not from createAnimationSerializer/);
    const machine = O.defineStateMachine({ states: { Move: { clip: 'Walk' } } });
    for (const other of [
      { models: [tallActor, actor] },
      { models: [actor, createActor('Actor', 0.9)] },
      { clips: [actor.clips[1]] },
      { machines: [machine] },
    ]) {
      expectRefusal(createClient({ ...CATALOG, ...other }), packets[0], `written with other ${Object.keys(other)}`);
    }
  });

  it.each([
    [[7, 2, 0], /entity 7: it was not sent before/],
    [[7, 1, 0, 0, 7, 1, 0, 0], /comes twice/],
    [[7, 1, 0, 3], /its model must be below 3, but is 3/],
    [[7, 1, 0, 1, 0], /tracks are missing/],
    [[1, 0], /entity 2: its parent, entity 1, was not sent/],
    [[1, 4, 3, 0, 1, 0], /hangs from itself/],
    [[3, 4, 2, 0, 9, 0], /has no bone 8/],
    [[3, 2, 4, 1, 4, 2], /weight cannot be Infinity/],
  ])('when it is intact but holds %j', (records, message) => {
    const client = createClient();
    client.receive(packets[0]);
    expectRefusal(client, seal([...packets[1].subarray(0, STREAM_END + 1), ...records]), message);
  });

  it(
    'or else leaves a world that runs and can be sent on, whatever it holds under a valid checksum',
    { timeout: 600_000 },
    () => {
      const byte = fc.oneof(fc.nat(255), fc.nat(8), fc.constantFrom(127, 128, 255));
      const edit = fc.tuple(
        fc.nat(),
        fc.constantFrom([1, 1], [1, 1], [1, 1], [0, 1], [1, 0], [3, 3]),
        fc.array(byte, { minLength: 3, maxLength: 3 }),
      );
      const outcomes = { refused: 0, applied: 0 };
      const property = fc.property(fc.nat(2), fc.array(edit, { minLength: 1, maxLength: 3 }), (which, edits) => {
        const client = createClient();
        for (const packet of packets.slice(0, which)) client.receive(packet);
        const body = [...packets[which].subarray(0, -4)];
        for (const [at, [removed, added], bytes] of edits) {
          body.splice(STREAM_END + (at % (body.length - STREAM_END)), removed, ...bytes.slice(0, added));
        }
        const before = contentsOf(client);
        if (typeof attempt(() => client.receive(seal(body))) === 'string') {
          outcomes.refused++;
          expect(contentsOf(client)).toBe(before);
          client.receive(packets[which]);
          return;
        }
        outcomes.applied++;
        const { world } = client;
        for (const dt of [0, 1 / 60, 3]) O.updateAnimation(world, dt);
        for (const eid of entitiesOf(world)) if (hasModel(world, eid)) O.getPosedVertices(world, eid);
        createClient().receive(O.createAnimationSerializer(world, CATALOG)(entitiesOf(world)));
      });
      fc.assert(property, RUNS);
      expect(Math.min(outcomes.refused, outcomes.applied)).toBeGreaterThan(RUNS.numRuns / 50);
    },
  );
});

it('the records of version 1 are written byte for byte as they were', () => {
  const hex = record().packets.map((packet, index) => {
    const start = STREAM_END + 1 + (index === 0 ? FINGERPRINT_BYTES : 0);
    return Buffer.from(packet.subarray(start, -4)).toString('hex');
  });
  expect(hex).toMatchInlineSnapshot(`
    [
      "0103000107010d010461726d7301020504f8030001000002070010011f9306010000803d00020000000000d83f0300323333333333a33f049f0103010000803de6090500323333333333a33f0505df0e23010000403e010000803d0500020000000000ee3f05ec07fe0100feffffffff7f0f40005d830800020000000000ee3f0300020000000000ee3f0500010000000000903fec0700fcfffffffffffe3f0acc01010000803d03030303020f00020006bc1701a201ec0701000000bf090200049a1c009a9999999999b9bf07070707010106030300010000",
      "010210011f9306010000803d00020000000000d83f0300323333333333a33f049f0103010000803de6090500323333333333a33f0505df0e23010000403e010000803d0500020000000000ee3f05ec07fe0100feffffffff7f0f40005d830800020000000000ee3f0300020000000000ee3f0500010000000000903fec0700fcfffffffffffe3f0bcc01010000803d0300cd3b7f669ea0f63f030302070002020103746f700001050006bc1701a201ec0701000000bf09050503020002e0030098b0a046975ec73f0098b0a046975ed73f007284f874f186e13f0098b0a046975ee73f0300",
      "02020abc1701bb019304ec0703ec0701000000bf09031d93010305ec07050503",
    ]
  `);
});
