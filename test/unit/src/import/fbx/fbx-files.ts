import { type Document, WebIO } from '@gltf-transform/core';
import { validateBytes } from 'gltf-validator';
import { expect } from 'vitest';
import { ImportError } from '../../../../../src/check/errors.js';
import { readFbx } from '../../../../../src/import/fbx/read-fbx.js';
import { DEFAULT_LIMITS, type ImportLimits } from '../../../../../src/import/reader.js';
import { FbxScene, layerElement, TRIANGLE } from '../../../../support/fbx-scene.js';
import { array, block, leaf, type Syntax } from '../../../../support/fbx-writer.js';
import { poseDocument } from '../../../../support/pose-document.js';

export const SYNTAXES: Syntax[] = [
  { version: 6100 },
  { version: 6100, binary: true },
  { version: 6100, binary: true, bigEndian: true },
  { version: 7100 },
  { version: 7500 },
  { version: 7400, binary: true },
  { version: 7500, binary: true, compressed: true },
  { version: 7700, binary: true, compressed: true, bigEndian: true },
];

type Input = FbxScene | Uint8Array | string;

export const textOf = (scene: FbxScene) => new TextDecoder().decode(scene.bytes());

export function open(input: Input, options: { limits?: Partial<ImportLimits>; encoding?: string } = {}) {
  const bytes =
    input instanceof FbxScene ? input.bytes() : typeof input === 'string' ? new TextEncoder().encode(input) : input;
  const warnings: string[] = [];
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const document = readFbx(bytes, { ...options, file: 'test.fbx', limits, warn: (code) => void warnings.push(code) });
  const root = document.getRoot();
  return {
    document,
    root,
    warnings,
    names: root.listNodes().map((node) => node.getName()),
    primitives: root.listMeshes().flatMap((mesh) => mesh.listPrimitives()),
    /** All vertices at rest or, given a time, in the first clip. */
    pose: (time?: number) => [...poseDocument(document, time === undefined ? {} : { clip: 0, time }).vertices],
  };
}

export function refusal(input: Input, limits?: Partial<ImportLimits>) {
  try {
    open(input, { limits });
  } catch (error) {
    if (error instanceof ImportError) return error;
    throw error;
  }
  throw new Error('The file was accepted.');
}

export function expectNear(actual: ArrayLike<number> | null | undefined, expected: number[], digits = 4) {
  expect(Array.from(actual ?? [])).toEqual(expected.map((value) => expect.closeTo(value, digits)));
}

/** The errors that the Khronos validator finds in a document. Its textures go first, and a buffer left empty. */
export async function validatorErrors(document: Document) {
  const root = document.getRoot();
  for (const texture of root.listTextures()) texture.dispose();
  if (root.listAccessors().length === 0) root.listBuffers()[0].dispose();
  const { issues } = await validateBytes(await new WebIO().writeBinary(document));
  return issues.messages.filter(({ severity }: { severity: number }) => severity === 0);
}

/** A skinned, textured triangle with a blend shape, whose bone rises by 2 in a second. */
export function sampleScene(syntax: Syntax) {
  const scene = new FbxScene(syntax);
  const hip = scene.node('hip', { 'Lcl Scaling': [1, 1, 1], RotationPivot: [1, 0, 0], PreRotation: [0, 0, 0] });
  const knee = scene.node('knee', { 'Lcl Translation': [0, 1, 0], InheritType: 2 }, hip);
  const body = scene.node('body', { Smile: 0 });
  const geometry = scene.mesh(
    body,
    TRIANGLE,
    [[0, 1, 2]],
    layerElement('Normal', 'ByVertice', array('Normals', 'd', TRIANGLE)),
    layerElement('UV', 'ByPolygonVertex', array('UV', 'd', [0, 0, 1, 1]), array('UVIndex', 'i', [0, 1, 1])),
    layerElement('Material', 'AllSame', array('Materials', 'i', [0])),
  );
  scene.skin(
    geometry,
    { bone: hip, weights: { 0: 1, 1: 0.5 }, offset: [0, 0, 0] },
    { bone: knee, weights: { 1: 0.5, 2: 1 }, offset: [0, -1, 0] },
  );
  const material = scene.connect(scene.add('Material', 'cloth', '', { DiffuseColor: [1, 0, 0] }), body);
  const texture = scene.connect(
    scene.add('Texture', 'weave', '', {}, leaf('FileName', 'weave.png')),
    material,
    'DiffuseColor',
  );
  scene.connect(scene.add('Video', 'weave', 'Clip', {}, leaf('Content', Uint8Array.of(1, 2, 3, 4))), texture);
  if (syntax.version < 7000) {
    geometry.record.children.push(
      block('Shape', ['Smile'], array('Indexes', 'i', [0]), array('Vertices', 'd', [1, 0, 0])),
    );
    scene.legacyTake('Rise', 1, hip, ['Transform', 'T', 'Y'], ['0,0,U,s,2,2,a,0.25,0.25', '0.5,1,L', '1,2,C,s']);
  } else {
    const { layer, addLayer } = scene.take('Rise', 0, 1);
    const repeat = block('Post-Extrapolation', [], leaf('Type', { letter: 'A' }), leaf('Repetition', -1));
    scene.animate(
      layer,
      hip,
      'Lcl Translation',
      {
        Y: [
          [0, 0, 0x408, [2, 2]],
          [0.5, 1],
        ],
      },
      repeat,
    );
    scene.animate(addLayer({ Weight: 50 }), knee, 'Lcl Rotation', {
      X: [
        [0, 0, 0x108],
        [1, 0],
      ],
    });
    scene.animate(layer, scene.morph(geometry, 'Smile', 0, [[100, 1]]), 'DeformPercent', {
      DeformPercent: [
        [0, 0, 0x2],
        [2, 100],
      ],
    });
  }
  return scene;
}
