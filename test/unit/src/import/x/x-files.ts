// Small .x inputs, in each of the format's encodings.
import { deflateRawSync } from 'node:zlib';
import { NodeIO, type Document } from '@gltf-transform/core';
import { validateBytes } from 'gltf-validator';
import { expect } from 'vitest';
import { ImportError } from '../../../../../src/check/errors.js';
import { DEFAULT_LIMITS, type ImportLimits } from '../../../../../src/import/reader.js';
import { readX } from '../../../../../src/import/x/read-x.js';
import { png } from '../../../../support/pipeline.js';
import { poseDocument, type PoseRequest } from '../../../../support/pose-document.js';

export const HEADER = 'xof 0303txt 0032\n';

const floats = (values: number[]) => values.map((value) => value.toFixed(6)).join(',');
export const moved = (x = 0, y = 0, z = 0) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1];
export const matrix = (values: number[]) => `FrameTransformMatrix { ${floats(values)};; }`;

/** Faces -Z in the file. Its corners are at the origin and on the Y and X axes. */
export const triangle = (parts = '', name = '') =>
  `Mesh ${name} { 3; 0.0;0.0;0.0;, 0.0;1.0;0.0;, 1.0;0.0;0.0;; 1; 3;0,1,2;; ${parts} }`;

export const material = (name = '', color = [1, 1, 1, 1], parts = '') =>
  `Material ${name} { ${floats(color)};; 8.0; 0.5;0.5;0.5;; 0.0;0.0;0.0;; ${parts} }`;

export const weights = (frame: string, vertices: number[], values: number[], offset = moved()) =>
  `SkinWeights { "${frame}"; ${vertices.length}; ${vertices}; ${floats(values)}; ${floats(offset)};; }`;

/** Each key is its tick and then its values. */
export function keys(type: number, ...list: number[][]) {
  const written = list.map(([tick, ...values]) => `${tick}; ${values.length}; ${floats(values)};;`);
  return `AnimationKey { ${type}; ${list.length}; ${written.join(', ')}; }`;
}

export const clip = (name: string, frame: string, ...lists: string[]) =>
  `AnimationSet ${name} { Animation { { ${frame} } ${lists.join(' ')} } }`;

/** Some of everything. */
export const SAMPLE = `template Note { <a42790e0-7810-11cf-8f52-0040333594a3> DWORD count; array FLOAT values[count]; [...] }
AnimTicksPerSecond { 10; }
${material('Skin', [1, 0.5, 0, 1], 'TextureFilename { "skin.bmp"; }')}
Frame Hips { ${matrix(moved(0, 1, 2))}
  Note { 1; 0.5; Inner { "}"; } }
  Frame Arm { ${matrix(moved(1, 0, 0))} }
  Mesh Body { 4; 0.0;0.0;0.0;, 0.0;1.0;0.0;, 1.0;1.0;0.0;, 1.0;0.0;0.5;; 1; 4;0,1,2,3;;
    MeshNormals { 1; 0.0;0.0;-1.0;; 1; 4;0,0,0,0;; }
    MeshTextureCoords { 4; 0.0;1.0;, 0.0;0.0;, 1.0;0.0;, 1.0;1.0;; }
    MeshVertexColors { 1; 2; 1.0;0.5;0.0;1.0;;; }
    DeclData { 1; 4;0;10;0;; 4; 1,2,3,4; }
    MeshMaterialList { 1; 1; 0;; { Skin } }
    ${weights('Hips', [0, 1, 2], [1, 1, 0.5])}
    ${weights('Arm', [2, 3], [0.5, 1], moved(-1))}
  }
}
AnimationSet Wave {
  Animation { { Arm } ${keys(0, [0, 1, 0, 0, 0], [10, 0.5, 0.5, 0.5, 0.5])} ${keys(1, [0, 1, 1, 1], [5, 2, 2, 2])} }
  Animation { ${keys(4, [0, ...moved(0, 1, 2)], [10, ...moved(0, 3, 2)])} { Hips } }
}`;

function uint(value: number, length: number) {
  const bytes = Buffer.alloc(length);
  bytes.writeUIntLE(value, 0, length);
  return bytes;
}

