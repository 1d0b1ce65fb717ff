import { quat, vec3 } from 'gl-matrix';
import { expect } from 'vitest';
import { createModel, getBoneMatrix, getComponents } from 'ossature';

export const X = [1, 0, 0];
export const Y = [0, 1, 0];
export const Z = [0, 0, 1];

export const turn = (axis, degrees) => quat.setAxisAngle([], vec3.normalize([], axis), (degrees * Math.PI) / 180);

/** A square that faces +Z. */
export function square(left, right, bottom, top, z = 0) {
  return { positions: [left, bottom, z, right, bottom, z, right, top, z, left, top, z], indices: [0, 1, 2, 0, 2, 3] };
}

/** A straight, rigid arm along X, of two bones 1 long. `changes` go into the bones of their names. */
export function createArm(changes = {}) {
  const bones = [
    { name: 'base' },
    { name: 'shoulder', parent: 'base' },
    { name: 'elbow', parent: 'shoulder', translation: X },
    { name: 'hand', parent: 'elbow', translation: X },
  ];
  return createModel({
    name: 'arm',
    bones: bones.map((bone) => ({ ...bone, ...changes[bone.name] })),
    parts: [
      { name: 'upper', bone: 'shoulder', ...square(0, 1, -0.1, 0.1) },
      { name: 'lower', bone: 'elbow', ...square(0, 1, -0.1, 0.1) },
    ],
    clips: [
      { name: 'Slide', channels: [{ bone: 'base', path: 'translation', times: [0, 1], values: [0, 0, 0, 0, 10, 0] }] },
      {
        name: 'Bend',
        channels: [{ bone: 'elbow', path: 'rotation', times: [0, 1], values: [0, 0, 0, 1, ...turn(Z, 90)] }],
      },
    ],
  });
}

export const arm = createArm();

export const boneAt = (world, eid, bone) => [...getBoneMatrix(world, eid, bone)].slice(12, 15);

/** Where a direction of a bone's own space points in the world. */
export function boneAxis(world, eid, bone, [x, y, z]) {
  const m = getBoneMatrix(world, eid, bone);
  return vec3.normalize(
    [],
    [0, 1, 2].map((i) => m[i] * x + m[4 + i] * y + m[8 + i] * z),
  );
}

export function transformOf(world, eid) {
  const read = (...fields) => fields.map((field) => getComponents(world).Transform[field][eid]);
  return { position: read('x', 'y', 'z'), rotation: read('qx', 'qy', 'qz', 'qw'), scale: read('sx', 'sy', 'sz') };
}

export function expectNear(actual, expected, tolerance = 1e-4) {
  expect(actual.length).toBe(expected.length);
  const error = Math.max(...Array.from(expected, (value, i) => Math.abs(actual[i] - value)));
  expect(error, `[${[...actual]}] against [${[...expected]}]`).toBeLessThanOrEqual(tolerance);
}

export const PLACEMENTS = {
  plain: {},
  'moved, turned and scaled': { position: [5, -2, 3], rotation: turn([1, 2, 3], 70), scale: 2.5 },
  mirrored: { rotation: turn(Y, 40), scale: [-1, 1, 1] },
  'unevenly scaled': { position: [1, 1, 1], rotation: turn(X, 25), scale: [0.5, 3, -1.5] },
};
