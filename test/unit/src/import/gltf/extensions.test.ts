import { NodeIO } from '@gltf-transform/core';
import { createWorld } from 'bitecs';
import { getPosedVertices, spawnModel } from 'ossature';
import { convertModel, parseModel } from 'ossature/import';
import { expect, test } from 'vitest';
import { compress } from '../../../../support/compressed-gltf.js';
import { figure, png, textured, toBytes } from '../../../../support/pipeline.js';
import { OUTLINES } from '../images/image-files.js';

async function signWith(image) {
  const uri = `data:application/octet-stream;base64,${Buffer.from(image).toString('base64')}`;
  return JSON.parse(new TextDecoder().decode(await textured(uri)));
}

test.each([OUTLINES[1], OUTLINES[3]])(
  'a texture of only %s is read, and converted with its extension',
  async (mimeType, bytes) => {
    const name = `EXT_texture_${mimeType.slice(6)}`;
    const json = await signWith(bytes);
    json.extensionsUsed = json.extensionsRequired = [name];
    json.textures[0] = { extensions: { [name]: { source: 0 } } };
    const { glb } = await convertModel(toBytes(json), { strict: true });
    for (const file of [toBytes(json), glb]) {
      expect((await parseModel(file, { strict: true })).meshes[0].material.texture).toMatchObject({ bytes, mimeType });
    }
    const written = (await new NodeIO().binaryToJSON(glb)).json;
    expect(written.extensionsRequired).toEqual([name]);
    expect(written.textures[0].source).toBeUndefined();

    json.textures[0].extensions[name].source = 1;
    await expect(parseModel(toBytes(json))).rejects.toThrow(/source must be the index of one of the file's images/);
  },
);

test("Khronos's meshopt extension is read as the older one is", async () => {
  const older = Buffer.from(await compress(figure(), 'meshopt'));
  const newer = Buffer.from(older.toString('latin1').replaceAll('EXT_meshopt', 'KHR_meshopt'), 'latin1');
  expect(newer).not.toEqual(older);
  const world = createWorld();
  const assets = await Promise.all([older, newer].map((file) => parseModel(file, { strict: true })));
  const [expected, actual] = assets.map((asset) => getPosedVertices(world, spawnModel(world, asset)));
  expect(actual.length).toBeGreaterThan(0);
  expect(actual).toEqual(expected);
});

test.each([
  ['KHR_materials_emissive_strength', { emissiveStrength: 8 }, [8, 4, 0], true],
  ['KHR_materials_unlit', {}, [0, 0, 0], false],
])('emission under %s', async (name, extension, emissive, hasTexture) => {
  const json = await signWith(png(1));
  json.extensionsUsed = [name];
  Object.assign(json.materials[0], {
    emissiveFactor: [1, 0.5, 0],
    emissiveTexture: { index: 0 },
    extensions: { [name]: extension },
  });
  const { material } = (await parseModel(toBytes(json))).meshes[0];
  expect([material.emissive, 'emissiveTexture' in material]).toEqual([emissive, hasTexture]);
});
