import { Document } from '@gltf-transform/core';
import { parseModel, type ImportOptions } from 'ossature/import';
import { expect, it } from 'vitest';
import { accessor, addClip, figure, nodeOf, refusal, textured, toGlb } from '../../../support/pipeline.js';

const bodyOf = (document: Document) => nodeOf(document, 'Body').getMesh()!.listPrimitives()[0];

function addManyWeights(document: Document) {
  const skin = nodeOf(document, 'Body').getSkin()!.setInverseBindMatrices(null);
  for (let i = 0; i < 9; i++) {
    const joint = document.createNode(`Extra${i}`);
    nodeOf(document, 'Hips').addChild(joint);
    skin.addJoint(joint);
  }
  for (let set = 0; set < 3; set++) {
    const joints = Uint16Array.from({ length: 12 }, (_, i) => set * 4 + (i % 4));
    bodyOf(document).setAttribute(`JOINTS_${set}`, accessor(document, 'VEC4', joints));
    bodyOf(document).setAttribute(`WEIGHTS_${set}`, accessor(document, 'VEC4', new Array(12).fill(1 / 12)));
  }
}

function animateStranger(document: Document) {
  document.createNode('Stranger');
  addClip(document, 'Odd', ['Stranger', 'scale', [0], [1, 1, 1]], ['Leg', 'scale', [0], [1, 1, 1]]);
}

it.each<[string, (document: Document) => unknown]>([
  ['unknown-bone', animateStranger],
  ['empty-clip', (document) => document.createAnimation('Nothing')],
  ['unweighted-vertices', (document) => bodyOf(document).getAttribute('WEIGHTS_0')!.setElement(0, [0, 0, 0, 0])],
  ['too-many-weights', addManyWeights],
])('warns %s, which strict makes an error', async (code, spoil) => {
  const document = figure();
  spoil(document);
  const bytes = await toGlb(document);
  expect((await parseModel(bytes)).warnings).toMatchObject([{ code }]);
  expect((await refusal(parseModel(bytes, { strict: true }))).reason).toContain(`[${code}]`);
  expect((await refusal(parseModel(bytes, { strict: [code] }))).reason).toContain(`[${code}]`);
  expect((await parseModel(bytes, { strict: ['missing-texture'] })).warnings).toHaveLength(1);
});

it('passes a sound model under every demand', async () => {
  const options: ImportOptions = { strict: true, require: ['skeleton', 'animation'] };
  expect((await parseModel(await toGlb(figure()), options)).warnings).toEqual([]);
});

it.each(['skeleton', 'animation'] as const)('refuses a model that lacks a required %s', async (need) => {
  const error = await refusal(parseModel(await textured('skin.png'), { require: [need] }));
  expect(error.reason).toContain(`it has no ${need}`);
});

it('opens a file with nothing in it as a model with nothing to draw', async () => {
  expect(await parseModel(await toGlb(new Document()))).toMatchObject({ parts: [], clips: [] });
});
