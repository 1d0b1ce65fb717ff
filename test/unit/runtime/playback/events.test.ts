import { removeEntity } from 'bitecs';
import * as ossature from 'ossature';
import { expect, test } from 'vitest';
import { rig, stage } from '../../../support/rig.js';

const { blend, getEvents, getTrack, onEvent, play, seek, setSpeed, spawnModel, updateAnimation } = ossature;
const LAP = ['start', 'middle', 'end', 'looped'];
const LAP_BACK = ['end', 'middle', 'start', 'looped'];

test.each([
  [{}, [...LAP, ...LAP, ...LAP, 'start']],
  [{ speed: -1 }, [...LAP_BACK, ...LAP_BACK, ...LAP_BACK, 'end']],
  [{ loop: 'once' }, ['start', 'middle', 'end', 'completed']],
  [{ loop: 2 }, [...LAP, 'start', 'middle', 'end', 'completed']],
  [{ loop: 'pingpong' }, [...LAP, 'middle', 'start', 'looped', 'middle', 'end', 'looped']],
  [{ time: 0.5, loop: 'once' }, ['middle', 'end', 'completed']],
  [{ range: [0.25, 0.75], loop: 2 }, ['middle', 'looped', 'middle', 'completed']],
  [{ duration: 1.5 }, [...LAP, 'start', 'middle', 'completed']],
])('with %j, one step of 3.25 s gives the events of 13, and of 195', (options, expected) => {
  for (const steps of [1, 13, 195]) {
    const { world, eid, step } = stage();
    play(world, eid, 'Marked', options);
    expect(step(3.25 / steps, steps)).toEqual(expected);
  }
});

test('an event names its entity, clip and marker, and lasts one update', () => {
  const { world, eid } = stage();
  play(world, eid, 'Long', { loop: 'once' });
  updateAnimation(world, 5);
  const expected = [
    { entity: eid, type: 'marker', clip: 'Long', name: 'long' },
    { entity: eid, type: 'completed', clip: 'Long' },
  ];
  const events = getEvents(world);
  expect([[...events], [...events]]).toEqual([expected, expected]);
  updateAnimation(world, 5);
  expect([...getEvents(world)]).toEqual([]);
});

test('a marker at 0 waits for time to move', () => {
  const { world, eid, step } = stage();
  play(world, eid, 'Marked');
  expect(step(0)).toEqual([]);
  expect(step(0.01, 2)).toEqual(['start']);
});

test('turning round on a marker does not fire it again', () => {
  const { world, eid, step } = stage();
  play(world, eid, 'Marked');
  expect(step(0.5)).toEqual(['start', 'middle']);
  setSpeed(world, eid, -1);
  expect(step(0.25)).toEqual([]);
});

test('seeking fires no marker unless asked', () => {
  const { world, eid, step } = stage();
  play(world, eid, 'Marked');
  seek(world, eid, 0.5);
  expect(step(0.1)).toEqual([]);
  seek(world, eid, 0, { markers: true });
  expect(step(0.1, 2)).toEqual(['middle', 'start']);
});

test("several tracks' events come in order of time", () => {
  const { world, eid, step } = stage();
  blend(world, eid, [
    { clip: 'Marked', weight: 1, loop: 'once' },
    { clip: 'Long', weight: 1, time: 0.75 },
  ]);
  expect(step(1.1)).toEqual(['start', 'long', 'middle', 'end', 'completed']);
});

test('tracks without weight, and all but the heaviest synchronised one, are silent', () => {
  const { world, eid, step } = stage();
  blend(world, eid, { Marked: 0, Long: 1 });
  expect(step(1.5)).toEqual(['long']);
  const synchronised = stage();
  blend(synchronised.world, synchronised.eid, { Marked: 3, Long: 1 }, { sync: true });
  expect(synchronised.step(1.3)).toEqual([...LAP, 'start']);
});

test('a callback may start a clip, which is posed in the same update', () => {
  const { world, eid, step, x } = stage();
  play(world, eid, 'Slide', { loop: 'once' });
  const end = onEvent(world, ({ entity }) => play(world, entity, 'AlsoUp', { loop: 'once' }));
  step(1);
  expect(x()).toBe(3);
  end();
  step(1);
  expect(getTrack(world, eid).completed).toBe(true);
});

test.each(['callback', 'list'])('an entity removed while events are read by %s has no more of them', (way) => {
  const { world, eid } = stage();
  const other = spawnModel(world, rig);
  for (const each of [eid, other]) play(world, each, 'Marked');
  const seen = [];
  const handle = ({ entity, name }) => {
    seen.push([entity, name]);
    removeEntity(world, entity);
    expect(spawnModel(world, rig)).toBe(entity);
  };
  if (way === 'callback') onEvent(world, handle);
  updateAnimation(world, 2);
  if (way === 'list') for (const event of getEvents(world)) handle(event);
  expect(seen).toEqual([
    [eid, 'start'],
    [other, 'start'],
  ]);
});

test('a callback that throws loses no event, and the world goes on', () => {
  const { world, eid, step } = stage();
  play(world, eid, 'Marked');
  const seen = [];
  const end = onEvent(world, () => updateAnimation(world, 1));
  onEvent(world, ({ name }) => seen.push(name));
  expect(() => step(0.75)).toThrow('cannot be updated from one of its own event callbacks');
  expect(seen).toEqual(['start', 'middle']);
  end();
  expect(step(0.25)).toEqual(['end', 'looped', 'start']);
});
