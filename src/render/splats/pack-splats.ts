import type { Material, ModelAsset } from '../../asset/model-asset.js';
import { Feature } from '../device.js';
import type { IndexRange, PackedMesh } from '../pack-mesh.js';
import { FLAT_SLOPE, vertexLayout } from '../vertex-layout.js';
import type { SplatLevel } from './build-splats.js';
import { listCorners } from './fit-coverage.js';
import type { Splat } from './fit-splat.js';

/** A model's splat levels as the GPU holds them. Level `l` of mesh `m` is `levels[l * meshes + m]`. */
export interface PackedSplats extends PackedMesh {
  /** Of each level. */
  readonly errors: readonly number[];
  /** In the order of their vertices. */
  readonly painted: readonly { readonly corners: number; readonly colors: Splat['colors'] }[];
}

/** Every model's splats have one layout, and so share their shaders. */
export const SPLAT_FORMAT = Feature.splats | Feature.uvs | Feature.wideJoints;
const LAYOUT = vertexLayout(SPLAT_FORMAT);
const STRIDE = LAYOUT.stride / 4;
/** Where each attribute starts, in 32-bit words. */
const AT = Object.fromEntries(LAYOUT.attributes.map(({ name, offset }) => [name, offset / 4]));
const UNORM16 = 65535;

const gradient = new Float64Array(16);

/** From -2 to 2 in 10 bits. */
function packCoordinate(value: number): number {
  return Math.round(((value + 2) / 4) * 1023);
}

function writeSplat(words: Uint32Array, first: number, splat: Splat, polygon: number[][]): void {
  const { bound, facing, uv, joints, weights, part } = splat;
  const floats = new Float32Array(words.buffer, first * LAYOUT.stride, STRIDE);
  const shorts = new Uint16Array(words.buffer, first * LAYOUT.stride, STRIDE * 2);
  floats.set(bound.centre, AT.position);
  floats.set(uv, AT.uv);
  bound.axes.forEach((axis, index) => floats.set([...axis, facing[index]], AT[`axis${index}`]));
  shorts.set(joints, AT.joints * 2);
  for (let i = 1; i < weights.length; i++) shorts[AT.weights * 2 + i - 1] = Math.round(weights[i] * UNORM16);
  shorts[AT.weights * 2 + 3] = part;
  polygon.forEach(([x, y], corner) => {
    const at = (first + corner) * STRIDE;
    words.copyWithin(at, first * STRIDE, (first + 1) * STRIDE);
    words[at + AT.normal] = packCoordinate(x) | (packCoordinate(y) << 10) | (Math.round(splat.openness * 1023) << 20);
  });
}

/** Packs the levels in short steps, without their colours: `paintSplats` writes those. */
export function* packSplats({ meshes }: ModelAsset, levels: readonly SplatLevel[]): Generator<void, PackedSplats> {
  const vertexCount = levels.reduce((sum, { splats, corners }) => sum + splats.length * corners, 0);
  const indexCount = levels.reduce((sum, { splats, corners }) => sum + splats.length * (corners - 2) * 3, 0);
  const vertices = new Uint32Array(vertexCount * STRIDE);
  const indices = new Uint16Array(indexCount + (indexCount % 2));
  const ranges: IndexRange[] = [];
  const painted: PackedSplats['painted'][number][] = [];
  let vertex = 0;
  let index = 0;
  for (const { splats, corners, area } of levels) {
    const polygon = listCorners(corners, area);
    for (let mesh = 0; mesh < meshes.length; mesh++) {
      const firstIndex = index;
      for (const splat of splats.filter((candidate) => candidate.mesh === mesh)) {
        writeSplat(vertices, vertex, splat, polygon);
        for (let corner = 2; corner < corners; corner++, index += 3) {
          indices.set([vertex, vertex + corner - 1, vertex + corner], index);
        }
        painted.push({ corners, colors: splat.colors });
        vertex += corners;
        yield;
      }
      ranges.push({ firstIndex, indexCount: index - firstIndex });
    }
  }
  const morphTexels = new Float32Array();
  const errors = levels.map(({ error }) => error);
  return { features: SPLAT_FORMAT, layout: LAYOUT, vertices, indices, levels: ranges, morphTexels, errors, painted };
}

/** Writes the colours that the splats have with these materials, which are by mesh. */
export function paintSplats({ vertices, painted }: PackedSplats, materials: readonly Material[]): void {
  const factors = materials.map(({ color, alphaMode }) => {
    return [0, 1, 2].map((i) => Math.sqrt(Math.max(color[i], 0))).concat(alphaMode === 'blend' ? color[3] : 1);
  });
  const bytes = new Uint8ClampedArray(vertices.buffer);
  let at = AT.gradient;
  for (const { corners, colors } of painted) {
    gradient.fill(0);
    colors.forEach((term, mesh) => {
      for (let i = 0; i < 16; i++) gradient[i] += term[i] * factors[mesh][i >> 2];
    });
    // A word for each row, with a byte for each channel.
    for (let i = 0; i < 16; i++)
      bytes[(at + (i & 3)) * 4 + (i >> 2)] = gradient[i] * 255 + ((i & 3) < 3 ? FLAT_SLOPE : 0);
    for (let corner = 1; corner < corners; corner++) vertices.copyWithin(at + corner * STRIDE, at, at + 4);
    at += corners * STRIDE;
  }
}
