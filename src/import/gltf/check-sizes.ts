import { Accessor, type GLTF } from '@gltf-transform/core';
import { ImportError } from '../../check/errors.js';
import type { ReaderContext } from '../reader.js';
import { DRACO, MESHOPT } from './create-io.js';

/** An accessor with no data of its own may always have this many elements, and as many as any that has. */
const FREE_ZEROS = 2 ** 20;

/** What each use of an accessor costs besides its data, and the least that an object of a document costs. */
const USE_BYTES = 256;
const OBJECT_BYTES = 2048;

interface MeshoptView extends GLTF.IBufferView {
  readonly count: number;
  readonly byteStride: number;
}

type Span = Pick<GLTF.IAccessor, 'bufferView' | 'byteOffset' | 'componentType' | 'count' | 'type'>;

function elementBytes({ type, componentType }: Span): number {
  return Accessor.getElementSize(type) * Accessor.getComponentSize(componentType);
}

function listDracoAccessors(json: GLTF.IGLTF): Set<number | undefined> {
  const filled = new Set<number | undefined>();
  if (!json.extensionsUsed?.includes(DRACO)) return filled;
  for (const primitive of (json.meshes ?? []).flatMap((mesh) => mesh.primitives ?? [])) {
    const draco = primitive.extensions?.[DRACO] as { attributes?: object } | undefined;
    if (!draco) continue;
    filled.add(primitive.indices);
    for (const semantic of Object.keys(draco.attributes ?? {})) filled.add(primitive.attributes[semantic]);
  }
  return filled;
}

/** The data of every mesh and clip, counted each time that it is used: a small file can use one accessor endlessly. */
function measureUses({ accessors = [], animations = [], meshes = [], nodes = [] }: GLTF.IGLTF): number {
  const sum = (sizes: number[]): number => sizes.reduce((total, size) => total + size, 0);
  function bytesOf(index: number | undefined): number {
    return USE_BYTES + (index === undefined ? 0 : accessors[index].count * elementBytes(accessors[index]));
  }
  const meshBytes = meshes.map(({ primitives = [] }) => {
    const uses = primitives.flatMap(({ attributes = {}, targets = [], indices }) => {
      return [indices, ...[attributes, ...targets].flatMap((holder) => Object.values(holder))];
    });
    return sum(uses.map(bytesOf));
  });
  const keyBytes = animations.flatMap(({ channels = [], samplers = [] }) => {
    return channels.map(({ sampler }) => bytesOf(samplers[sampler]?.output));
  });
  const placedBytes = nodes.map(({ mesh }) => (mesh === undefined ? 0 : meshBytes[mesh]));
  return Math.max(sum(meshBytes), sum(placedBytes)) + sum(keyBytes);
}

function countObjects(json: GLTF.IGLTF): number {
  const { accessors, animations = [], buffers, cameras, images, materials, meshes = [], scenes, skins } = json;
  const primitives = meshes.flatMap((mesh) => mesh.primitives ?? []);
  const lists = [
    ...[accessors, animations, buffers, cameras, images, materials, meshes, primitives, scenes, skins],
    ...animations.flatMap(({ channels, samplers }) => [channels, samplers]),
    ...primitives.map(({ targets }) => targets),
  ];
  return lists.reduce((total, list) => total + (list?.length ?? 0), 0);
}

/** Holds every declared length and count against the bytes that are there, before anything is allocated. */
export function checkSizes(json: GLTF.IGLTF, bufferBytes: readonly number[], { file, limits }: ReaderContext): void {
  const { accessors = [], bufferViews = [], images = [] } = json;
  let inflated = 0;

  function need(where: string, bytes: number, available: number, holder: string): void {
    if (bytes <= available) return;
    const reason = `${where} needs ${bytes} bytes, but ${holder} has ${available}. The file is cut short or damaged.`;
    throw new ImportError(file, reason);
  }

  function checkSpan(where: string, span: Span): void {
    if (span.bufferView === undefined || span.count === 0) return;
    const view = bufferViews[span.bufferView];
    const size = elementBytes(span);
    if (view.byteStride !== undefined && view.byteStride < size) {
      throw new ImportError(file, `${where} has elements of ${size} bytes that lie only ${view.byteStride} apart.`);
    }
    const end = (span.byteOffset ?? 0) + (span.count - 1) * (view.byteStride ?? size) + size;
    need(where, end, view.byteLength, `buffer view ${span.bufferView}`);
  }

  bufferViews.forEach((view, index) => {
    const packed = json.extensionsUsed?.includes(MESHOPT) && (view.extensions?.[MESHOPT] as MeshoptView | undefined);
    const { buffer, byteOffset = 0, byteLength } = packed || view;
    need(`/bufferViews/${index}`, byteOffset + byteLength, bufferBytes[buffer], `buffer ${buffer}`);
    if (!packed) return;
    need(`/bufferViews/${index}`, view.byteLength, packed.count * packed.byteStride, 'its compressed data');
    inflated += packed.count * packed.byteStride;
  });

  const draco = listDracoAccessors(json);
  const hasData = ({ bufferView }: GLTF.IAccessor, index: number): boolean => {
    return bufferView !== undefined || draco.has(index);
  };
  const maxZeros = accessors.filter(hasData).reduce((most, { count }) => Math.max(most, count), FREE_ZEROS);
  accessors.forEach((accessor, index) => {
    const where = `/accessors/${index}`;
    checkSpan(where, accessor);
    if (!hasData(accessor, index) && accessor.count > maxZeros) {
      throw new ImportError(file, `${where} declares ${accessor.count} elements, and has no data for them.`);
    }
    if (accessor.sparse) {
      const { count, indices, values } = accessor.sparse;
      // glTF-Transform would otherwise take the accessor's own offset for a missing one.
      indices.byteOffset ??= 0;
      values.byteOffset ??= 0;
      checkSpan(`${where}/sparse/indices`, { ...indices, count, type: 'SCALAR' });
      checkSpan(`${where}/sparse/values`, { ...accessor, ...values, count });
      inflated += count * elementBytes(accessor);
    }
    inflated += accessor.count * elementBytes(accessor);
  });
  for (const { bufferView } of images) inflated += bufferView === undefined ? 0 : bufferViews[bufferView].byteLength;

  inflated = Math.max(inflated, measureUses(json), countObjects(json) * OBJECT_BYTES);
  if (inflated > limits.inflatedBytes) {
    throw new ImportError(file, `it decodes to ${inflated} bytes, over limits.inflatedBytes, ${limits.inflatedBytes}.`);
  }
}
