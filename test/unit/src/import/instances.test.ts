import { Document, NodeIO } from '@gltf-transform/core';
import { EXTMeshGPUInstancing } from '@gltf-transform/extensions';
import { createWorld } from 'bitecs';
import { getPosedVertices, spawnModel, updateAnimation } from 'ossature';
import { convertModel, parseModel } from 'ossature/import';
import { expect, it } from 'vitest';
import { accessor } from '../../../support/pipeline.js';

/** A triangle, with a copy at each of these distances along X. */
function fence(distances: number[]) {
  const document = new Document();
  const positions = accessor(document, 'VEC3', [0, 0, 0, 1, 0, 0, 0, 1, 0]);
  const mesh = document.createMesh().addPrimitive(document.createPrimitive().setAttribute('POSITION', positions));
  const instances = document.createExtension(EXTMeshGPUInstancing).setRequired(true).createInstancedMesh();
  const places = distances.flatMap((x) => [x, 0, 0]);
  instances.setAttribute('TRANSLATION', accessor(document, 'VEC3', places));
  const post = document.createNode('post').setMesh(mesh).setExtension('EXT_mesh_gpu_instancing', instances);
  document.createScene().addChild(post);
  return new NodeIO().registerExtensions([EXTMeshGPUInstancing]).writeBinary(document);
}

it('places, rescales and converts the copies of an instanced mesh', async () => {
  const { glb, warnings } = await convertModel(await fence([0, 5]), { rescale: 2 });
  const world = createWorld();
  const entity = spawnModel(world, await parseModel(glb));
  updateAnimation(world, 0);
  expect(warnings).toEqual([]);
  expect([...getPosedVertices(world, entity)].filter((_, i) => i % 3 === 0)).toEqual([0, 2, 0, 10, 12, 10]);
});

it('counts the copies against the limit', async () => {
  const opening = parseModel(await fence(Array(1000).fill(0)), { limits: { inflatedBytes: 1e6 } });
  await expect(opening).rejects.toThrow('1000 instances of "post"');
});
