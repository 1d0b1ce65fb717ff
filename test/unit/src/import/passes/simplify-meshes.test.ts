import { WebIO } from '@gltf-transform/core';
import { vec3 } from 'gl-matrix';
import { describe, expect, it } from 'vitest';
import type { ModelAsset } from '../../../../../src/asset/model-asset.js';
import { compileDocument } from '../../../../../src/import/compile/compile-document.js';
import { MeshLevelsExtension } from '../../../../../src/import/gltf/mesh-levels-extension.js';
import { writeGlb } from '../../../../../src/import/gltf/write-glb.js';
import { simplifyMeshes, type SimplifyMeshesOptions } from '../../../../../src/import/passes/simplify-meshes.js';
import { DocumentBuilder } from '../compile/document-builder.js';

type Point = number[];
const STEPS = 32;

/** A grid of triangles that share no vertex, over a function of two numbers from 0 to 1. */
function facets(surface: (u: number, v: number) => Point): Point[] {
  const corners = [
    [0, 0],
    [1, 1],
    [1, 0],
    [0, 0],
    [0, 1],
    [1, 1],
  ];
  return Array.from({ length: STEPS * STEPS }, (_, cell) => {
    return corners.map(([u, v]) =>
      surface((((cell % STEPS) + u) % STEPS) / STEPS, (Math.floor(cell / STEPS) + v) / STEPS),
    );
  }).flat();
}

const ring = (u: number, radius: number, y: number) => [
  radius * Math.cos(2 * Math.PI * u),
  y,
  radius * Math.sin(2 * Math.PI * u),
];
const BALL = facets((u, v) => ring(u, v % 1 === 0 ? 0 : Math.sin(Math.PI * v), -Math.cos(Math.PI * v)));
const TUBE = facets((u, v) => ring(u, 0.2, 2 * v));

function flatNormals(points: Point[]): number[] {
  return points.flatMap((_, corner) => {
    const [a, b, c] = points.slice(corner - (corner % 3));
    const normal = vec3.cross([0, 0, 0], vec3.subtract([0, 0, 0], b, a), vec3.subtract([0, 0, 0], c, a));
    // Half of the triangles at a pole have no area, and glTF allows no normal of length 0.
    return vec3.length(normal) > 0 ? [...vec3.normalize(normal, normal)] : [0, Math.sign(a[1]), 0];
  });
}

function createBall(attributes: Record<string, number[]> = { NORMAL: flatNormals(BALL) }, scale = 1) {
  const build = new DocumentBuilder();
  build.mesh(build.node('Ball').setScale([scale, scale, scale]), { POSITION: BALL.flat(), ...attributes });
  return build;
}

async function simplify(build: DocumentBuilder, options?: SimplifyMeshesOptions) {
  await build.document.transform(simplifyMeshes(options));
  return build.compile();
}

function trianglesOf({ meshes: [{ levels, positions }] }: ModelAsset, level: number): Point[][] {
  const points = Array.from(levels[level], (vertex) => [...positions.subarray(vertex * 3, vertex * 3 + 3)]);
  return Array.from({ length: points.length / 3 }, (_, triangle) => points.slice(triangle * 3, triangle * 3 + 3));
}

