import { createWorld, type World } from 'bitecs';
import * as O from 'ossature';
import { median } from './measure.js';
import { spawnCrowd } from './ossature-crowd.js';
import { DT, phaseOf } from './scenario.js';
import type { Subject } from './subject.js';
import { figure, printTable } from './table.js';

const COUNT = 1000;
const WARM_UP_STEPS = 120;
const STEPS = 240;

interface Case {
  readonly name: string;
  readonly diff: boolean;
  /** Before the first packet. */
  readonly start?: (world: World, eid: number) => void;
  /** Before each later one. */
  readonly change?: (world: World, eid: number, step: number) => void;
}

function timed<T>(times: number[], run: () => T): T {
  const start = performance.now();
  const result = run();
  times.push(performance.now() - start);
  return result;
}

function measure({ asset, clips }: Subject, machine: O.StateMachine, { name, diff, start, change }: Case): string[] {
  const [server, client] = [createWorld(), createWorld()];
  const entities = spawnCrowd(server, asset, { count: COUNT, clips: clips.slice(0, 1) });
  for (const eid of entities) start?.(server, eid);
  O.updateAnimation(server, DT);
  const catalog = { models: [asset], machines: [machine] };
  const serialize = O.createAnimationSerializer(server, { ...catalog, diff });
  const deserialize = O.createAnimationDeserializer(client, catalog);
  const first = serialize(entities);
  deserialize(first);

  const [writes, reads, updates]: number[][] = [[], [], []];
  let bytes = 0;
  for (let step = -WARM_UP_STEPS; step < STEPS; step++) {
    timed(updates, () => O.updateAnimation(server, DT));
    O.updateAnimation(client, DT);
    for (const eid of entities) change?.(server, eid, step + WARM_UP_STEPS);
    const packet = timed(writes, () => serialize(entities));
    timed(reads, () => deserialize(packet));
    if (step >= 0) bytes += packet.byteLength;
  }
  return [
    name,
    figure(JSON.stringify(O.saveSnapshot(server)).length / COUNT, ' B'),
    figure(first.byteLength / COUNT, ' B'),
    figure(bytes / STEPS / COUNT, ' B'),
    ...[writes, reads, updates].map((times) => `${median(times.slice(WARM_UP_STEPS)).toFixed(2)} ms`),
  ];
}

export async function benchReplication(subject: Subject): Promise<void> {
  const [a, b = a] = subject.clips.map(({ name }) => name);
  const machine = O.defineStateMachine({
    parameters: { pace: 1 },
    states: { A: { clip: a, speed: 'pace' }, B: { clip: b, speed: 'pace' } },
    transitions: [
      { from: 'A', to: 'B', exitTime: 1, fade: 0.2 },
      { from: 'B', to: 'A', after: 0.7, fade: 0.2 },
    ],
  });
  const start = (world: World, eid: number): void => O.addStateMachine(world, eid, machine);
  const cases: Case[] = [
    { name: 'one loop', diff: true },
    { name: 'a machine with timed fades', diff: true, start },
    {
      name: 'a new fade each second',
      diff: true,
      change(world, eid, step) {
        if ((step + eid) % 60 === 0) O.play(world, eid, (step + eid) % 120 ? a : b, { fade: 0.2 });
      },
    },
    {
      name: 'a parameter set in each step',
      diff: true,
      start,
      change: (world, eid, step) => O.setParameter(world, eid, 'pace', 0.5 + phaseOf(eid, step)),
    },
    { name: 'one loop, without diff', diff: false },
  ];
  printTable(`Replicating ${figure(COUNT)} entities at 60 Hz: bytes an entity, and time for all`, [
    ['they play', 'snapshot', 'first packet', 'later packets', 'write', 'apply', 'one update'],
    ...cases.map((each) => measure(subject, machine, each)),
  ]);
}
