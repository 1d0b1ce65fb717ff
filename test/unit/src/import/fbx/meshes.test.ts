import { describe, expect, test } from 'vitest';
import { FbxScene, layerElement, TRIANGLE } from '../../../../support/fbx-scene.js';
import { array, block, type FbxRecord, leaf } from '../../../../support/fbx-writer.js';
import { expectNear, open, validatorErrors } from './fbx-files.js';

const SQUARE = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];
const HALVES = [
  [0, 1, 2],
  [0, 2, 3],
];

/** An attribute's values at the six corners of a square of two triangles. */
function cornersOf(semantic: string, element: FbxRecord) {
  const scene = new FbxScene();
  scene.mesh(scene.node('square'), SQUARE, HALVES, element);
  const { primitives, warnings } = open(scene);
  const attribute = primitives[0].getAttribute(semantic)!;
  const values = [...primitives[0].getIndices()!.getArray()!].map((vertex) =>
    attribute.getElement(vertex, [] as number[]),
  );
  return { values, vertexCount: attribute.getCount(), warnings };
}

describe('polygons', () => {
  test('a concave polygon is covered exactly, and points and lines are left out', () => {
    const scene = new FbxScene();
    scene.mesh(scene.node('dart'), [0, 0, 0, 2, 1, 0, 4, 0, 0, 2, 3, 0], [[0], [0, 1], [0, 1, 2, 3]]);
    const [primitive] = open(scene).primitives;
    const corners = [...primitive.getIndices()!.getArray()!].map((i) =>
      primitive.getAttribute('POSITION')!.getElement(i, [0, 0, 0]),
    );
    const areas = [corners.slice(0, 3), corners.slice(3)].map(
      ([a, b, c]) => ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2,
    );
    expect(areas).toEqual([2, 2]);
  });

  test('a mesh with no faces leaves a bare node, and a NURBS surface a warning', () => {
    const scene = new FbxScene();
    scene.mesh(scene.node('wire'), TRIANGLE, [[0, 1]]);
    scene.add('Model', 'dome', 'NurbsSurface');
    expect(open(scene)).toMatchObject({ names: ['wire', 'dome'], primitives: [], warnings: ['unsupported-primitive'] });
  });

  test('instances share a mesh unless their geometric transforms differ', () => {
    const scene = new FbxScene();
    const geometry = scene.mesh(scene.node('first'));
    scene.connect(geometry, scene.node('second', { 'Lcl Translation': [5, 0, 0] }));
    scene.connect(geometry, scene.node('third', { GeometricTranslation: [9, 0, 0] }));
    const { root, pose } = open(scene);
    expect(root.listMeshes()).toHaveLength(2);
    expect([0, 9, 18].map((at) => pose()[at])).toEqual([1, 6, 10]);
  });
});

describe('layers', () => {
  const uvs = array('UV', 'd', [0, 0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0]);
  test.each([
    ['ByPolygonVertex', undefined, [0, 1, 2, 3, 4, 5], 6],
    ['ByPolygonVertex', [5, 4, 3, 5, 3, 1], [5, 4, 3, 5, 3, 1], 4],
    ['ByVertice', undefined, [0, 1, 2, 0, 2, 3], 4],
    ['ByControlPoint', [3, 2, 1, 0], [3, 2, 1, 3, 1, 0], 4],
    ['ByPolygon', [4, 2], [4, 4, 4, 2, 2, 2], 6],
    ['AllSame', [3], [3, 3, 3, 3, 3, 3], 4],
    ['ByPolygonVertex', [1, -1, 1, 1, 1, 1], [1, 0, 1, 1, 1, 1], 4],
  ])('%s with indices %j', (mapping, indices, us, vertexCount) => {
    const element = layerElement('UV', mapping, uvs, ...(indices ? [array('UVIndex', 'i', indices)] : []));
    expect(cornersOf('TEXCOORD_0', element)).toEqual({ values: us.map((u) => [u, 1]), vertexCount, warnings: [] });
  });

  test('colours become linear and stay in range', () => {
    const { values } = cornersOf('COLOR_0', layerElement('Color', 'AllSame', array('Colors', 'd', [0.5, 2, -1, 0.5])));
    expectNear(values[0], [0.21404, 1, 0, 0.5]);
  });

  test('normals that are zero, not numbers or missing are those of their faces', () => {
    const normals = array('Normals', 'd', [0, 3, 0, 0, 0, 0, NaN, NaN, NaN]);
    const { values, warnings } = cornersOf('NORMAL', layerElement('Normal', 'ByPolygonVertex', normals));
    expectNear(values.flat(), [0, 1, 0, ...new Array(5).fill([0, 0, 1]).flat()]);
    expect(warnings).toEqual(['bad-attribute']);
  });
});

