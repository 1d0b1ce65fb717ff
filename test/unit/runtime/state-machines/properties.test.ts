import { createWorld } from 'bitecs';
import fc from 'fast-check';
import {
  addStateMachine,
  defineStateMachine,
  enableRootMotion,
  getComponents,
  getState,
  getTracks,
  restoreSnapshot,
  saveSnapshot,
  setLayer,
  spawnModel,
  type StateMachine,
} from 'ossature';
import { describe, expect, it } from 'vitest';
import { actor, stage } from './actor.js';
import {
  anyProgram,
  type Command,
  definitions,
  observeWorld,
  otherWalk,
  parameterCommand,
  runCommand,
  tallActor,
} from './programs.js';

const RUNS = { seed: 4, numRuns: +(process.env.RUNS ?? 100) };

function addActor(world: ReturnType<typeof createWorld>, eid: number, machines: readonly StateMachine[]) {
  enableRootMotion(world, eid);
  setLayer(world, eid, 'arms', { mask: 'Arm' });
  addStateMachine(world, eid, machines[0]);
  addStateMachine(world, eid, machines[1], { layer: 'arms' });
}

// A step of over ten seconds takes whole cycles at once, and may swap the events of one moment on different layers.
describe.each([
  { hundredths: { min: 1, max: 300 }, split: { min: 2, max: 30 }, maxLength: 5, inOrder: (events) => events },
  {
    hundredths: { min: 1100, max: 3000 },
    split: { min: 4, max: 8 },
    maxLength: 2,
    inOrder: (events) => events.toSorted(),
  },
])(
  'one long step of up to $hundredths.max hundredths equals many short ones',
  ({ hundredths, split, maxLength, inOrder }) => {
    const moves = fc.array(
      fc.record({
        commands: fc.array(parameterCommand, { maxLength: 3 }),
        seconds: fc.integer(hundredths).map((n) => n / 100),
        pieces: fc.integer(split),
      }),
      { minLength: 1, maxLength },
    );

    // A fade between synchronised tracks changes their rate, which is added up in pieces and so is not exact.
    it.each([
      { syncs: false, fades: true },
      { syncs: true, fades: false },
    ])('in states, events, tracks and root motion, with %o', (kind) => {
      fc.assert(
        fc.property(fc.tuple(definitions(kind), definitions(kind)), moves, (pair, program) => {
          const machines = pair.map((definition) => defineStateMachine(definition));
          const [long, short] = [stage(), stage()];
          for (const { world, eid } of [long, short]) addActor(world, eid, machines);
          for (const { commands, seconds, pieces } of program) {
            for (const { world } of [long, short]) for (const each of commands) runCommand(world, each, machines);
            const events = Array.from({ length: pieces }, () => short.step(seconds / pieces)).flat();
            expect(inOrder(long.step(seconds))).toEqual(inOrder(events));
            const [a, b] = [long, short].map(({ world, eid }) => ({
              states: [getState(world, eid), getState(world, eid, 'arms')],
              tracks: getTracks(world, eid),
              z: getComponents(world).Transform.z[eid],
            }));
            expect(a.states).toEqual(b.states);
            expect(a.tracks).toEqual(
              b.tracks.map((track) => ({
                ...track,
                time: expect.closeTo(track.time, 5),
                progress: expect.closeTo(track.progress, 5),
                weight: expect.closeTo(track.weight, 5),
              })),
            );
            expect(a.z).toBeCloseTo(b.z, 3);
          }
        }),
        RUNS,
      );
    });
  },
);

describe('restoring a snapshot replays exactly', () => {
  it('in the same world, through JSON, and in a new world', () => {
    const definition = definitions({ syncs: true, fades: true });
    fc.assert(
      fc.property(fc.tuple(definition, definition), anyProgram, anyProgram, (pair, before, after) => {
        const machines = pair.map((each) => defineStateMachine(each));
        const replay = (world: ReturnType<typeof createWorld>, program: Command[]) =>
          JSON.stringify(
            [
              observeWorld(world),
              ...program.map((each) => [
                runCommand(world, each, machines),
                each.name === 'update' && observeWorld(world),
              ]),
            ],
            (_, value) => (Object.is(value, -0) ? '-0' : value),
            1,
          );
        const world = createWorld();
        addActor(world, spawnModel(world, actor), machines);
        setLayer(world, spawnModel(world, actor), 'arms');
        for (const each of before) runCommand(world, each, machines);
        const snapshot = saveSnapshot(world);
        const parsed = JSON.parse(JSON.stringify(snapshot));
        expect(parsed).toStrictEqual(snapshot);
        const expected = replay(world, after);

        restoreSnapshot(world, snapshot);
        expect(saveSnapshot(world)).toMatchObject({ entities: parsed.entities });
        expect(replay(world, after)).toBe(expected);
        for (const target of [world, createWorld()]) {
          restoreSnapshot(target, parsed, { models: [tallActor, actor], clips: [otherWalk], machines });
          expect(replay(target, after)).toBe(expected);
        }
      }),
      RUNS,
    );
  });
});
