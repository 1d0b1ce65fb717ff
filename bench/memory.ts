import { createWorld, query, removeEntity } from 'bitecs';
import { getComponents, getMemoryUse, updateAnimation } from 'ossature';
import { settledMemory } from './heap.js';
import { median, WARM_UP_MILLISECONDS } from './measure.js';
import { spawnCrowd } from './ossature-crowd.js';
import { DT, type Frame } from './scenario.js';
import { plainFrame } from './speed.js';
import type { Subject } from './subject.js';
import { figure, printTable } from './table.js';
import { spawnThreeCrowd } from './three-crowd.js';

const COUNT = 1000;
const ROUNDS = 9;
const CHURNED = 1_000_000;

interface SpawnCost {
  /** Microseconds to spawn an entity and start its clips, in the first crowd, when the code is not yet compiled. */
  readonly first: number;
  /** The same after the warm-up that every timing gets, while the first crowd runs on. */
  readonly later: number;
  /** Once it has been posed. */
  readonly kilobytes: number;
}

async function measureSpawn(spawn: () => Frame): Promise<SpawnCost> {
  const times: number[] = [];
  const sizes: number[] = [];
  let running: Frame | undefined;
  const measureOnce = async (): Promise<void> => {
    const before = await settledMemory();
    const start = performance.now();
    const frame = spawn();
    times.push(((performance.now() - start) * 1000) / COUNT);
    frame();
    sizes.push(((await settledMemory()) - before) / COUNT);
    // This also keeps both crowds alive until here.
    for (const each of [frame, (running ??= frame)]) each();
  };
  await measureOnce();
  for (const start = performance.now(); performance.now() - start < WARM_UP_MILLISECONDS;) spawn();
  for (let round = 0; round < ROUNDS; round++) await measureOnce();
  return { first: times[0], later: median(times.slice(1)), kilobytes: median(sizes) / 1000 };
}

async function benchSpawn(subject: Subject): Promise<void> {
  const scenario = { count: COUNT, clips: subject.clips };
  const ours = await measureSpawn(() => plainFrame(subject, scenario));
  const theirs = await measureSpawn(() => spawnThreeCrowd(subject.gltf, scenario));
  const row = (name: string, cost: keyof SpawnCost, unit: string): string[] => [
    name,
    figure(ours[cost], unit),
    figure(theirs[cost], unit),
    figure(theirs[cost] / ours[cost], '×'),
  ];
  printTable(`Spawning ${figure(COUNT)} entities into a new world`, [
    ['an entity', 'Ossature', 'three.js', 'ratio'],
    row('time, in a running game', 'later', ' µs'),
    row('time, for the first thousand', 'first', ' µs'),
    row('memory', 'kilobytes', ' kB'),
  ]);
}

async function benchChurn({ asset, clips }: Subject): Promise<void> {
  const world = createWorld();
  const rows = [['entities so far', 'process memory, against the first row', 'WebAssembly memory']];
  let baseline: number | undefined;
  for (let spawned = COUNT; spawned <= CHURNED; spawned += COUNT) {
    const entities = spawnCrowd(world, asset, { count: COUNT, clips });
    updateAnimation(world, DT);
    if (spawned % (CHURNED / 4) === 0 || spawned === 10 * COUNT) {
      const memory = await settledMemory();
      baseline ??= memory;
      rows.push([
        figure(spawned),
        figure((memory - baseline) / 1000, ' kB'),
        figure(getMemoryUse(world).reserved / 1000, ' kB'),
      ]);
    }
    for (const eid of entities) removeEntity(world, eid);
  }
  if (query(world, [getComponents(world).Model]).length > 0) throw new Error('Entities were left behind.');
  printTable(`Spawning and removing, ${figure(COUNT)} alive at a time`, rows);
}

export async function benchMemory(subject: Subject): Promise<void> {
  await benchSpawn(subject);
  await benchChurn(subject);
}