describe('skins', () => {
  function skinned() {
    const scene = new FbxScene();
    const geometry = scene.mesh(scene.node('body', { 'Lcl Translation': [0, 0, 7] }));
    const bone = (x: number) => scene.node(`bone${x}`, { 'Lcl Translation': [x, 0, 0] });
    return { scene, geometry, bone, offset: [0, 0, 0] };
  }

  test('weights are brought to a sum of 1, and a vertex with none follows its node', async () => {
    const { scene, geometry, bone, offset } = skinned();
    scene.skin(
      geometry,
      { bone: bone(10), weights: { 0: 0.2, 1: 3, 2: 0, 99: 1 }, offset },
      { bone: bone(20), weights: { 1: 1 }, offset },
    );
    const { pose, warnings, names, document } = open(scene);
    expectNear(pose(), [11, 0, 0, 12.5, 1, 0, 0, 0, 8]);
    expect(warnings).toEqual(['unweighted-vertices']);
    expect(names).toContain('scene_root');
    expect(await validatorErrors(document)).toEqual([]);
  });

  test('a vertex belongs to the first skin that weights it, and a bone may be bound twice', async () => {
    const { scene, geometry, bone, offset } = skinned();
    const only = bone(10);
    scene.skin(geometry, { bone: only, weights: { 0: 1, 1: 1 }, offset });
    scene.skin(geometry, { bone: only, weights: { 1: 1, 2: 1 }, offset: [5, 0, 0] });
    const { pose, document } = open(scene);
    expectNear(pose(), [11, 0, 0, 10, 1, 0, 15, 0, 1]);
    expect(await validatorErrors(document)).toEqual([]);
  });

  test('more than four weights are kept', async () => {
    const { scene, geometry, bone, offset } = skinned();
    scene.skin(geometry, ...[1, 2, 3, 4, 5, 6].map((x) => ({ bone: bone(x), weights: { 0: x, 1: 1, 2: 1 }, offset })));
    const { pose, document } = open(scene);
    expectNear(pose(), [1 + 91 / 21, 0, 0, 3.5, 1, 0, 3.5, 0, 1]);
    expect(await validatorErrors(document)).toEqual([]);
  });

  test('without a bind matrix the rest pose is the bind pose, and a cluster without a bone is skipped', () => {
    const { scene, geometry, bone } = skinned();
    scene.skin(geometry, { bone: bone(10), weights: { 0: 1, 1: 1, 2: 1 } }, { weights: { 0: 1 } });
    const { pose, warnings } = open(scene);
    expectNear(pose(), [1, 0, 7, 0, 1, 7, 0, 0, 8]);
    expect(warnings).toEqual(['unknown-bone']);
  });

  test.each([
    ['DualQuaternion', [], ['unsupported-skinning']],
    ['Blend', [0, 0.5, 0], ['unsupported-skinning']],
    ['Blend', [0, 0, 0], []],
  ])('a %s skin with the shares %j warns %j', (method, shares, warnings) => {
    const { scene, geometry, bone } = skinned();
    const skin = scene.skin(geometry, { bone: bone(1), weights: { 0: 1, 1: 1, 2: 1 } });
    skin.record.children.push(leaf('SkinningType', method), array('BlendWeights', 'd', shares));
    expect(open(scene).warnings).toEqual(warnings);
  });
});

describe('blend shapes', () => {
  const STAGES: [number, number][] = [
    [100, 4],
    [50, 10],
  ];

  test.each([
    [0, 0],
    [25, 5],
    [50, 10],
    [75, 7],
    [100, 4],
    [150, -2],
    [-25, -5],
  ])('%i%% with an in-between moves by %i', (percent, x) => {
    const scene = new FbxScene();
    scene.morph(scene.mesh(scene.node('head')), 'Smile', percent, STAGES);
    const { pose, root } = open(scene);
    expect(pose()[0]).toBeCloseTo(1 + x);
    expect(root.listMeshes()[0].getExtras().targetNames).toEqual(['Smile@50', 'Smile']);
  });

  test('an animated channel passes through its in-between, while another keeps its weight', () => {
    const scene = new FbxScene();
    const geometry = scene.mesh(scene.node('head', { GeometricScaling: [2, 1, 1] }));
    scene.morph(geometry, 'Frown', 50, [[100, 2]]);
    const smile = scene.morph(geometry, 'Smile', 0, STAGES);
    scene.animate(scene.take('Talk', 0, 3).layer, smile, 'DeformPercent', {
      DeformPercent: [
        [0, 0],
        [3, 90],
      ],
    });
    expectNear(
      [0, 1, 5 / 3, 2.5].map((time) => open(scene).pose(time)[0] / 2),
      [2, 8, 12, 9],
      1,
    );
  });

  test('FBX 6 drives a shape by a property of its name', () => {
    const scene = new FbxScene({ version: 6100 });
    const shape = block('Shape', ['Smile'], array('Indexes', 'i', [0]), array('Vertices', 'd', [4, 0, 0]));
    const head = scene.mesh(scene.node('head', { Smile: 25 }), TRIANGLE, [[0, 1, 2]], shape);
    scene.legacyTake('Talk', 1, head, ['Smile'], ['0,0,L', '1,100,L']);
    const { pose } = open(scene);
    expectNear([pose()[0], pose(0.75)[0]], [2, 4]);
  });

  test("Blender's full weights mask a shape", () => {
    const scene = new FbxScene();
    scene.header.push(leaf('Creator', 'Blender'));
    scene.morph(scene.mesh(scene.node('head')), 'Smile', 100, [[25, 4]]);
    expect(open(scene).pose()[0]).toBeCloseTo(2);
  });
});
