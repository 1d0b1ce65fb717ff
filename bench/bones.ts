import { addEntity, createWorld, type World } from 'bitecs';
import * as ossature from 'ossature';
import { allocatedBy } from './heap.js';
import { compare } from './measure.js';
import { spawnCrowd } from './ossature-crowd.js';
import { DT, type Frame, placeOf } from './scenario.js';
import { findSoldierBones, giveSwords, type SoldierBones } from './soldier.js';
import { plainFrame } from './speed.js';
import type { Subject } from './subject.js';
import { figure, printTable } from './table.js';
import { spawnThreeCrowd } from './three-crowd.js';

const COUNT = 2000;
const READ_COUNT = 1000;
const FEW = 100;
const OTHERS = 1_000_000;

/** `prepare` returns what the game does before each update. */
function frameWith(
  { asset, clips }: Subject,
  count: number,
  prepare: (world: World, entities: number[]) => Frame | undefined,
): Frame {
  const world = createWorld();
  const before = prepare(world, spawnCrowd(world, asset, { count, clips }));
  return () => {
    before?.();
    ossature.updateAnimation(world, DT);
  };
}

/** For each entity, a point within reach beside where a bone is. */
function targetsNear(world: World, entities: number[], bone: string, size: number): ossature.TwoBoneIKOptions[] {
  return entities.map((eid) => {
    const matrix = ossature.getBoneMatrix(world, eid, bone);
    return { target: [matrix[12], matrix[13] + size / 30, matrix[14]] };
  });
}

async function benchWrites(subject: Subject, { head, hand, feet }: SoldierBones): Promise<void> {
  const { asset } = subject;
  const nod = { rotation: [0.1, 0, 0, 1] } as const;
  const look = { target: placeOf(0, COUNT, asset.size) };
  const cases: Record<string, (world: World, entities: number[]) => Frame | undefined> = {
    'plain tracks': () => undefined,
    'a sword in a socket': (world, entities) => void giveSwords(world, asset, entities, hand),
    'setBone in every frame': (world, entities) => () => {
      for (let i = 0; i < COUNT; i++) ossature.setBone(world, entities[i], head, nod);
    },
    'setAimIK in every frame': (world, entities) => () => {
      for (let i = 0; i < COUNT; i++) ossature.setAimIK(world, entities[i], head, look);
    },
    'setTwoBoneIK on both feet in every frame': (world, entities) => {
      const [left, right] = feet.map((foot) => targetsNear(world, entities, foot, asset.size));
      return () => {
        for (let i = 0; i < COUNT; i++) {
          ossature.setTwoBoneIK(world, entities[i], feet[0], left[i]);
          ossature.setTwoBoneIK(world, entities[i], feet[1], right[i]);
        }
      };
    },
  };
  const frames = Object.values(cases).map((prepare) => frameWith(subject, COUNT, prepare));
  const times = await compare(frames);
  printTable(`Bone work, on each of ${figure(COUNT)} entities`, [
    ['', 'an entity', 'against plain', 'allocated a frame'],
    ...Object.keys(cases).map((name, i) => [
      name,
      figure((times[i] * 1000) / COUNT, ' µs'),
      figure(times[i] / times[0], '×'),
      figure(allocatedBy(frames[i]), ' B'),
    ]),
  ]);
}

async function benchReads(subject: Subject, { hand }: SoldierBones): Promise<void> {
  const matrix = new Float32Array(16);
  const matrices = new Float32Array(READ_COUNT * 16);
  const [theirs, ...ours] = await compare([
    // Its update leaves every bone's world matrix ready, so a read costs it nothing more.
    spawnThreeCrowd(subject.gltf, { count: READ_COUNT, clips: subject.clips }),
    frameWith(subject, READ_COUNT, (world, entities) => () => {
      for (let i = 0; i < READ_COUNT; i++) ossature.getBoneMatrix(world, entities[i], hand, matrix);
    }),
    frameWith(
      subject,
      READ_COUNT,
      (world, entities) => () => void ossature.getBoneMatrices(world, entities, hand, matrices),
    ),
  ]);
  printTable(`An update and one bone's matrix, for each of ${figure(READ_COUNT)} entities`, [
    ['', 'an entity', 'three.js', 'ratio'],
    ...['getBoneMatrix', 'getBoneMatrices'].map((name, i) => [
      name,
      ...[ours[i], theirs].map((time) => figure((time * 1000) / READ_COUNT, ' µs')),
      figure(theirs / ours[i], '×'),
    ]),
  ]);
}

async function benchSparse(subject: Subject): Promise<void> {
  const { asset, clips } = subject;
  const world = createWorld();
  for (let i = 0; i < FEW; i++) {
    for (let other = 0; other < OTHERS / FEW; other++) addEntity(world);
    spawnCrowd(world, asset, { count: 1, clips });
  }
  const times = await compare([plainFrame(subject, { count: FEW, clips }), () => ossature.updateAnimation(world, DT)]);
  printTable(`An update of ${FEW} models`, [
    ['alone', `among ${figure(OTHERS)} other entities`, 'ratio'],
    [...times.map((time) => figure(time * 1000, ' µs')), figure(times[1] / times[0], '×')],
  ]);
}

/** What sockets, bone controls, IK and bone reads add to plain playback, and what other entities do. */
export async function benchBones(subject: Subject): Promise<void> {
  const bones = findSoldierBones(subject.asset);
  if (bones) {
    await benchWrites(subject, bones);
    await benchReads(subject, bones);
  } else {
    console.log('\nBone work is left out: the model has no head, hand and feet by their usual names.');
  }
  await benchSparse(subject);
}
