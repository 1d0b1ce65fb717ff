import { createModel } from 'ossature';
import { expect, test } from 'vitest';
import { packMesh } from '../../../../src/render/pack-mesh.js';

const triangle = { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], indices: [0, 1, 2] };
const uvs = [0, 0, 1, 0, 0, 1];
const each = (values) => [values, values, values];
const skin = (count) => ({ joints: each([...Array(count).keys()]), weights: each(Array(count).fill(1)) });

test.each([
  ['nothing but a skin', 28, skin(4)],
  ['UVs', 36, { ...skin(4), uvs }],
  ['colours', 32, { colors: each([1, 0, 0, 1]) }],
  ['UVs and colours', 40, { uvs, colors: each([1, 0, 0, 1]) }],
  ['UVs and morphs', 44, { uvs, morphs: [{ name: 'Grow', positions: triangle.positions }] }],
  ['UVs and eight weights', 48, { ...skin(8), uvs }],
])('a vertex with %s takes %d bytes', (_name, bytes, part) => {
  const bones = Array.from({ length: 8 }, (_, bone) => ({ name: `Bone${bone}` }));
  const { meshes, joints } = createModel({ bones, parts: [{ ...triangle, ...part }] });
  expect(packMesh(meshes[0], Array(joints.length).fill(false)).vertices.byteLength).toBe(3 * bytes);
});
