import { gzipSync } from 'node:zlib';
import type { GLTF } from '@gltf-transform/core';
import { parseModel } from 'ossature/import';
import { readModel } from 'ossature/node';
import { describe, expect, it } from 'vitest';
import {
  addClip,
  figure,
  folderOf,
  nodeOf,
  png,
  refusal,
  toBytes,
  toGlb,
  toJson,
  utf8,
} from '../../../support/pipeline.js';

describe('a file that is no model', () => {
  it.each([
    ['an empty file', new Uint8Array(), /is empty/],
    ['an HTML page', utf8('\n<!DOCTYPE html><title>404</title>'), /HTML page/],
    ['a Git LFS pointer', utf8('version https://git-lfs.github.com/spec/v1\noid sha256:0\n'), /git lfs pull/],
    ['an archive', utf8('PK\x03\x04....'), /ZIP archive/],
    ['gzip', gzipSync('xof 0303txt 0032'), /gzip/],
    ['an image', png(1), /an image/],
    ['an OBJ file', utf8('# cube\nv 0 0 0\n'), /Wavefront/],
    ["a server's JSON", utf8('{"error":"denied"}'), /not glTF.*denied/],
    ['glTF 1', utf8('{"asset":{"version":"1.0"}}'), /glTF "1.0".*2\.0/],
    ['noise', utf8('\x1b[2Jboo'), /starts with "\\u001b\[2Jboo"/],
  ])('is told from its content: %s', async (_, bytes, cause) => {
    const error = await refusal(parseModel(bytes, { name: 'man.fbx' }));
    expect(error.message).toMatch(/^Cannot open "man.fbx", (byte 0|line 1): /);
    expect(error.reason).toMatch(cause);
  });

  it('is missing, or a folder', async () => {
    const folder = folderOf();
    expect((await refusal(readModel(`${folder}/man.x`))).reason).toMatch(/does not exist/);
    expect((await refusal(readModel(folder))).reason).toMatch(/is a folder/);
  });

  it('is not bytes at all', async () => {
    await expect(parseModel('man.glb' as never)).rejects.toThrow(/use loadModel/);
  });
});

it('chooses the reader by content, whatever the name', async () => {
  const asset = await readModel(`${folderOf({ 'man.fbx': await toGlb(figure()) })}/man.fbx`);
  expect(asset.clips).toMatchObject([{ name: 'Take', duration: 2 }]);
});

describe('a cut-short glTF file', () => {
  it('is refused at every length, with the place', async () => {
    for (const whole of [await toGlb(figure()), toBytes(await toJson(figure()))]) {
      for (let length = 1; length < whole.length; length += 13) {
        const error = await refusal(parseModel(whole.subarray(0, length)));
        expect(error.byte ?? error.line).toBeTypeOf('number');
      }
    }
  });
});

it.each(['"nodes" []', '"nodes": [1,]', '"nodes": [NaN]', 'nodes: []', '"nodes": [{]', '"name": "open'])(
  'names the line of the JSON fault %s',
  async (fault) => {
    const error = await refusal(parseModel(utf8(`{\n"a": [{}, [], -1e3, "\\"]", null],\n${fault},\n"b": 1\n}`)));
    expect(error).toMatchObject({ line: 3, reason: expect.stringContaining('damaged') });
  },
);

describe('a glTF file that contradicts itself', () => {
  const cases: [string, (json: GLTF.IGLTF) => unknown, RegExp][] = [
    ['a huge count', (json) => (json.accessors![0].count = 2 ** 40), /accessors\/0 needs \d+ bytes/],
    ['a negative count', (json) => (json.accessors![0].count = -1), /count must be a whole number, but is -1/],
    [
      'a huge count with no data',
      (json) => json.accessors!.push({ type: 'MAT4', componentType: 5126, count: 2 ** 30 }),
      /no data for them/,
    ],
    ['a view past its buffer', (json) => (json.bufferViews![0].byteOffset = 1e9), /bufferViews\/0 needs/],
    ['a mesh that is not there', (json) => (json.nodes![0].mesh = 9), /nodes\/0\/mesh must be the index .* but is 9/],
    [
      'a property for an index',
      (json) => (json.nodes![0].mesh = '__proto__' as never),
      /mesh must be the index .* but is "__proto__"/,
    ],
    ['a cycle', (json) => (json.nodes![4].children = [0]), /own ancestor/],
    ['two parents', (json) => (json.nodes![5].children = [2]), /child of both/],
    ['a number too large for a float', (json) => (json.nodes![0].scale = [1e300, 1, 1]), /3 finite numbers/],
    ['a joint listed twice', (json) => json.skins![0].joints.unshift(1), /lists a joint twice/],
    ['too few joints', (json) => json.skins![0].joints.pop(), /uses joint 2/],
    ['an unknown required extension', (json) => (json.extensionsRequired = ['ACME_magic']), /requires.*ACME_magic/],
    ['bad base64', (json) => (json.buffers![0].uri = 'data:;base64,!'), /base64/],
  ];
  it.each(cases)('is refused for %s', async (_, damage, cause) => {
    const json = await toJson(figure());
    damage(json);
    expect((await refusal(parseModel(toBytes(json)))).reason).toMatch(cause);
  });

  it.each([
    ['NaN', [0, 1], [0, 0, 0, NaN, 0, 0], /not a finite number/],
    ['keys out of order', [1, 0], [0, 0, 0, 1, 0, 0], /out of order/],
    ['too few values', [0, 1], [0, 0, 0], /3 numbers .* need 6/],
  ])('is refused for a clip with %s', async (_, times, values, cause) => {
    const document = figure();
    addClip(document, 'Bad', ['Leg', 'translation', times, values]);
    expect((await refusal(parseModel(await toGlb(document)))).reason).toMatch(cause);
  });

  it('is refused for an index past its vertices', async () => {
    const document = figure();
    nodeOf(document, 'Hat').getMesh()!.listPrimitives()[0].getIndices()!.setScalar(1, 3);
    expect((await refusal(parseModel(await toGlb(document)))).reason).toMatch(/3 vertices, but uses vertex 3/);
  });
});

