// Small glTF inputs for the tests of the import pipeline.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { crc32, deflateSync } from 'node:zlib';
import { Document, NodeIO, type GLTF, type Node } from '@gltf-transform/core';
import { mat4 } from 'gl-matrix';
import { expect, onTestFinished } from 'vitest';
import { ImportError } from '../../src/check/errors.js';

export const utf8 = (text: string) => new TextEncoder().encode(text);

/** One pixel of this colour. */
export function png(red: number, green = 0, blue = 0): Uint8Array<ArrayBuffer> {
  function chunk(type: string, data: Uint8Array) {
    const bytes = Buffer.concat([Buffer.alloc(4), utf8(type), data, Buffer.alloc(4)]);
    bytes.writeUInt32BE(data.length);
    bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
    return bytes;
  }
  return new Uint8Array([
    ...[0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a],
    ...chunk('IHDR', Uint8Array.of(0, 0, 0, 1, 0, 0, 0, 1, 8, 2, 0, 0, 0)),
    ...chunk('IDAT', deflateSync(Uint8Array.of(0, red, green, blue))),
    ...chunk('IEND', new Uint8Array()),
  ]);
}

export function accessor(document: Document, type: GLTF.AccessorType, values: number[] | Uint16Array<ArrayBuffer>) {
  const buffer = document.getRoot().listBuffers()[0] ?? document.createBuffer();
  const array = Array.isArray(values) ? new Float32Array(values) : values;
  return document.createAccessor('', buffer).setType(type).setArray(array);
}

export const nodeOf = (document: Document, name: string): Node =>
  document
    .getRoot()
    .listNodes()
    .find((node) => node.getName() === name)!;

export type Curve = [
  bone: string,
  path: GLTF.AnimationChannelTargetPath,
  times: number[],
  values: number[],
  interpolation?: GLTF.AnimationSamplerInterpolation,
];

export function addClip(document: Document, name: string, ...curves: Curve[]) {
  const clip = document.createAnimation(name);
  for (const [bone, path, times, values, interpolation = 'LINEAR'] of curves) {
    const type = path === 'weights' ? 'SCALAR' : path === 'rotation' ? 'VEC4' : 'VEC3';
    const sampler = document.createAnimationSampler().setInterpolation(interpolation);
    sampler.setInput(accessor(document, 'SCALAR', times)).setOutput(accessor(document, type, values));
    const channel = document.createAnimationChannel().setTargetNode(nodeOf(document, bone)).setTargetPath(path);
    clip.addSampler(sampler).addChannel(channel.setSampler(sampler));
  }
  return clip;
}

export const turnZ = (radians: number) => [0, 0, Math.sin(radians / 2), Math.cos(radians / 2)];

export function triangle(document: Document, positions = [0, 0, 0, 1, 0, 0, 0, 1, 0]) {
  const primitive = document.createPrimitive().setAttribute('POSITION', accessor(document, 'VEC3', positions));
  return primitive.setIndices(accessor(document, 'SCALAR', Uint16Array.of(0, 1, 2)));
}

/**
 * Stage > Hips > (Spine > Head > Head_End, Leg), a skinned triangle "Body" on Hips, Spine and Head_End, a rigid "Hat"
 * on Head, and a clip "Take" of 2 s in which Hips travels and Spine bends.
 */
export function figure(): Document {
  const document = new Document();
  const scene = document.createScene();
  document.getRoot().setDefaultScene(scene);
  const add = (name: string, parent: string, x: number, y: number) => {
    const node = document.createNode(name).setTranslation([x, y, 0]);
    (parent ? nodeOf(document, parent) : scene).addChild(node);
    return node;
  };
  add('Stage', '', 1, 0).setRotation([0, 0.6, 0, 0.8]).setScale([2, 2, 2]);
  const joints = [add('Hips', 'Stage', 0, 1), add('Spine', 'Hips', 0, 0.5)];
  add('Head', 'Spine', 0, 0.5);
  joints.push(add('Head_End', 'Head', 0, 0.25));
  add('Leg', 'Hips', 0.25, -0.5);
  add('Hat', 'Head', 0, 0.5).setMesh(document.createMesh().addPrimitive(triangle(document)));

  const binds = joints.flatMap((joint) => [...mat4.invert(mat4.create(), joint.getWorldMatrix())!].with(15, 1));
  const skin = document.createSkin().setInverseBindMatrices(accessor(document, 'MAT4', binds));
  for (const joint of joints) skin.addJoint(joint);
  const body = triangle(document, [0, 2, 0, 1, 3, 0, 0, 4, 0])
    .setAttribute('JOINTS_0', accessor(document, 'VEC4', Uint16Array.of(0, 0, 0, 0, 0, 1, 0, 0, 2, 0, 0, 0)))
    .setAttribute('WEIGHTS_0', accessor(document, 'VEC4', [1, 0, 0, 0, 0.5, 0.5, 0, 0, 1, 0, 0, 0]));
  add('Body', '', 0, 0).setMesh(document.createMesh().addPrimitive(body)).setSkin(skin);

  addClip(
    document,
    'Take',
    ['Hips', 'translation', [0, 2], [0, 1, 0, 4, 1, 0]],
    ['Spine', 'rotation', [0, 1, 2], [...turnZ(0), ...turnZ(1), ...turnZ(-0.5)]],
  ).setExtras({ frameRate: 10 });
  return document;
}

export const toGlb = (document: Document) => new NodeIO().writeBinary(document);

/** A document as the JSON of a `.gltf` file with its buffer embedded, to be damaged or added to. */
export async function toJson(document: Document, io = new NodeIO()): Promise<GLTF.IGLTF> {
  const { json, resources } = await io.writeJSON(document);
  for (const item of [...(json.buffers ?? []), ...(json.images ?? [])]) {
    if (item.uri)
      item.uri = `data:application/octet-stream;base64,${Buffer.from(resources[item.uri]).toString('base64')}`;
  }
  return json;
}

export const toBytes = (json: unknown) => utf8(JSON.stringify(json));

/** A `.gltf` triangle whose texture is the file at `uri`. */
export async function textured(uri: string, color = [1, 1, 1, 1]): Promise<Uint8Array<ArrayBuffer>> {
  const document = new Document();
  const primitive = triangle(document).setAttribute('TEXCOORD_0', accessor(document, 'VEC2', [0, 0, 1, 0, 0, 1]));
  document.createScene().addChild(document.createNode('Sign').setMesh(document.createMesh().addPrimitive(primitive)));
  const json = await toJson(document);
  json.meshes![0].primitives[0].material = 0;
  const materials = [
    { name: 'Paint', pbrMetallicRoughness: { baseColorFactor: color, baseColorTexture: { index: 0 } } },
  ];
  return toBytes({ ...json, materials, textures: [{ source: 0 }], images: [{ uri }] });
}

/** A folder of these files, removed when the test ends. */
export function folderOf(files: Record<string, Uint8Array | string> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ossature-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** The `ImportError` that an import must end in. */
export async function refusal(attempt: Promise<unknown>): Promise<ImportError> {
  const outcome = await attempt.catch((error: unknown) => error);
  expect(outcome).toBeInstanceOf(ImportError);
  return outcome as ImportError;
}

export function expectClose(actual: ArrayLike<number>, expected: ArrayLike<number>, digits = 4) {
  expect(Array.from(actual)).toEqual(Array.from(expected, (value) => expect.closeTo(value, digits)));
}