const PLAIN_TOKENS: Record<string, number> = {
  ...{ '{': 10, '}': 11, '[': 14, ']': 15, '.': 18 },
  ...{ template: 31, DWORD: 41, FLOAT: 42, array: 52 },
};

/** The binary form of a body of text, whose floats all have a point. Each character is one byte. */
export function toBinary(body: string, floatBits = 32) {
  const tokens = body.match(/"[^"]*"|<[^>]*>|(-?\d+\.\d+[\s;,]*)+|(\d+(?![\d.])[\s;,]*)+|[{}[\].]|[^\s;,{}[\]]+/g)!;
  const counted = (token: number, count: number, data: Uint8Array) => [uint(token, 2), uint(count, 4), data];
  const parts = tokens.flatMap((token) => {
    if (Object.hasOwn(PLAIN_TOKENS, token)) return uint(PLAIN_TOKENS[token], 2);
    if (token[0] === '<') return [uint(5, 2), Buffer.from(token.replace(/[<>-]/g, ''), 'hex')];
    if (token[0] === '"') return [...counted(2, token.length - 2, latin1(token.slice(1, -1))), uint(20, 2)];
    if (!/^[-\d]/.test(token)) return counted(1, token.length, latin1(token));
    const numbers = token.match(/[-\d.]+/g)!.map(Number);
    const List = !token.includes('.') ? Uint32Array : floatBits === 32 ? Float32Array : Float64Array;
    return counted(List === Uint32Array ? 6 : 7, numbers.length, new Uint8Array(new List(numbers).buffer));
  });
  return Buffer.concat([latin1(`xof 0303bin 00${floatBits}`), ...parts]);
}

/** A whole file compressed, in blocks small enough that they refer back to each other. */
export function toMszip(file: Buffer, blockBytes = 200) {
  const parts = [latin1(file.toString('latin1', 0, 16).replace('txt ', 'tzip').replace('bin ', 'bzip'))];
  parts.push(uint(file.length, 4));
  for (let at = 16; at < file.length; at += blockBytes) {
    const block = file.subarray(at, at + blockBytes);
    const packed = deflateRawSync(block, { dictionary: file.subarray(Math.max(16, at - 32768), at) });
    parts.push(uint(block.length, 2), uint(packed.length + 2, 2), latin1('CK'), packed);
  }
  return Buffer.concat(parts);
}

export const latin1 = (text: string) => Buffer.from(text, 'latin1');

interface Options {
  encoding?: string;
  ticksPerSecond?: number;
  limits?: Partial<ImportLimits>;
}

/** Reads a whole file, or a body of text. */
export function read(input: string | Uint8Array, options: Options = {}) {
  const codes: string[] = [];
  const bytes = typeof input === 'string' ? Buffer.from(HEADER + input) : input;
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const document = readX(bytes, { ...options, file: 'test.x', limits, warn: (code) => void codes.push(code) });
  const root = document.getRoot();
  return {
    document,
    root,
    codes,
    names: root.listNodes().map((node) => node.getName()),
    primitives: root.listMeshes().flatMap((mesh) => mesh.listPrimitives()),
    /** The posed points, rounded, and sorted by x, y and z. */
    pose(request?: PoseRequest) {
      const values = rounded(poseDocument(document, request).vertices);
      return Array.from({ length: values.length / 3 }, (_, i) => values.slice(i * 3, i * 3 + 3)).sort(byPosition);
    },
  };
}

const byPosition = (a: number[], b: number[]) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2];
export const rounded = (values: ArrayLike<number> | null) => Array.from(values!, (v) => Math.round(v * 1e3) / 1e3 + 0);

export function refusal(input: string | Uint8Array, options?: Options): ImportError {
  try {
    read(input, options);
  } catch (error) {
    expect(error).toBeInstanceOf(ImportError);
    return error as ImportError;
  }
  throw new Error('The file was read.');
}

/** The Khronos validator's errors for the document as a `.glb`. */
export async function validate(document: Document) {
  for (const texture of document.getRoot().listTextures()) texture.setImage(png(255)).setMimeType('image/png');
  const { issues } = await validateBytes(await new NodeIO().writeBinary(document));
  return issues.messages.filter(({ severity }) => severity === 0);
}
