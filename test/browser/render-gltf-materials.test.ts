import { test } from 'vitest';
import { expectColor, grey, useKits } from '../support/browser-render.js';

const { onBoth } = useKits();

/** Runs in the page: draws a glTF square in the dark, with one WebP image of a grey. */
async function drawSquare(kit, { byte, material }) {
  const canvas = Object.assign(document.createElement('canvas'), { width: 4, height: 4 });
  Object.assign(canvas.getContext('2d'), { fillStyle: `rgb(${byte} ${byte} ${byte})` }).fillRect(0, 0, 4, 4);
  const numbers = new Float32Array([-9, -9, 0, 9, -9, 0, 0, 9, 0, 0, 0, 1, 0, 0, 1]);
  const gltf = {
    asset: { version: '2.0' },
    extensionsUsed: ['EXT_texture_webp', ...Object.keys(material.extensions)],
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0, TEXCOORD_0: 1 }, material: 0 }] }],
    accessors: ['VEC3', 'VEC2'].map((type, i) => ({
      type,
      bufferView: 0,
      byteOffset: i * 36,
      componentType: 5126,
      count: 3,
    })),
    bufferViews: [{ buffer: 0, byteLength: 60 }],
    buffers: [{ byteLength: 60, uri: `data:;base64,${btoa(String.fromCharCode(...new Uint8Array(numbers.buffer)))}` }],
    materials: [material],
    textures: [{ extensions: { EXT_texture_webp: { source: 0 } } }],
    images: [{ uri: canvas.toDataURL('image/webp', 1) }],
  };
  const asset = await kit.loadModel(URL.createObjectURL(new Blob([JSON.stringify(gltf)])), { strict: true });
  const { spawn, step } = kit.setUp({ lights: kit.onlyLight([0, 0, 1]) });
  spawn(await kit.prepareModel(asset));
  return step();
}

onBoth(({ run }) => {
  test('an unlit material shows its WebP texture, and not its emission', async () => {
    const material = {
      pbrMetallicRoughness: { baseColorTexture: { index: 0 } },
      emissiveFactor: [1, 0, 0],
      extensions: { KHR_materials_unlit: {} },
    };
    expectColor((await run(drawSquare, { byte: 100, material })).at(32, 32), [100, 100, 100]);
  });

  test('emissive strength brightens a dim texture before anything is clamped', async () => {
    const material = {
      emissiveFactor: [1, 1, 1],
      emissiveTexture: { index: 0 },
      extensions: { KHR_materials_emissive_strength: { emissiveStrength: 5 } },
    };
    expectColor((await run(drawSquare, { byte: grey(0.1)[0], material })).at(32, 32), grey(0.5));
  });
});
