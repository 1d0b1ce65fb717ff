import { vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { createModel, type PartDefinition } from '../../../../../src/asset/create-model.js';
import type { ShownParts } from '../../../../../src/asset/detail-level.js';
import type { ModelAsset } from '../../../../../src/asset/model-asset.js';
import { createSphere } from '../../../../../src/asset/shapes.js';
import { buildSplats, SPLAT_COUNTS } from '../../../../../src/render/splats/build-splats.js';
import { ALL_PARTS, loadSplats } from '../../../../../src/render/splats/load-splats.js';
import { mergeLevels } from '../../../../../src/render/splats/merge-levels.js';
import { runInSlices } from '../../../../../src/render/time-slices.js';

function ball(radius: number, x = 0, rest: Partial<PartDefinition> = {}): PartDefinition {
  const [{ normals, indices }] = createSphere().meshes;
  return { positions: normals.map((value, i) => value * radius + (i % 3 === 0 ? x : 0)), indices, ...rest };
}

const modelOf = (...parts: PartDefinition[]) => createModel({ bones: [{ name: 'Root' }], parts });
const materialsOf = (asset: ModelAsset) => asset.meshes.map(({ material }) => material);
const build = (asset: ModelAsset, shown: ShownParts | undefined) => {
  return runInSlices(buildSplats(asset, shown, materialsOf(asset), []));
};

test.each([1e-4, 1, 1e4])(
  'the splats of a ball of radius %d lie on it, and coarser ones stray more',
  async (radius) => {
    const levels = await build(modelOf(ball(radius, 3 * radius)), ALL_PARTS);
    expect(levels.map(({ splats }) => splats.length)).toEqual(SPLAT_COUNTS);
    for (const { bound } of levels[0].splats) {
      expect(vec3.distance(bound.centre, [3 * radius, 0, 0]) / radius).toBeCloseTo(1, 1);
    }
    const errors = levels.map(({ error }) => error);
    expect(errors).toEqual(errors.toSorted((a, b) => a - b));
    expect(errors[0]).toBeLessThan(0.04);
  },
);

test('a covered part has splats only where what covers it is hidden, or may be', async () => {
  const asset = modelOf(ball(1, 0, { name: 'Head' }), ball(1.2, 0, { name: 'Helmet' }));
  const partsOf = async (shown: ShownParts | undefined) => {
    return [...new Set((await build(asset, shown)).at(-1)!.splats.map(({ part }) => part))].sort();
  };
  expect([await partsOf([1, 1]), await partsOf([1, 0]), await partsOf(undefined)]).toEqual([[1], [0], [0, 1]]);
});

test('where any part may be hidden, each keeps a splat at every level', async () => {
  const asset = modelOf(...Array.from({ length: 10 }, (_, i) => ball(1, i, { name: `Bead${i}` })));
  for (const { splats } of await build(asset, undefined)) expect(new Set(splats.map(({ part }) => part)).size).toBe(10);
});

test('a morph target, which splats do not follow, counts toward their error', async () => {
  const part = ball(1);
  const morphs = [{ name: 'Swell', positions: part.positions }];
  const [{ error }] = await build(modelOf({ ...part, morphs }), ALL_PARTS);
  expect(error).toBeGreaterThan(1 / (2 * Math.sqrt(3)));
});

test('a model with nothing to see has no levels', async () => {
  const line = modelOf({ positions: [0, 0, 0, 1, 0, 0, 2, 0, 0] });
  expect([await build(modelOf(), []), await build(line, []), await build(modelOf(ball(1)), [0])]).toEqual([[], [], []]);
});

test('a flat model gets finite splats', async () => {
  const levels = await build(modelOf({ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0] }), ALL_PARTS);
  const numbers = levels.flatMap(({ splats, areas }) => [
    ...areas,
    ...splats
      .flatMap(({ bound, facing, colors }) => [bound.centre, ...bound.axes, facing, ...colors.values()])
      .flatMap((list) => [...list]),
  ]);
  expect(numbers.length).toBeGreaterThan(0);
  expect(numbers.every(Number.isFinite)).toBe(true);
});

test('splats are built again for other parts or another cut-out, but not for another colour', () => {
  const asset = modelOf(ball(1));
  const [material] = materialsOf(asset);
  const first = loadSplats(asset, [material], ALL_PARTS);
  expect(loadSplats(asset, [{ ...material, color: [1, 0, 0, 1] }], [1])).toBe(first);
  expect(loadSplats(asset, [{ ...material, alphaMode: 'cutout' }], [1])).not.toBe(first);
  expect(loadSplats(asset, [material], [0])).not.toBe(first);
});

test('splats take over from meshes once, where they are clearly cheaper', () => {
  const levels = (...pairs: number[][]) => pairs.map(([error, count]) => ({ error, countTriangles: () => count }));
  const splats = levels([0.02, 256], [0.03, 128], [0.1, 3]);
  const merge = (...pairs: number[][]) => mergeLevels(levels(...pairs), splats).map((level) => level.countTriangles());
  expect(merge([0, 5000], [0.01, 900], [0.025, 200])).toEqual([5000, 900, 256, 128, 3]);
  expect(merge([0, 5000], [0.01, 270])).toEqual([5000, 270, 128, 3]);
  expect(merge([0, 2])).toEqual([2]);
});

test('work that is run in slices lets other tasks in, and a fault fails only its own', async () => {
  let hasFired = false;
  setTimeout(() => (hasFired = true));
  function* waitForTimer() {
    while (!hasFired) yield;
    return 'done';
  }
  function* fail() {
    yield;
    throw new Error('Broken.');
  }
  const [failed, waited] = [runInSlices(fail()), runInSlices(waitForTimer())];
  await expect(failed).rejects.toThrow('Broken.');
  expect(await waited).toBe('done');
});
