import { describe, test } from 'vitest';
import { FbxScene, TRIANGLE } from '../../../../support/fbx-scene.js';
import { array, block, leaf } from '../../../../support/fbx-writer.js';
import { expectNear, open, sampleScene } from './fbx-files.js';

const WHOLE = { 0: 1, 1: 1, 2: 1 };
const RAISED_BY_2 = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 2, 1];
const Z_UP = { UpAxis: 2, FrontAxis: 1, FrontAxisSign: -1, CoordAxis: 0 };

describe.each(['Maya', 'Blender'])('a cluster from %s with no Transform', (creator) => {
  /** In decimetres with Z up. The bone rests at a height of 5, and was bound at 2. */
  function bound() {
    const scene = new FbxScene();
    scene.settings = { UnitScaleFactor: 10, ...Z_UP };
    scene.header.push(leaf('Creator', creator));
    const bone = scene.node('bone', { 'Lcl Translation': [0, 0, 5] });
    scene.skin(scene.mesh(scene.node('body')), { bone, weights: WHOLE });
    return { scene, bone, cluster: scene.objects[scene.objects.length - 1] };
  }
  const POSED = [0.1, 0.3, 0, 0, 0.3, -0.1, 0, 0.4, 0];

  test('is bound where its TransformLink says', () => {
    const { scene, cluster } = bound();
    cluster.children.push(array('Transform', 'd', Array(16).fill(0)), array('TransformLink', 'd', RAISED_BY_2));
    expectNear(open(scene).pose(), POSED);
  });

  test('is bound where the bind pose says', () => {
    const { scene, bone } = bound();
    const entry = block('PoseNode', [], leaf('Node', bone.id), array('Matrix', 'd', RAISED_BY_2));
    scene.add('Pose', 'bind', 'BindPose', {}, entry);
    expectNear(open(scene).pose(), POSED);
  });
});

test('FBX 6 may connect a skin to a node whose geometry is apart from it', () => {
  const scene = new FbxScene({ version: 6100 });
  const body = scene.node('body');
  scene.mesh(scene.connect(scene.add('Geometry', 'shape', 'Mesh'), body));
  scene.skin(body, { bone: scene.node('bone'), weights: WHOLE, offset: [0, 3, 0] });
  expectNear(open(scene).pose(), [1, 3, 0, 0, 4, 0, 0, 3, 1]);
});

test('a deformer that is connected twice counts once', () => {
  const scene = sampleScene({ version: 7400 });
  const expected = open(scene).pose(2);
  const deformers = scene.objects.filter(({ name }) => name === 'Deformer').map(({ values }) => values[0]);
  scene.connections.push(...scene.connections.filter(({ values }) => deformers.includes(values[1])));
  scene.morph(scene.mesh(scene.node('face')), 'Blink', 100, [[100, 1]]);
  scene.connections.push(scene.connections[scene.connections.length - 1]);
  expectNear(open(scene).pose(2), [...expected, 2, ...TRIANGLE.slice(1)]);
});
