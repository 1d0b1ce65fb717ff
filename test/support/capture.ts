// A small figure, and long takes of dense keys for it, like motion capture.
import { quat } from 'gl-matrix';
import { createClip, createModel } from 'ossature';

const LIMB = ['Hips', 'Spine', 'Shoulder', 'Elbow', 'Hand'];

export function createFigure(more = {}) {
  return createModel({
    bones: [
      { name: 'Armature', rotation: quat.fromEuler([], 0, 30, 0), scale: [0.5, 0.5, 0.5] },
      ...LIMB.map((name, index) => ({ name, parent: index, translation: [0, 0.5, 0] })),
    ],
    parts: LIMB.map((bone) => ({ name: bone, bone, positions: [0, 0, 0, 0.3, 0, 0, 0, 0.4, 0.2] })),
    ...more,
  });
}

/** `hips` gives the hips' translation and Euler angles at a time. The elbow is a hinge. */
export function createCapture(
  seconds,
  hips = (time) => [
    [Math.sin(time), 0.5, time / 4],
    [0, 40 * Math.sin(time), 0],
  ],
  more = {},
) {
  const timesAt = (rate) => Array.from({ length: Math.floor(seconds * rate) + 1 }, (_, key) => key / rate);
  const channel = (bone, path, rate, valueAt) => ({
    bone,
    path,
    times: timesAt(rate),
    values: timesAt(rate).map(valueAt),
  });
  const euler = ([x, y, z]) => quat.fromEuler([], x, y, z, 'yxz');
  const sway = (seed) => (time) => euler([1, 2, 3].map((axis) => 50 * Math.sin(time * (axis + seed) + seed)));
  const channels = [
    channel('Hips', 'translation', 30, (time) => hips(time)[0]),
    channel('Hips', 'rotation', 30, (time) => euler(hips(time)[1])),
    channel('Spine', 'rotation', 30, sway(0.3)),
    channel('Shoulder', 'rotation', 30, sway(1.1)),
    channel('Elbow', 'rotation', 30, (time) => euler([70 * Math.sin(3 * time), 0, 0])),
    channel('Elbow', 'scale', 10, (time) => [1, 1 + 0.2 * Math.sin(5 * time), 1]),
    channel('Hand', 'rotation', 15, sway(2.3)),
  ];
  return createClip({ name: 'Capture', channels, ...more });
}
