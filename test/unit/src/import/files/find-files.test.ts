import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseModel } from 'ossature/import';
import { readModel } from 'ossature/node';
import { describe, expect, it } from 'vitest';
import type { ModelAsset } from '../../../../../src/asset/model-asset.js';
import { figure, folderOf, png, refusal, textured, toBytes, toJson, utf8 } from '../../../../support/pipeline.js';

const SKIN = png(1);
const OTHER = png(2);
const imageOf = (asset: ModelAsset) => asset.meshes[0].material.texture?.bytes;

describe('on disk', () => {
  it.each([
    ['maps\\skin.png', 'maps/skin.png'],
    ['MAPS/Skin.PNG', 'maps/skin.png'],
    ['C:\\Users\\art\\skin.png', 'skin.png'],
    ['D:\\game\\hero\\skin.png', 'hero/skin.png'],
    ['\\\\server\\share\\skin.png', 'skin.png'],
    ['/home/art/skin.png', 'Textures/skin.png'],
    ['file:///C:/art/skin.png', 'skin.png'],
    ['..\\..\\art\\skin.png', 'skin.png'],
    ['skin.png', 'sign.fbm/skin.png'],
    ['skin.psd', 'skin.png'],
    ['my%20skin.png', 'my skin.png'],
    ['pe\u0301au.png', 'p\u00e9au.png'],
  ])('finds %s at %s', async (named, actual) => {
    const folder = folderOf({ 'sign.gltf': await textured(named), [actual]: SKIN });
    const asset = await readModel(pathToFileURL(join(folder, 'sign.gltf')));
    expect(asset.warnings).toEqual([]);
    expect(imageOf(asset)).toEqual(SKIN);
  });

  it('prefers the path as given', async () => {
    const folder = folderOf({ 'sign.gltf': await textured('a/skin.png'), 'a/skin.png': SKIN, 'skin.png': OTHER });
    expect(imageOf(await readModel(join(folder, 'sign.gltf')))).toEqual(SKIN);
  });

  it('draws a plain colour, not black, for a missing texture', async () => {
    const folder = folderOf({ 'sign.gltf': await textured('skin.png', [0, 0, 0, 1]) });
    const asset = await readModel(join(folder, 'sign.gltf'));
    expect(asset.warnings).toEqual([{ code: 'missing-texture', message: expect.stringContaining('"skin.png"') }]);
    expect(imageOf(asset)).toBeUndefined();
    expect(asset.meshes[0].material.color[0]).toBeGreaterThan(0.5);
  });

  it('uses the fallback of a WebP texture', async () => {
    const json = JSON.parse(new TextDecoder().decode(await textured('skin.png')));
    json.extensionsUsed = ['EXT_texture_webp'];
    json.textures[0].extensions = { EXT_texture_webp: { source: json.images.push({ uri: 'small.webp' }) - 1 } };
    const folder = folderOf({ 'sign.gltf': toBytes(json), 'skin.png': SKIN, 'small.webp': 'RIFF....WEBP' });
    expect(imageOf(await readModel(join(folder, 'sign.gltf'), { strict: true }))).toEqual(SKIN);
  });

  it('warns of a texture that is no image', async () => {
    const folder = folderOf({ 'sign.gltf': await textured('skin.png'), 'skin.png': 'not an image' });
    expect((await readModel(join(folder, 'sign.gltf'))).warnings).toMatchObject([{ code: 'bad-texture' }]);
  });
});

describe("outside the model's folder", () => {
  it.each(['../secret.png', '..\\secret.png', '%2e%2e/secret.png', 'a/../../secret.png', '../model-2/secret.png'])(
    'reads %s only under a wider root',
    async (named) => {
      const folder = folderOf({
        'model/sign.gltf': await textured(named),
        'secret.png': SKIN,
        'model-2/secret.png': SKIN,
      });
      const path = join(folder, 'model/sign.gltf');
      const asset = await readModel(path);
      expect(imageOf(asset)).toBeUndefined();
      expect(asset.warnings[0].message).toMatch(/lies outside .* "root"/);
      expect(imageOf(await readModel(path, { root: folder }))).toEqual(SKIN);
    },
  );

  it('reads no absolute path', async () => {
    const secret = join(folderOf({ 'secret.png': SKIN }), 'secret.png');
    for (const named of [secret, pathToFileURL(secret).href]) {
      const folder = folderOf({ 'sign.gltf': await textured(named) });
      expect(imageOf(await readModel(join(folder, 'sign.gltf')))).toBeUndefined();
    }
  });

  it.each([
    ['skin.png', 'skin.png', 'outside/skin.png', undefined],
    ['maps/skin.png', 'maps', 'outside', undefined],
    ['skin.png', 'skin.png', 'model/real.png', SKIN],
  ])('follows a symbolic link only inside: %s, with %s to %s', async (named, link, target, expected) => {
    const folder = folderOf({
      'model/sign.gltf': await textured(named),
      'outside/skin.png': OTHER,
      'model/real.png': SKIN,
    });
    symlinkSync(join(folder, target), join(folder, 'model', link));
    expect(imageOf(await readModel(join(folder, 'model/sign.gltf')))).toEqual(expected);
  });

  it('refuses a buffer', async () => {
    const json = await toJson(figure());
    json.buffers![0].uri = '../secret.bin';
    const folder = folderOf({ 'model/man.gltf': toBytes(json), 'secret.bin': new Uint8Array(9999) });
    expect((await refusal(readModel(join(folder, 'model/man.gltf')))).reason).toMatch(/secret.bin" lies outside/);
  });

  it('refuses a root that does not hold the model', async () => {
    const folder = folderOf({ 'sign.gltf': await textured('skin.png') });
    await expect(readModel(join(folder, 'sign.gltf'), { root: folderOf() })).rejects.toThrow(/a folder above it/);
  });
});

describe("the caller's files", () => {
  it.each([
    ['a record', { 'pack/Skin.PNG': SKIN }],
    ['a map', new Map([['skin.png', SKIN.buffer]])],
    ['a drop', [new File([OTHER], 'other.png'), new File([SKIN], 'skin.png')]],
    ['a function', async (path: string) => (path === 'skin.png' ? new Blob([SKIN]) : undefined)],
  ])('come as %s', async (_, files) => {
    expect(imageOf(await parseModel(await textured('C:\\art\\skin.png'), { files }))).toEqual(SKIN);
  });

  it('are told apart by their folders', async () => {
    const files = { 'orc/skin.png': OTHER, 'elf/skin.png': SKIN, 'imp/skin.png': OTHER };
    expect(imageOf(await parseModel(await textured('skin.png'), { name: 'elf/sign.gltf', files }))).toEqual(SKIN);
  });

  it('come before the disk', async () => {
    const folder = folderOf({ 'sign.gltf': await textured('skin.png'), 'skin.png': OTHER });
    expect(imageOf(await readModel(join(folder, 'sign.gltf'), { files: { 'skin.png': SKIN } }))).toEqual(SKIN);
  });

  it.each(['../../skin.png', '/art/skin.png', 'C:\\skin.png'])('are never asked for by %s', async (named) => {
    const asked: string[] = [];
    await parseModel(await textured(named), { files: (path) => void asked.push(path) });
    expect(asked).toContain('skin.png');
    expect(asked.filter((path) => /^\/|\.\.|:/.test(path))).toEqual([]);
  });

  it('must be bytes', async () => {
    await expect(parseModel(utf8('{}'), { files: { 'a.png': 'text' } as never })).rejects.toThrow(/"a.png"/);
  });
});
