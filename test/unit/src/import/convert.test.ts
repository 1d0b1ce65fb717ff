import { NodeIO, type Document } from '@gltf-transform/core';
import { validateBytes } from 'gltf-validator';
import { createWorld } from 'bitecs';
import { getPosedVertices, play, spawnModel, updateAnimation, type ModelAsset } from 'ossature';
import { convertModel, parseModel } from 'ossature/import';
import { convertFile } from 'ossature/node';
import { expect, it } from 'vitest';
import { compress } from '../../../support/compressed-gltf.js';
import {
  accessor,
  addClip,
  expectClose,
  figure,
  folderOf,
  nodeOf,
  png,
  textured,
  toGlb,
} from '../../../support/pipeline.js';
import { poseDocument } from '../../../support/pose-document.js';

async function expectValid(glb: Uint8Array) {
  const { issues } = await validateBytes(glb);
  expect(issues.messages.filter(({ severity }: { severity: number }) => severity === 0)).toEqual([]);
}

it('writes a valid file with the passes applied', async () => {
  const { glb } = await convertModel(await toGlb(figure()), {
    cutClips: { frames: { Walk: [5, 15], Pose: [3, 3] } },
    addMarkers: { Walk: [{ name: 'step', time: 0.5 }] },
    cleanRig: { root: 'Hips', drop: ['_End$'], sort: true },
    rescale: 2,
  });
  await expectValid(glb);
  expect((await parseModel(glb)).clips).toMatchObject([
    { name: 'Walk', duration: 1, markers: [{ name: 'step', time: 0.5 }] },
    { name: 'Pose', duration: 0 },
  ]);
});

function pose(asset: ModelAsset, time: number) {
  const world = createWorld();
  const entity = spawnModel(world, asset);
  play(world, entity, asset.clips.length - 1, { time, loop: 'once' });
  updateAnimation(world, 0);
  return getPosedVertices(world, entity).sort();
}

const body = (document: Document) => nodeOf(document, 'Body').getMesh()!.listPrimitives()[0];
const weigh = (weights: number[]) => (document: Document) =>
  body(document).getAttribute('WEIGHTS_0')!.setElement(1, weights);
const move = (times: number[]) => (document: Document) =>
  addClip(document, 'Odd', ['Hips', 'translation', times, [0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 3]]);

it.each<[string, (document: Document) => unknown]>([
  ['weights that do not sum to 1', weigh([0.2, 0.4, 0, 0])],
  ['a joint named twice', weigh([0.25, 0.5, 0.25, 0])],
  ['a negative weight', weigh([-0.5, 1.5, 0, 0])],
  ['a vertex with no weight', weigh([0, 0, 0, 0])],
  ['keys before 0', move([-1, -0.5, 1, 2])],
  ['two keys at one time', move([0, 0, 2, 2])],
  ['a long rotation at rest', (document) => nodeOf(document, 'Head').setRotation([0, 0, 1, 1])],
  [
    'long rotation keys',
    (document) => addClip(document, 'Odd', ['Spine', 'rotation', [0, 2], [0, 0, 0, 2, 0, 0, 1, 1]]),
  ],
  [
    'long and empty normals',
    (document) => body(document).setAttribute('NORMAL', accessor(document, 'VEC3', [0, 0, 2, 0, 0, 0, 0, 0, 1])),
  ],
])('mends %s, and poses the same', async (_, spoil) => {
  const document = figure();
  spoil(document);
  const bytes = await toGlb(document);
  expect((await validateBytes(bytes)).issues.numErrors).toBeGreaterThan(0);
  const { glb } = await convertModel(bytes);
  await expectValid(glb);
  const [source, converted] = [await parseModel(bytes), await parseModel(glb, { strict: true })];
  for (const time of [0, 0.6, 1.9, 2]) expectClose(pose(converted, time), pose(source, time), 2);
});

it('writes a valid file for a scene with nothing in it', async () => {
  const { glb } = await convertModel(Buffer.from('{ "asset": { "version": "2.0" }, "scenes": [{}], "scene": 0 }'));
  await expectValid(glb);
});

it.each(['utf8', 'utf16le'] as const)('reads a .gltf in %s with a byte-order mark', async (encoding) => {
  const text = '\uFEFF{ "asset": { "version": "2.0" }, "nodes": [{ "name": "Hüfte" }] }\0';
  expect((await parseModel(Buffer.from(text, encoding))).bones).toMatchObject([{ name: 'Hüfte' }]);
});

it('keeps a clip with no keys in its place', async () => {
  const document = figure();
  document.createAnimation('Nothing');
  const { glb, warnings } = await convertModel(await toGlb(document));
  await expectValid(glb);
  expect(warnings).toMatchObject([{ code: 'empty-clip' }]);
  expect((await parseModel(glb)).clips.map(({ name }) => name)).toEqual(['Take', 'Nothing']);
});

it.each([{ 'skin.png': png(7) }, {}])('embeds a texture, or leaves no trace of a missing one', async (files) => {
  const folder = folderOf({ 'sign.gltf': await textured('C:\\art\\skin.png'), ...files });
  const { glb } = await convertFile(`${folder}/sign.gltf`);
  await expectValid(glb);
  expect((await parseModel(glb, { strict: true })).meshes[0].material.texture?.bytes).toEqual(files['skin.png']);
  expect(new TextDecoder().decode(glb)).not.toContain('C:');
});

it('writes no texture that a pass has left unused', async () => {
  const options = { files: { 'skin.png': png(7) }, cleanRig: { dropMeshes: true } };
  const { glb } = await convertModel(await textured('skin.png'), options);
  await expectValid(glb);
  expect(new TextDecoder().decode(glb)).not.toContain('PNG');
});

it.each(['meshopt', 'draco'] as const)('decodes %s, and writes a file that needs no decoder', async (method) => {
  const packed = await compress(figure(), method);
  await expect(new NodeIO().readBinary(packed)).rejects.toThrow(/required extension/i);
  const { glb } = await convertModel(packed);
  await expectValid(glb);
  const moment = { clip: 'Take', time: 0.7 };
  const { vertices } = poseDocument(await new NodeIO().readBinary(glb), moment);
  expectClose(vertices.sort(), poseDocument(figure(), moment).vertices.sort(), 2);
});

it('leaves the bytes that it was given as they were', async () => {
  const bytes = await toGlb(figure());
  await convertModel(bytes, { rescale: 3, cleanRig: { root: 'Hips' } });
  expect(bytes).toEqual(await toGlb(figure()));
});