describe('limits', () => {
  it.each([
    ['fileBytes', 100],
    ['inflatedBytes', 100],
    ['nesting', 4],
    ['bones', 7],
  ])('refuses a file past %s, and names it', async (limit, value) => {
    const error = await refusal(parseModel(await toGlb(figure()), { limits: { [limit]: value } }));
    expect(error.reason).toContain(`limits.${limit}`);
  });

  it('refuses JSON that would overflow the stack', async () => {
    const text = `{"asset":{"version":"2.0"},"extras":${'['.repeat(1e5)}${']'.repeat(1e5)}}`;
    expect((await refusal(parseModel(utf8(text)))).reason).toContain('limits.nesting');
  });

  it.each<[string, (json: GLTF.IGLTF) => unknown[]]>([
    ['primitives', (json) => json.meshes![0].primitives],
    ['channels', (json) => json.animations![0].channels],
  ])('counts data once for each of the %s that use it', async (_, listOf) => {
    const json = await toJson(figure());
    const options = { limits: { inflatedBytes: 100_000 } };
    await parseModel(toBytes(json), options);
    listOf(json).push(...new Array(1000).fill(listOf(json)[0]));
    expect((await refusal(parseModel(toBytes(json), options))).reason).toMatch(/decodes to .* limits.inflatedBytes/);
  });

  it('counts objects that hold no data', async () => {
    const json = { asset: { version: '2.0' }, materials: new Array(600_000).fill({}) };
    expect((await refusal(parseModel(toBytes(json)))).reason).toContain('limits.inflatedBytes');
  });

  it('refuses to search for thousands of images', async () => {
    const many = Array.from({ length: 5000 }, (_, index) => index);
    const json = {
      asset: { version: '2.0' },
      images: many.map((index) => ({ uri: `${index}.png` })),
      textures: many.map((source) => ({ source })),
      materials: many.map((index) => ({ emissiveTexture: { index } })),
    };
    expect((await refusal(parseModel(toBytes(json)))).reason).toMatch(/5000 image files/);
  });
});

describe('names', () => {
  it('treats __proto__ as any other', async () => {
    const document = figure();
    nodeOf(document, 'Leg').setName('__proto__');
    document.getRoot().listAnimations()[0].setName('__proto__');
    const options = JSON.parse(`{
      "renameClips": { "__proto__": "constructor" },
      "addMarkers": { "constructor": [{ "name": "__proto__", "time": 1 }] },
      "cleanRig": { "rename": { "__proto__": "toString" } }
    }`);
    const bytes = await toGlb(document);
    expect((await parseModel(bytes)).bones.map(({ name }) => name)).toContain('__proto__');
    const asset = await parseModel(bytes, options);
    expect(asset.clips).toMatchObject([{ name: 'constructor', markers: [{ name: '__proto__' }] }]);
    expect(asset.bones.map(({ name }) => name)).toContain('toString');
  });

  it('finds a buffer called __proto__, and no inherited file', async () => {
    const json = await toJson(figure());
    const buffer = Buffer.from(json.buffers![0].uri!.split(',')[1], 'base64');
    json.buffers![0].uri = '__proto__';
    expect((await parseModel(toBytes(json), { files: { ['__proto__']: buffer } })).parts).toHaveLength(2);
    expect((await refusal(parseModel(toBytes(json), { files: {} }))).reason).toMatch(/was not found/);
  });
});

describe('options', () => {
  it.each([
    [{ stritc: true }, /no option "stritc". Did you mean "strict"/],
    [{ ticksPerSecond: '30' }, /ticksPerSecond must be a finite number above 0, but is "30"/],
    [{ limits: { bone: 3 } }, /Did you mean "bones"/],
    [{ encoding: 'klingon' }, /TextDecoder label/],
    [{ cutClips: { frames: { Walk: [5, 2] } } }, /cutClips.frames.Walk must be .* but is \[5,2\]/],
    [{ passes: [{}] }, /passes\[0\] must be a function, but is \{\}/],
  ])('refuses %j', async (options, message) => {
    await expect(parseModel(await toGlb(figure()), options as never)).rejects.toThrow(message);
  });
});
