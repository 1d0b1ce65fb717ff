import { mat4 } from 'gl-matrix';
import { createModel } from 'ossature';
import { expect, it } from 'vitest';
import { isMirroredAtRest, jointsMirroredAtRest } from '../../../../src/asset/mirrored-at-rest.js';

it('counts the mirrors of the bone and of the inverse bind matrix', () => {
  const [plain, mirror] = [mat4.create(), mat4.fromScaling(mat4.create(), [1, -2, 1])];
  expect([undefined, plain, mirror].map((bind) => isMirroredAtRest(plain, bind))).toEqual([false, false, true]);
  expect([undefined, plain, mirror].map((bind) => isMirroredAtRest(mirror, bind))).toEqual([true, true, false]);
});

it('names the joints whose triangles the compiler reversed', () => {
  const bones = [
    { name: 'plain' },
    { name: 'mirror', parent: 'plain', scale: [-1, 1, 1] },
    { name: 'child', parent: 'mirror' },
    { name: 'twice', parent: 'mirror', scale: [1, 1, -1] },
  ];
  const parts = bones.map(({ name }) => ({ bone: name, positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], indices: [0, 1, 2] }));
  const asset = createModel({ bones, parts });
  const { indices } = asset.meshes[0];
  expect(jointsMirroredAtRest(asset)).toEqual([false, true, true, false]);
  expect(bones.map((_, part) => indices[part * 3 + 1] > indices[part * 3 + 2])).toEqual([false, true, true, false]);
});