describe('simplifyMeshes', () => {
  it.each([
    ['flat normals', undefined],
    ['no normals', {}],
  ])('reduces split vertices with %s', async (_, attributes) => {
    const full = createBall(attributes).compile();
    const asset = await simplify(createBall(attributes));
    const [mesh] = asset.meshes;
    expect({ ...mesh, levels: [] }).toEqual(full.meshes[0]);
    expect(mesh.levels).toHaveLength(4);
    expect(mesh.levels[3].length / 3).toBeGreaterThanOrEqual(8);
    expect(mesh.levels[3].length).toBeLessThan(mesh.indices.length / 25);
    [0.004, 0.01, 0.02, 0.045].forEach((bound, level) => {
      expect(mesh.levels[level].length).toBeLessThan((mesh.levels[level - 1] ?? mesh.indices).length);
      expect(asset.levelErrors[level]).toBeLessThanOrEqual(bound * 1.001);
      // The error is an average over each patch, so the middle of a triangle may sink somewhat deeper.
      for (const [a, b, c] of trianglesOf(asset, level)) {
        const depth = 1 - Math.hypot(...a.map((x, axis) => (x + b[axis] + c[axis]) / 3));
        expect(depth).toBeLessThan(3 * asset.levelErrors[level] * asset.size);
      }
    });
  });

  it('keeps the vertices at a knee, which a rigid tube loses', async () => {
    const hasKnee = (asset: ModelAsset) =>
      trianglesOf(asset, 2)
        .flat()
        .some(([, y]) => Math.abs(y - 1) < 0.13);
    const [rigid, skinned] = [new DocumentBuilder(), new DocumentBuilder()];
    rigid.mesh(rigid.node('Pipe'), { POSITION: TUBE.flat() });
    const leg = skinned.node('Leg');
    skinned.mesh(leg, {
      POSITION: TUBE.flat(),
      JOINTS_0: TUBE.flatMap(([, y]) => [Number(y > 1), 0, 0, 0]),
      WEIGHTS_0: TUBE.flatMap(() => [1, 0, 0, 0]),
    });
    skinned.skin(leg, [skinned.node('Shin'), skinned.node('Thigh')]);
    expect([hasKnee(await simplify(rigid)), hasKnee(await simplify(skinned))]).toEqual([false, true]);
  });

  it('lets no fine triangle cross a cut in the texture', async () => {
    const island = (corner: number) => Number(corner >= BALL.length / 2);
    const asset = await simplify(
      createBall({ TEXCOORD_0: BALL.flatMap((_, corner) => [island(corner) / 50, 0]), NORMAL: BALL.flat() }),
    );
    const islands = Array.from(asset.meshes[0].levels[1], island);
    expect(islands.every((each, corner) => each === islands[corner - (corner % 3)])).toBe(true);
  });

  it('measures against the whole model, in any units, and drops what is too small to see', async () => {
    const [plain, large] = [await simplify(createBall()), await simplify(createBall(undefined, 128))];
    expect(large.levelErrors[3]).toBeCloseTo(plain.levelErrors[3], 5);
    const build = createBall();
    build.mesh(build.node('Speck').setScale([0.01, 0.01, 0.01]), { POSITION: BALL.flat() });
    const [{ levels, parts }] = (await simplify(build)).meshes;
    expect(new Set(Array.from(levels[3], (vertex) => parts[vertex]))).toEqual(new Set([0]));
  });

  it('replaces earlier levels, and survives a .glb', async () => {
    const build = createBall();
    await simplify(build);
    const asset = await simplify(build, { errors: [0.03, 1] });
    const read = await new WebIO().registerExtensions([MeshLevelsExtension]).readBinary(await writeGlb(build.document));
    expect(asset.levelErrors).toHaveLength(2);
    expect(compileDocument(read, { name: asset.name })).toEqual(asset);
    expect(read.getRoot().listExtensionsRequired()).toEqual([]);
  });

  it('drops levels that a later pass made stale, with a warning', async () => {
    const build = createBall({});
    await simplify(build);
    const [primitive] = build.document.getRoot().listMeshes()[0].listPrimitives();
    primitive.setAttribute('POSITION', build.accessor('VEC3', BALL.slice(0, 300).flat()));
    expect(build.compile()).toMatchObject({ levelErrors: [], warnings: [{ code: 'stale-mesh-levels' }] });
  });

  it.each([[[]], [[0.02, 0.01]], [[0]], [[NaN]], [0.1]])('refuses the errors %j', (errors) => {
    expect(() => simplifyMeshes({ errors } as never)).toThrow(/simplifyMeshes.errors must be ascending .* but is /);
  });
});
