import { addEntity, createWorld, removeEntity, type World } from 'bitecs';
import * as ossature from 'ossature';
import { spawnFeatureCrowd } from './features.js';
import { allocatedBy } from './heap.js';
import { compare } from './measure.js';
import { spawnCrowd } from './ossature-crowd.js';
import { DT, type Frame } from './scenario.js';
import type { Subject } from './subject.js';
import { figure, printTable } from './table.js';

const COUNT = 1000;
/** So many checkpoints take turns, as in a game, so that none is still in the fastest caches. */
const RING = 8;
const OTHERS = 1_000_000;
const SPAWNS = 10;

function addAimAndSockets(world: World, { asset }: Subject, entities: readonly number[]): void {
  const { bone } = asset.joints[asset.joints.length >> 1];
  for (const eid of entities) {
    ossature.setAimIK(world, eid, bone, { target: [0, 2, 50] });
    ossature.attach(world, addEntity(world), eid, bone);
  }
}

/** Each fills a world, and may return what happens between a save and its restore. */
const CASES: Record<string, (world: World, subject: Subject) => Frame | number[]> = {
  '1,000, one track': (world, { asset, clips }) => spawnCrowd(world, asset, { count: COUNT, clips: clips.slice(0, 1) }),
  '1,000, two tracks': (world, { asset, clips }) => spawnCrowd(world, asset, { count: COUNT, clips }),
  [`the same, undoing ${SPAWNS} removals and ${SPAWNS} spawns (timed too)`](world, { asset, clips }) {
    const doomed = spawnCrowd(world, asset, { count: COUNT, clips }).slice(0, SPAWNS);
    return () => {
      for (let i = 0; i < SPAWNS; i++) ossature.spawnModel(world, asset);
      for (const eid of doomed) removeEntity(world, eid);
    };
  },
  '1,000 with a machine, a layer and root motion': spawnFeatureCrowd,
  'the same, each with IK and a socket'(world, subject) {
    const entities = spawnFeatureCrowd(world, subject);
    addAimAndSockets(world, subject, entities);
    return entities;
  },
  '100 among a million other entities': (world, { asset, clips }) =>
    Array.from({ length: 100 }, () => {
      for (let i = 0; i < OTHERS / 100; i++) addEntity(world);
      return spawnCrowd(world, asset, { count: 1, clips })[0];
    }),
};

/** Saves over the oldest checkpoint of a ring, and restores another. */
function rollbackFrame(world: World, between: Frame | undefined): Frame {
  const ring = Array.from({ length: RING }, () => {
    ossature.updateAnimation(world, DT);
    return ossature.saveCheckpoint(world);
  });
  let tick = 0;
  return () => {
    ossature.saveCheckpoint(world, ring[++tick % RING]);
    between?.();
    ossature.restoreCheckpoint(world, ring[(tick + RING / 2) % RING]);
  };
}

/** Saving and restoring a checkpoint, beside one update of the same world and beside a snapshot. */
export async function benchRollback(subject: Subject): Promise<void> {
  const rows = [['models', 'an update', 'checkpoint', 'in updates', 'allocated', 'snapshot, in updates']];
  for (const [name, fill] of Object.entries(CASES)) {
    const world = createWorld();
    const filled = fill(world, subject);
    const rollback = rollbackFrame(world, typeof filled === 'function' ? filled : undefined);
    const [update, checkpoint] = await compare([() => ossature.updateAnimation(world, DT), rollback]);
    const bytes = allocatedBy(rollback);
    const [snapshot] = await compare([() => ossature.restoreSnapshot(world, ossature.saveSnapshot(world))]);
    rows.push([
      name,
      figure(update, ' ms'),
      figure(checkpoint, ' ms'),
      figure(checkpoint / update),
      figure(bytes, ' B'),
      figure(snapshot / update),
    ]);
  }
  printTable('Rollback: one save and one restore', rows);
}
