import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { compress } from '../../../support/compressed-gltf.js';
import { figure, textured, toGlb, utf8 } from '../../../support/pipeline.js';

const plain = await toGlb(figure());
const draco = await compress(figure(), 'draco');
const meshopt = await compress(figure(), 'meshopt');
const sign = await textured('skin');
/** One pixel, uncompressed. */
const tga = Uint8Array.of(0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 24, 0, 1, 2, 3);
const withImage = (skin: Uint8Array) => ({ files: { skin } });
const source = (path: string) => `../../../../src/import/${path}.js`;

/** Converts with nothing loaded yet, and returns the error. */
async function failureOf(bytes: Uint8Array, options = {}) {
  vi.resetModules();
  const { convertModel } = await import('ossature/import');
  return convertModel(bytes, options).catch((error) => error);
}

afterEach(() => vi.unstubAllGlobals());

describe('code that cannot be fetched is not blamed on the file', () => {
  it.each([
    ['.gltf files', source('gltf/read-gltf'), plain, {}],
    ['.x files', source('x/read-x'), utf8('xof 0303txt 0032\n'), {}],
    ['.fbx files', source('fbx/read-fbx'), utf8('Kaydara FBX Binary  \0\x1a\0\0\0\0\0'), {}],
    ['glTF extensions', '@gltf-transform/extensions', draco, {}],
    ['Draco', source('gltf/draco-decoder'), draco, {}],
    ['meshopt', 'meshoptimizer/decoder', meshopt, {}],
    ['passes', source('passes/list-passes'), plain, { rescale: 2 }],
    ['simplifying meshes', 'meshoptimizer/simplifier', plain, { simplifyMeshes: true }],
    ['textures', source('images/to-web-image'), sign, withImage(tga)],
    ['BMP images', source('images/decode-bmp'), sign, withImage(utf8('BM'))],
    ['DDS images', source('images/decode-dds'), sign, withImage(utf8('DDS '))],
    ['TGA images', source('images/decode-tga'), sign, withImage(tga)],
    ['writing PNG images', source('images/encode-png'), sign, withImage(tga)],
    ['writing .glb', source('gltf/write-glb'), plain, {}],
  ])('for %s', async (purpose, module, bytes, options) => {
    vi.resetModules();
    const { convertModel } = await import('ossature/import');
    vi.doMock(module, () => Promise.reject(new Error('offline')));
    onTestFinished(() => vi.doUnmock(module));
    await expect(convertModel(bytes, options)).rejects.toMatchObject({
      name: 'OssatureError',
      message: expect.stringContaining(`The code for ${purpose} could not be loaded`),
    });
  });

  it('and is tried again', async () => {
    const { loadCode } = await import('../../../../src/import/load-code.js');
    await expect(loadCode('a test', () => Promise.reject(new Error('offline')))).rejects.toThrow('offline');
    expect(await loadCode('a test', async () => 7)).toBe(7);
  });
});

describe('code that cannot start is not blamed on the file', () => {
  const notStarted = (purpose: string) => ({
    name: 'OssatureError',
    message: expect.stringContaining(`The code for ${purpose} could not be started`),
  });

  it('for Draco', async () => {
    const instantiate = () => Promise.reject(new WebAssembly.CompileError('refused'));
    vi.stubGlobal('WebAssembly', Object.create(WebAssembly, { instantiate: { value: instantiate } }));
    expect(await failureOf(draco)).toMatchObject(notStarted('Draco'));
  });

  describe.each([
    ['meshopt', 'meshoptimizer/decoder', 'MeshoptDecoder', meshopt, {}],
    ['simplifying meshes', 'meshoptimizer/simplifier', 'MeshoptSimplifier', plain, { simplifyMeshes: true }],
  ])('for %s', (purpose, module, name, bytes, options) => {
    const refused = {
      supported: true,
      get ready() {
        return Promise.reject(new Error('refused'));
      },
    };
    it.each([
      ['is missing', { supported: false }],
      ['is refused', refused],
    ])('if WebAssembly %s', async (_, stub) => {
      vi.doMock(module, () => ({ [name]: stub }));
      onTestFinished(() => vi.doUnmock(module));
      expect(await failureOf(bytes, options)).toMatchObject(notStarted(purpose));
    });
  });
});
