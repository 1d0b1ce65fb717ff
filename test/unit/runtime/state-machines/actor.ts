import { createWorld } from 'bitecs';
import {
  addStateMachine,
  createModel,
  defineStateMachine,
  getEvents,
  getTracks,
  spawnModel,
  type StateMachineDefinition,
  updateAnimation,
} from 'ossature';

function clip(name: string, duration: number, travel: number, lift: number) {
  return {
    name,
    duration,
    markers: [
      { name: 'start', time: 0 },
      { name: 'half', time: duration / 2 },
    ],
    channels: [
      { bone: 'Hips', path: 'translation', times: [0, duration], values: [0, 1, 0, 0, 1, travel] },
      { bone: 'Arm', path: 'translation', times: [0, duration], values: [lift, 0, 0, lift, 1, 0] },
    ],
  } as const;
}

/** A rigid model. Each clip holds the arm at an x of its own, and raises it from 0 to 1 over one pass. */
export function createActor(name = 'Actor', armLength = 0.5) {
  const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0];
  return createModel({
    name,
    bones: [
      { name: 'Hips', translation: [0, 1, 0] },
      { name: 'Arm', parent: 'Hips' },
      { name: 'Forearm', parent: 'Arm', translation: [armLength, 0, 0] },
      { name: 'Hand', parent: 'Forearm', translation: [armLength, 0.1, 0] },
    ],
    parts: [
      { name: 'Body', bone: 'Hips', positions },
      { name: 'Glove', bone: 'Hand', positions, morphs: [{ name: 'Fist', positions }] },
    ],
    clips: [
      clip('Idle', 2, 0, 0),
      clip('Walk', 1, 1, 1),
      clip('Run', 0.5, 2, 2),
      clip('Jump', 0.8, 0.4, 3),
      clip('Wave', 0.6, 0, 4),
      { name: 'Pose', channels: [{ bone: 'Arm', path: 'translation', times: [0], values: [5, 0, 0] }] },
    ],
  });
}

export const actor = createActor();

/** A world with one actor, and short ways to drive and read it. */
export function stage(definition?: StateMachineDefinition) {
  const world = createWorld();
  const eid = spawnModel(world, actor);
  if (definition) addStateMachine(world, eid, defineStateMachine(definition));
  const column = (field: 'weight' | 'time' | 'progress') => () =>
    Object.fromEntries(getTracks(world, eid).map((track) => [track.clip, +track[field].toFixed(6) + 0]));
  return {
    world,
    eid,
    weights: column('weight'),
    times: column('time'),
    phases: column('progress'),
    step(dt: number) {
      updateAnimation(world, dt);
      return [...getEvents(world)].map(({ clip, type, name }) => `${clip} ${name ?? type}`);
    },
  };
}
