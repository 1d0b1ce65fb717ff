import { glMatrix, mat4, vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { FbxScene, layerElement, type Props, TRIANGLE } from '../../../../support/fbx-scene.js';
import { array, leaf } from '../../../../support/fbx-writer.js';
import { expectNear, open, validatorErrors } from './fbx-files.js';

const ORDERS = ['XYZ', 'XZY', 'YZX', 'YXZ', 'ZXY', 'ZYX'];
const move = (by: number[]) => mat4.fromTranslation(mat4.create(), by);
const grow = (by: number[]) => mat4.fromScaling(mat4.create(), by);
const undo = (matrix: mat4) => mat4.invert(mat4.create(), matrix)!;
const chain = (...matrices: mat4[]) => matrices.reduce((a, b) => mat4.multiply(mat4.create(), a, b));

function turn(degrees: number[], order = 'XYZ') {
  const axes = [...order].reverse().map((letter) => 'XYZ'.indexOf(letter));
  return chain(
    ...axes.map((axis) =>
      mat4.fromRotation(mat4.create(), glMatrix.toRadian(degrees[axis]), TRIANGLE.slice(axis * 3))!,
    ),
  );
}

const placed = (...matrices: mat4[]) =>
  [0, 3, 6].flatMap((at) => [...vec3.transformMat4([0, 0, 0], TRIANGLE.slice(at), chain(...matrices))]);

function poseOf(props: Props, settings: Props = {}) {
  const scene = new FbxScene();
  Object.assign(scene.settings, settings);
  scene.shape('box', props);
  return open(scene).pose();
}

describe('the transform stack', () => {
  test.each(ORDERS)('in the order %s', (order) => {
    const stack = {
      'Lcl Translation': [1, 2, 3],
      RotationOffset: [0.5, 0, -1],
      RotationPivot: [2, -1, 0.25],
      PreRotation: [10, 20, 30],
      'Lcl Rotation': [40, -70, 110],
      PostRotation: [-25, 15, 60],
      ScalingOffset: [0, 0.75, 1],
      ScalingPivot: [-1, 1, 2],
      'Lcl Scaling': [2, -0.5, 1.5],
    };
    const expected = placed(
      ...[stack['Lcl Translation'], stack.RotationOffset, stack.RotationPivot].map(move),
      turn(stack.PreRotation),
      turn(stack['Lcl Rotation'], order),
      undo(turn(stack.PostRotation)),
      undo(move(stack.RotationPivot)),
      ...[stack.ScalingOffset, stack.ScalingPivot].map(move),
      grow(stack['Lcl Scaling']),
      undo(move(stack.ScalingPivot)),
    );
    expectNear(poseOf({ ...stack, RotationOrder: ORDERS.indexOf(order) }), expected);
  });

  test.each<Props>([{ RotationActive: 0 }, { RotationSpaceForLimitOnly: 1 }])(
    '%j turns off order and pre-rotation',
    (off) => {
      const props = { 'Lcl Rotation': [10, 20, 30], PreRotation: [90, 0, 0], RotationOrder: 5, ...off };
      expectNear(poseOf(props), placed(turn([10, 20, 30])));
    },
  );

  test('a geometric transform moves the mesh but not the children, and adds no node', () => {
    const scene = new FbxScene();
    const geometric = { GeometricTranslation: [0, 5, 0], GeometricRotation: [0, 0, 90], GeometricScaling: [2, 1, 1] };
    scene.shape('child', {}, scene.shape('parent', geometric));
    const { pose, names } = open(scene);
    expectNear(pose(), [...placed(move([0, 5, 0]), turn([0, 0, 90]), grow([2, 1, 1])), ...TRIANGLE]);
    expect(names).toEqual(['parent', 'child']);
  });
});

describe('inheritance of scale', () => {
  const [offset, angles, own] = [
    [1, 2, 0],
    [0, 20, 45],
    [1, 3, 1],
  ];
  const expected = (mode: number, scale: number[]) => {
    const moved = move([...vec3.multiply([0, 0, 0], offset, scale)]);
    if (mode === 1) return placed(grow(scale), move(offset), turn(angles), grow(own));
    return placed(moved, turn(angles), grow(mode === 0 ? scale : [1, 1, 1]), grow(own));
  };
  function family(mode: number, scale: number[]) {
    const scene = new FbxScene();
    const parent = scene.node('parent', { 'Lcl Scaling': scale });
    scene.shape(
      'child',
      { 'Lcl Translation': offset, 'Lcl Rotation': angles, 'Lcl Scaling': own, InheritType: mode },
      parent,
    );
    return { scene, parent };
  }

  test.each([0, 1, 2])('mode %i under a uniform scale needs no helper', (mode) => {
    const { pose, names } = open(family(mode, [2, 2, 2]).scene);
    expectNear(pose(), expected(mode, [2, 2, 2]));
    expect(names).toEqual(['parent', 'child']);
  });

  test.each([0, 1, 2])('mode %i under an uneven scale', (mode) => {
    const { pose, names } = open(family(mode, [2, 1, 0.5]).scene);
    expectNear(pose(), expected(mode, [2, 1, 0.5]));
    expect(names.includes('parent_scale')).toBe(mode !== 1);
  });

  test.each([4, 0, -1])('a child ignores a scale that is animated to %i', (last) => {
    const { scene, parent } = family(2, [1, 1, 1]);
    const keys: [number, number][] = [
      [0, 1],
      [1, last],
    ];
    scene.animate(scene.take('Grow', 0, 1).layer, parent, 'Lcl Scaling', { X: keys, Y: keys, Z: keys });
    const { pose } = open(scene);
    for (const time of [0.3, 0.5, 1]) expectNear(pose(time), expected(2, new Array(3).fill(1 + (last - 1) * time)), 2);
  });

  test("a child that ignores its parent's scale still takes what the parent inherited", () => {
    const scene = new FbxScene();
    const middle = scene.node(
      'middle',
      { 'Lcl Scaling': [5, 5, 5], InheritType: 0 },
      scene.node('top', { 'Lcl Scaling': [1, 2, 3] }),
    );
    scene.shape('tip', { 'Lcl Translation': [1, 1, 1], InheritType: 2 }, middle);
    expectNear(open(scene).pose(), placed(move([5, 10, 15]), grow([1, 2, 3])));
  });
});

describe('units and axes', () => {
  const Z_UP = { UpAxis: 2, FrontAxis: 1, FrontAxisSign: -1, CoordAxis: 0 };
  const node = { 'Lcl Translation': [1, 2, 3], 'Lcl Rotation': [10, 20, 30] };

  test('inches with Z up', () => {
    const expected = placed(grow([0.0254, 0.0254, 0.0254]), turn([-90, 0, 0]), move([1, 2, 3]), turn([10, 20, 30]));
    expectNear(poseOf(node, { ...Z_UP, UnitScaleFactor: 2.54 }), expected, 6);
  });

  test('a file without settings is in centimetres, and its bones keep a scale of 1', () => {
    const scene = new FbxScene();
    scene.settings = {};
    scene.node('hand', { 'Lcl Translation': [100, 0, 0] });
    expectNear(open(scene).root.listNodes()[0].getMatrix(), [...move([1, 0, 0])]);
  });

  test("Blender's scale of 100 cancels its centimetres", () => {
    const scene = new FbxScene();
    scene.settings = {};
    scene.header.push(leaf('Creator', 'Blender (stable FBX IO)'));
    scene.shape('rig', { 'Lcl Scaling': [100, 100, 100] });
    const { root, pose } = open(scene);
    expectNear(root.listNodes()[0].getScale(), [1, 1, 1]);
    expectNear(pose(), TRIANGLE);
  });

  test('a left-handed file is mirrored, skin and all, and its faces still point outwards', async () => {
    const scene = new FbxScene();
    Object.assign(scene.settings, { UpAxis: 1, FrontAxis: 2, FrontAxisSign: -1, CoordAxis: 0 });
    const normals = layerElement('Normal', 'AllSame', array('Normals', 'd', [1, 1, 1]));
    const geometry = scene.mesh(scene.node('body'), TRIANGLE, [[0, 1, 2]], normals);
    scene.skin(geometry, { bone: scene.node('bone', node), weights: { 0: 1, 1: 1, 2: 1 }, offset: [4, 5, 6] });
    const { pose, primitives, document } = open(scene);
    const expected = placed(grow([1, 1, -1]), move([1, 2, 3]), turn([10, 20, 30]), move([4, 5, 6]));
    expectNear(
      pose(),
      [6, 3, 0].flatMap((at) => expected.slice(at, at + 3)),
    );

    const [a, b, c] = [0, 1, 2].map((vertex) => primitives[0].getAttribute('POSITION')!.getElement(vertex, [0, 0, 0]));
    const facing = vec3.cross([0, 0, 0], vec3.subtract(b, b, a), vec3.subtract(c, c, a));
    expectNear(primitives[0].getAttribute('NORMAL')!.getElement(0, []), [...vec3.normalize(facing, facing)]);
    expect(await validatorErrors(document)).toEqual([]);
  });
});

test('a hidden node hides its own mesh only', () => {
  const scene = new FbxScene();
  scene.shape('child', {}, scene.shape('parent', { Visibility: 0 }));
  expect(
    open(scene)
      .root.listNodes()
      .map((node) => node.getExtras()),
  ).toEqual([{ hidden: true }, {}]);
});
