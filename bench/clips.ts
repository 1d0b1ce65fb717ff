import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { createWorld } from 'bitecs';
import { type Clip, getMemoryUse, play, spawnModel, updateAnimation } from 'ossature';
import type { FirstPlay } from './clips/first-play.js';
import { median } from './measure.js';
import { DT } from './scenario.js';
import type { Subject } from './subject.js';
import { figure, printTable } from './table.js';

const PROCESSES = 5;
const CHILD = fileURLToPath(new URL('clips/first-play.ts', import.meta.url));

function sourceBytes({ channels }: Clip): number {
  const arrays = new Set(channels.flatMap(({ times, values }) => [times, values]));
  return [...arrays].reduce((bytes, array) => bytes + array.byteLength, 0);
}

function benchSizes({ asset, clips, glb }: Subject): void {
  const world = createWorld();
  const eid = spawnModel(world, asset);
  updateAnimation(world, 0);
  const compiled = asset.clips.map((clip) => {
    const before = getMemoryUse(world).used;
    // A clip is compiled only where it is sampled, so visit every key.
    for (const time of new Set([0, clip.duration, ...clip.channels.flatMap(({ times }) => [...times])])) {
      play(world, eid, clip, { time: Math.max(0, Math.min(time, clip.duration - DT / 100)) });
      updateAnimation(world, 0);
    }
    return getMemoryUse(world).used - before;
  });
  const source = asset.clips.map(sourceBytes);
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  const row = (name: string, ...bytes: number[]): string[] => [
    name,
    ...bytes.map((each) => figure(each / 1000, ' kB')),
  ];
  printTable(`Clip memory, once played to the end. The model is ${figure(glb.length / 1000, ' kB')} as .glb`, [
    ['clip', 'compiled', "the source's keys"],
    ...clips.map(({ name, index }) => row(name, compiled[index], source[index])),
    row(`all ${asset.clips.length}`, sum(compiled), sum(source)),
  ]);
}

function benchFirstPlays({ glb, clips }: Subject): void {
  const [plain, moving] = ['plain', 'root motion'].map((mode) =>
    Array.from({ length: PROCESSES }, (): FirstPlay => {
      const args = [...process.execArgv, CHILD, String(clips[0].index), mode];
      return JSON.parse(execFileSync(process.execPath, args, { input: glb, encoding: 'utf8' })) as FirstPlay;
    }),
  );
  const row = (name: string, cost: keyof FirstPlay): string[] => [
    name,
    ...[plain, moving].map((runs) => figure(median(runs.map((run) => run[cost])), ' ms')),
  ];
  printTable('A first play and its update, in a new process', [
    ['clip', 'plain', 'with root motion'],
    row(`${clips[0].name}, the first that the process plays`, 'first'),
    row('the median of the other clips', 'median'),
    row('the slowest of them', 'slowest'),
    row('ten minutes of generated motion capture', 'long'),
    row('the slowest update of its next ten seconds', 'later'),
    row('what 1,000 entities spread over all of it add', 'crowd'),
  ]);
}

export async function benchClips(subject: Subject): Promise<void> {
  benchSizes(subject);
  benchFirstPlays(subject);
}
