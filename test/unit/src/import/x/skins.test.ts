import { expect, test } from 'vitest';
import { matrix, moved, read, triangle, validate, weights } from './x-files.js';

const ALL = [0, 1, 2];
const bone = (name: string, z: number) => `Frame ${name} { ${matrix(moved(0, 0, -z))} }`;

/** A triangle in a frame at depth 100, and bones A and B at depths 10 and 20, each at the top level. */
async function depths(parts: string, moreBones = '') {
  const holder = `Frame Holder { ${matrix(moved(0, 0, -100))} ${triangle(parts)} }`;
  const model = read(holder + bone('A', 10) + bone('B', 20) + moreBones);
  expect(await validate(model.document)).toEqual([]);
  return [model.pose().map(([, , z]) => z), ...model.codes];
}

test("bones and their offsets place a skin, and its frame doesn't", async () => {
  const parts = weights('A', [0, 1], [1, 0.5]) + weights('B', [1, 2], [0.5, 1], moved(0, 0, 4));
  expect(await depths(parts)).toEqual([[10, 13, 16]]);
});

test('weights are brought to a sum of 1', async () => {
  expect(await depths(weights('A', ALL, [0.1, 3, 1]) + weights('B', ALL, [0.1, 1, -1]))).toEqual([[15, 12.5, 10]]);
});

test('a vertex or a bone that is listed twice adds up', async () => {
  const parts = weights('A', [0, 0, 1, 2], [1, 1, 1, 1]) + weights('B', [0], [1]) + weights('A', [0], [1]);
  expect(await depths(parts)).toEqual([[12.5, 10, 10]]);
});

test('a bone may have two offsets', async () => {
  expect(await depths(weights('A', [0, 1], [1, 1]) + weights('A', [2], [1], moved(0, 0, 3)))).toEqual([[10, 10, 7]]);
});

test('a vertex with no weight moves with the frame', async () => {
  expect(await depths(weights('A', [0, 1], [1, 0]))).toEqual([[10, 100, 100], 'unweighted-vertices']);
});

test.each([weights('A', [], []), weights('A', [], []).replace('0; ; ;', '0; 0; 0.0;')])(
  'a skin with no weights is rigid',
  async (part) => {
    expect(await depths(`XSkinMeshHeader { 0; 0; 0; } ${part}`)).toEqual([[100, 100, 100], 'unweighted-vertices']);
  },
);

test('weights for a frame that is not there go to the others', async () => {
  expect(await depths(weights('A', ALL, [0.2, 1, 1]) + weights('Lost', [0], [0.8]))).toEqual([
    [10, 10, 10],
    'unknown-bone',
  ]);
});

test('a name finds the frame whose name the exporter cleaned', async () => {
  expect(await depths(weights('bip01 Head', ALL, [1, 1, 1]), bone('Bip01_Head', 7))).toEqual([[7, 7, 7]]);
});

test.each([
  [9, [[5, 5, 5]]],
  [33, [[17.5, 17.5, 17.5], 'too-many-weights']],
])('a vertex with %i weights', async (count, wanted) => {
  const numbers = Array.from({ length: count }, (_, i) => i + 1);
  const parts = numbers.map((n) => weights(`N${n}`, ALL, Array(3).fill(n === 1 && count > 32 ? 0.5 : 1)));
  expect(await depths(parts.join(''), numbers.map((n) => bone(`N${n}`, n)).join(''))).toEqual(wanted);
});

test('the winding of a skin follows its bones, and not its frame', () => {
  const mirror = matrix(moved().with(0, -1));
  const indicesOf = (body: string) => [...read(body).primitives[0].getIndices()!.getArray()!];
  const skin = triangle(weights('A', ALL, [1, 1, 1]));
  expect(indicesOf(`Frame { ${mirror} ${skin} } Frame A {}`)).toEqual([0, 2, 1]);
  expect(indicesOf(`Frame { ${skin} } Frame A { ${mirror} }`)).toEqual([0, 1, 2]);
});
