// What a fingerprint covers, and how it is hashed. Saved games hold fingerprints, so neither may change.
import type { Clip } from '../asset/clip.js';
import type { Material, Mesh, ModelAsset } from '../asset/model-asset.js';

export type Content = string | number | boolean | undefined | ArrayBufferView | readonly Content[];

/** Gives the number that is hashed in place of another. */
export type Rounding = (value: number) => number;

const FNV_START = 0x811c9dc5;
const FNV_PRIME = 0x01000193;
const encoder = new TextEncoder();

function mix(start: number, content: Content, round?: Rounding): number {
  if (Array.isArray(content)) return content.reduce<number>((hash, item) => mix(hash, item, round), start);
  let rounded = content;
  if (round && typeof content === 'number') rounded = round(content);
  else if (round && (content instanceof Float32Array || content instanceof Float64Array)) rounded = content.map(round);
  const view = ArrayBuffer.isView(rounded) ? rounded : encoder.encode(`${rounded},`);
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  let hash = start;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], FNV_PRIME);
  return hash;
}

export function hashOf(content: Content, round?: Rounding): string {
  return (mix(FNV_START, content, round) >>> 0).toString(16).padStart(8, '0');
}

export function hashClip({ duration, relative, markers, channels }: Clip, round?: Rounding): string {
  const keys = channels.map(({ target, path, interpolation, times, values }) => {
    return [target, path, interpolation, Float32Array.from(times), values];
  });
  return hashOf([duration, relative, markers.map(({ name, time }) => [name, time]), keys], round);
}

export function numbersOf({ shininess, color, emissive, specular }: Material): number[] {
  return [shininess, ...color, ...emissive, ...specular];
}

/** A sum over the distinct vertices, so that how they are ordered, welded and grouped into meshes does not count. */
export function sumVertices(meshes: readonly Mesh[], round?: Rounding, materialNumbers = numbersOf): number {
  const hashes = new Set<number>();
  for (const { positions, colors, material } of meshes) {
    const { shading, alphaMode, doubleSided, texture } = material;
    const start = mix(FNV_START, [shading, alphaMode, doubleSided, materialNumbers(material), texture?.bytes], round);
    for (let vertex = 0; vertex < positions.length / 3; vertex++) {
      const hash = mix(start, positions.subarray(vertex * 3, vertex * 3 + 3), round);
      hashes.add(colors ? mix(hash, colors.subarray(vertex * 4, vertex * 4 + 4), round) : hash);
    }
  }
  let sum = 0;
  for (const hash of hashes) sum = (sum + hash) | 0;
  return sum;
}

/** @param vertices From `sumVertices`. @param clips From `hashClip`. */
export function hashModel(
  { bones, parts }: ModelAsset,
  vertices: number,
  clips: readonly string[],
  round?: Rounding,
): string {
  const rest = bones.map(({ name, parent, translation, rotation, scale }) => {
    return [name, parent, ...translation, ...rotation, ...scale];
  });
  // The sum is text, so that it is not rounded.
  return hashOf([rest, parts.map(({ name, bone, visible }) => [name, bone, visible]), `${vertices}`, clips], round);
}

/** Works a value out once for each object. */
export function once<T extends object, Result>(compute: (value: T) => Result): (value: T) => Result {
  const known = new WeakMap<T, Result>();
  return (value) => {
    const result = known.get(value) ?? compute(value);
    known.set(value, result);
    return result;
  };
}
