import { createCylinder, createModel, createSphere } from 'ossature';
import { convertModel, parseModel } from 'ossature/import';
import { readModel } from 'ossature/node';
import { readFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { getMeshLevels } from '../../../../../src/asset/levels/mesh-levels.js';

const MAN = new URL('../../../../../examples/public/models/man.glb', import.meta.url);
const ball = createSphere().meshes[0];
const BALL = { positions: ball.positions, normals: ball.normals, indices: ball.indices };

async function levelsOf(asset) {
  await vi.waitUntil(() => getMeshLevels(asset), { timeout: 60_000 });
  return getMeshLevels(asset);
}

const trianglesOf = ({ meshes }) => meshes.reduce((sum, { indices }) => sum + indices.length / 3, 0);

/** A convex body's mean silhouette is a quarter of this. */
function surfaceArea({ positions, indices }) {
  let area = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const [u, v] = [1, 2].map((corner) =>
      [0, 1, 2].map((axis) => positions[indices[at + corner] * 3 + axis] - positions[indices[at] * 3 + axis]),
    );
    area += Math.hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]) / 2;
  }
  return area;
}

afterEach(() => vi.unstubAllGlobals());

describe('levels that nobody asked for', () => {
  test('are ever simpler, use all their vertices, and leave the model as it was', async () => {
    const man = await readModel(MAN);
    const before = structuredClone(man.meshes[0]);
    const levels = await levelsOf(man);
    expect(levels.length).toBeGreaterThanOrEqual(3);
    expect(trianglesOf(levels.at(-1))).toBeLessThan(trianglesOf(man) / 8);
    levels.forEach((level, index) => {
      expect(trianglesOf(level)).toBeLessThanOrEqual(trianglesOf(levels[index - 1] ?? man) * 0.7);
      expect(level.error).toBeGreaterThanOrEqual(levels[index - 1]?.error ?? 0);
      expect(new Set(level.meshes[0].indices).size).toBe(level.meshes[0].parts.length);
      expect(level.meshes[0].material).toBe(man.meshes[0].material);
    });
    expect(man.meshes[0]).toEqual(before);
    expect(man.levelErrors).toEqual([]);
  });

  test.each([1, -1, 100])('keep the silhouette of a ball on a bone of scale %d', async (scale) => {
    const asset = createModel({
      bones: [{ name: 'Root', scale: [scale, scale, scale] }],
      parts: [{ ...BALL, bone: 0 }],
    });
    const levels = await levelsOf(asset);
    expect(trianglesOf(levels.at(-1))).toBeLessThan(100);
    for (const { meshes } of levels) expect(surfaceArea(meshes[0]) / surfaceArea(ball)).toBeCloseTo(1, 1);
  });

  test('carry their morph targets', async () => {
    const morphs = [{ name: 'Grow', positions: ball.positions }];
    const levels = await levelsOf(createModel({ bones: [{ name: 'Root' }], parts: [{ ...BALL, bone: 0, morphs }] }));
    const {
      positions,
      morphs: [grow],
    } = levels.at(-1).meshes[0];
    expect([...grow.vertices]).toEqual([...Array(positions.length / 3).keys()]);
    grow.positions.forEach((offset, at) => expect(Math.abs(offset - positions[at])).toBeLessThan(0.08));
  });

  test('keep a part that is tiny until a clip grows it, and the order of parts', async () => {
    const asset = createModel({
      bones: [{ name: 'Root' }, { name: 'Shield', parent: 0, translation: [1, 0, 0], scale: [1e-4, 1e-4, 1e-4] }],
      parts: [
        { ...BALL, bone: 0 },
        { ...BALL, bone: 1 },
      ],
      clips: [
        { name: 'Raise', channels: [{ bone: 'Shield', path: 'scale', times: [0, 1], values: [0, 0, 0, 1, 1, 1] }] },
      ],
    });
    for (const {
      meshes: [{ parts, indices }],
    } of await levelsOf(asset)) {
      const order = Array.from(indices, (vertex) => parts[vertex]);
      expect(order).toEqual(order.toSorted());
      expect(order.filter((part) => part === 1).length).toBeGreaterThan(order.length / 3);
    }
  });

  test('are the stored ones, where a file has some', async () => {
    const { glb } = await convertModel(readFileSync(MAN), { simplifyMeshes: { errors: [0.01, 0.03] } });
    const man = await parseModel(glb);
    const levels = await levelsOf(man);
    expect(levels.map(trianglesOf)).toEqual(man.meshes[0].levels.map(({ length }) => length / 3));
    levels.forEach(({ error }, level) => expect(error).toBeCloseTo(man.levelErrors[level], 9));
  });

  test('are not built for a model that opts out, or has no triangles to spare', async () => {
    expect(getMeshLevels(await readModel(MAN, { simplifyMeshes: false }))).toEqual([]);
    expect(getMeshLevels(createModel({ bones: [{ name: 'Root' }] }))).toEqual([]);
  });

  test('are built on this thread if the page may have no worker', async () => {
    vi.resetModules();
    const refuse = vi.fn(function () {
      throw new Error('Refused by the Content Security Policy.');
    });
    vi.stubGlobal('Worker', refuse);
    const fresh = await import('../../../../../src/asset/levels/mesh-levels.js');
    const asset = createCylinder();
    await vi.waitUntil(() => fresh.getMeshLevels(asset), { timeout: 60_000 });
    expect(fresh.getMeshLevels(asset).length).toBeGreaterThan(0);
    expect(refuse).toHaveBeenCalledOnce();
  });
});
