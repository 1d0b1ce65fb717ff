import { createWorld } from 'bitecs';
import { getPosedVertices, play, spawnModel, updateAnimation } from 'ossature';
import { parseModel } from 'ossature/import';
import { describe, expect, test } from 'vitest';
import { FbxScene, TRIANGLE } from '../../../../support/fbx-scene.js';
import { block } from '../../../../support/fbx-writer.js';
import { expectNear, open, sampleScene, SYNTAXES, textOf, validatorErrors } from './fbx-files.js';

const RISEN = [1, 1.5, 0, 0, 2.5, 0, 0, 1.5, 1];

describe.each(SYNTAXES)('%j', (syntax) => {
  test('gives the same valid model', async () => {
    const { document, root, names, pose, warnings } = open(sampleScene(syntax));
    expect(names).toEqual(['hip', 'knee', 'body']);
    expect(warnings).toEqual([]);
    expectNear(pose(), TRIANGLE);
    expectNear(pose(0.75), RISEN);
    expect(root.listMeshes()[0].getExtras()).toEqual({ targetNames: ['Smile'] });
    expect(root.listTextures()[0].getImage()).toEqual(Uint8Array.of(1, 2, 3, 4));
    expect(await validatorErrors(document)).toEqual([]);
  });

  test('plays in a world', async () => {
    const world = createWorld();
    const entity = spawnModel(world, await parseModel(sampleScene(syntax).bytes()));
    play(world, entity, 'Rise', { time: 0.75 });
    updateAnimation(world, 0);
    expectNear(getPosedVertices(world, entity), RISEN, 2);
  });

  test('keeps names as they are', () => {
    const given = ['__proto__', 'constructor', 'aβカ😂', 'say "hi"; {1,2}', 'rig::arm:L', 'Scene'];
    const scene = new FbxScene(syntax);
    for (const name of given) scene.node(name, Object.fromEntries([[name, 1]]));
    const { root, names } = open(scene);
    expect(names).toEqual(given);
    expect(root.listScenes()[0].listChildren()).toHaveLength(given.length);
  });
});

describe('text', () => {
  const text = textOf(sampleScene({ version: 7500 }));

  test.each([
    ['a byte-order mark', `\ufeff${text}`],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['comments', text.replaceAll('\n', ' ; a "comment" {\n')],
    ['lists broken before their commas', text.replaceAll(',', '\n\t,')],
    ['leading and trailing commas', text.replace(/a: (.*)/g, 'a: ,$1,')],
    ['exponents and signs', text.replace('a: 1,0,0,0,1,0', 'a: +10E-1,-0.,.0,0e5,0.01e+2,0')],
    ['no header', text.slice(text.indexOf('GlobalSettings'))],
  ])('with %s', (_, variant) => expectNear(open(variant).pose(0.75), RISEN));

  test('in a legacy code page', () => {
    const bytes = Buffer.from(text.replace('Model::hip', 'Model::\x8d\x98'), 'latin1');
    expect(open(bytes, { encoding: 'shift_jis' })).toMatchObject({ names: ['腰', 'knee', 'body'], warnings: [] });
    expect(open(bytes).warnings).toEqual(['guessed-encoding']);
  });
});

test('a property that an object lacks comes from its template', () => {
  const scene = new FbxScene();
  const template = block('PropertyTemplate', ['FbxNode'], scene.properties({ 'Lcl Scaling': [2, 2, 2] }));
  scene.definitions.push(block('ObjectType', ['Model'], template));
  scene.node('plain');
  scene.node('own', { 'Lcl Scaling': [3, 3, 3] });
  expect(
    open(scene)
      .root.listNodes()
      .map((node) => node.getScale()[0]),
  ).toEqual([2, 3]);
});

test('the second of two FBX 6 nodes of one name is skipped with a warning', () => {
  const scene = new FbxScene({ version: 6100 });
  scene.shape('box');
  scene.shape('box');
  expect(open(scene)).toMatchObject({ names: ['box'], warnings: ['duplicate-node'] });
});

test("unconnected nodes are kept, but not the editor's viewports", () => {
  const scene = new FbxScene({ version: 6100 });
  scene.add('Model', 'Producer Top', 'Camera');
  scene.add('Model', 'Camera Switcher', 'CameraSwitcher');
  scene.add('Model', 'stray', 'Null');
  expect(open(scene).names).toEqual(['stray']);
});

test.each([7400, 7500])('a binary record of version %i may leave its end at 0', (version) => {
  const bytes = Buffer.from(sampleScene({ version, binary: true }).bytes());
  const start = bytes.indexOf('Vertices') - (version < 7500 ? 13 : 25);
  bytes.writeUInt32LE(0, start);
  expectNear(open(bytes).pose(0.75), RISEN);
});

test('a subtype may start with "Fbx"', () => {
  const text = textOf(sampleScene({ version: 7400 })).replace(/"(Mesh|Skin|Cluster)"/g, '"Fbx$1"');
  expectNear(open(text).pose(0.75), RISEN);
});
