import { createModel, getComponents } from 'ossature';
import { bend, TRIANGLE, turnY } from './rig.js';

const travel = (times, points) => ({ bone: 'Hips', path: 'translation', times, values: points });
const turn = (times, degrees) => ({ bone: 'Hips', path: 'rotation', times, values: degrees.map(turnY) });
const ahead = (metres, seconds) =>
  travel(
    [0, seconds],
    [
      [0, 1, 0],
      [0, 1, metres],
    ],
  );
const steps = (seconds) => [
  { name: 'left', time: 0 },
  { name: 'right', time: seconds / 2 },
];

/** Its hips, 1 m up under a still root, carry the motion. */
export const walker = createModel({
  name: 'walker',
  bones: [
    { name: 'Root' },
    { name: 'Hips', parent: 'Root', translation: [0, 1, 0] },
    { name: 'Arm', parent: 'Hips', translation: [1, 0, 0] },
  ],
  parts: ['Hips', 'Arm'].map((bone) => ({ bone, positions: TRIANGLE })),
  clips: [
    { name: 'Walk', channels: [ahead(1, 1)], markers: steps(1) },
    { name: 'Run', channels: [ahead(2.1, 0.7)], markers: steps(0.7) },
    { name: 'Corner', channels: [ahead(1, 1), turn([0, 1], [0, 90])] },
    { name: 'Sway', channels: [ahead(1, 1), turn([0, 0.25, 0.75, 1], [0, 8, -8, 0])] },
    { name: 'Climb', channels: [travel([0, 1], [0, 1, 0, 3, 3, 1])] },
    { name: 'Wave', channels: [bend('Arm', [0, 0.4], [0, 60])], markers: [{ name: 'hello', time: 0.13 }] },
  ],
});

/** x, y, z and the heading in degrees. */
export function placeOf(world, eid) {
  const { x, y, z, qy, qw } = getComponents(world).Transform;
  return [x[eid], y[eid], z[eid], (2 * Math.atan2(qy[eid], qw[eid]) * 180) / Math.PI];
}
