import { createWorld } from 'bitecs';
import { mat4, quat } from 'gl-matrix';
import { createModel, getBoneMatrix, getEvents, getLocalPose, spawnModel, updateAnimation } from 'ossature';

export const turnZ = (degrees) => [...quat.setAxisAngle([0, 0, 0, 0], [0, 0, 1], (degrees * Math.PI) / 180)];
export const turnY = (degrees) => [...quat.setAxisAngle([0, 0, 0, 0], [0, 1, 0], (degrees * Math.PI) / 180)];
export const TRIANGLE = [0, 0, 0, 0.5, 0, 0, 0, 0.5, 0];

export const slide = (bone, times, xs) => ({ bone, path: 'translation', times, values: xs.flatMap((x) => [x, 0, 0]) });
export const bend = (bone, times, degrees) => ({ bone, path: 'rotation', times, values: degrees.flatMap(turnZ) });
const markers = [
  { name: 'start', time: 0 },
  { name: 'middle', time: 0.5 },
  { name: 'end', time: 1 },
];

/** Root carries Arm, Hand and Leg. `Slide` puts Leg's x at the clip's time, so a pose shows its clock. */
export const rig = createModel({
  name: 'rig',
  bones: [
    { name: 'Root' },
    { name: 'Arm', parent: 'Root', translation: [0, 1, 0] },
    { name: 'Hand', parent: 'Arm', translation: [1, 0, 0], rotation: turnZ(10) },
    { name: 'Leg', parent: 'Root' },
  ],
  parts: ['Root', 'Arm', 'Hand', 'Leg'].map((bone) => ({ bone, positions: TRIANGLE })),
  clips: [
    { name: 'Slide', frameRate: 10, channels: [slide('Leg', [0, 0.25, 0.5, 1], [0, 0.25, 0.5, 1])] },
    { name: 'Long', channels: [slide('Leg', [0, 2], [0, 2])], markers: [{ name: 'long', time: 1 }] },
    { name: 'Marked', channels: [slide('Leg', [0, 1], [0, 1])], markers },
    { name: 'Gap', duration: 2, channels: [slide('Leg', [0, 1], [0, 1])] },
    { name: 'Up', duration: 1, channels: [bend('Arm', [0], [90]), slide('Leg', [0], [1])] },
    { name: 'AlsoUp', duration: 1, channels: [bend('Arm', [0], [90]), slide('Leg', [0], [3])] },
    { name: 'Down', duration: 1, channels: [bend('Arm', [0], [-30]), bend('Hand', [0], [50])] },
    { name: 'Pose', channels: [bend('Arm', [0], [40])] },
    { name: 'Raise', channels: [bend('Arm', [0, 1], [20, 60])] },
  ],
});

/** A world with one entity, and short ways to step and read it. */
export function stage(asset = rig, placement = undefined) {
  const world = createWorld();
  const eid = spawnModel(world, asset, placement);
  return {
    world,
    eid,
    /** Returns the events of all the steps, as marker names and types. */
    step(dt, count = 1) {
      const names = [];
      for (let i = 0; i < count; i++) {
        updateAnimation(world, dt);
        for (const { type, name } of getEvents(world)) names.push(name ?? type);
      }
      return names;
    },
    x: (bone = 'Leg') => getLocalPose(world, eid, bone).translation[0],
    degrees(bone = 'Arm') {
      const [, , z, w] = getLocalPose(world, eid, bone).rotation;
      return (Math.atan2(2 * z * w, w * w - z * z) * 180) / Math.PI;
    },
    position: (bone) => [...mat4.getTranslation([0, 0, 0], getBoneMatrix(world, eid, bone))],
  };
}

export function largestDifference(a, b) {
  if (a.length !== b.length) throw new Error(`The lengths differ: ${a.length} and ${b.length}.`);
  return Array.from(a).reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
}
