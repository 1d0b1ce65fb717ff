import { encode } from 'fast-png';
import { convertModel, parseModel } from 'ossature/import';
import { expect, test } from 'vitest';
import { tga } from '../images/image-files.js';
import { HEADER, material, triangle } from './x-files.js';

const grey = (...alphas: number[]) => Uint8Array.from(alphas.flatMap((alpha) => [9, 9, 9, alpha]));
const asTga = (...alphas: number[]) => Uint8Array.from(tga(2, 32, 8, [...grey(...alphas)]));
const asPng = (channels: number) => encode({ width: 1, height: 1, channels, data: new Uint8Array(channels) });

function leaf(opacity = 1) {
  const paint = material('', [1, 1, 1, opacity], 'TextureFilename { "leaf.img"; }');
  return new TextEncoder().encode(HEADER + triangle(`MeshMaterialList { 1; 1; 0;; ${paint} }`));
}

test.each([
  ['a mask', asTga(0, 255, 250, 128), { alphaMode: 'cutout', alphaCutoff: 0.5 }],
  ['gloss in its alpha', asTga(0, 255, 90, 128), { alphaMode: 'opaque' }],
  ['an unused alpha', asTga(0, 0, 0, 0), { alphaMode: 'opaque' }],
  ['nothing clear', asTga(255, 255, 255, 200), { alphaMode: 'opaque' }],
  ['a PNG with alpha', asPng(4), { alphaMode: 'cutout', alphaCutoff: 0.1 }],
  ['a PNG without', asPng(3), { alphaMode: 'opaque' }],
])('a texture with %s is drawn as such, also once converted', async (_, image, expected) => {
  const files = { 'leaf.img': image };
  const { glb } = await convertModel(leaf(), { files });
  for (const model of [await parseModel(leaf(), { files }), await parseModel(glb)]) {
    expect(model.warnings).toEqual([]);
    expect(model.meshes[0].material).toMatchObject(expected);
  }
});

test('a translucent material blends its mask', async () => {
  const model = await parseModel(leaf(0.5), { files: { 'leaf.img': asTga(0, 255, 255, 0) } });
  expect(model.meshes[0].material.alphaMode).toBe('blend');
});

test('a texture is not missed if its mesh is dropped', async () => {
  const codesOf = async (dropMeshes: boolean) => {
    const bytes = Buffer.concat([leaf(), Buffer.from('Frame Hips {}')]);
    const { warnings } = await parseModel(bytes, { cleanRig: { root: 'Hips', dropMeshes } });
    return warnings.map(({ code }) => code);
  };
  expect([await codesOf(false), await codesOf(true)]).toEqual([['missing-texture'], []]);
});
