import { vec4 } from 'gl-matrix';
import type { Material, ModelAsset } from '../../asset/model-asset.js';
import { Feature } from '../device.js';
import type { IndexRange, PackedMesh } from '../pack-mesh.js';
import { vertexLayout } from '../vertex-layout.js';
import type { SplatLevel } from './build-splats.js';
import type { Splat } from './fit-splat.js';

/** A model's splat levels as the GPU holds them. Level `l` of mesh `m` is `levels[l * meshes + m]`. */
export interface PackedSplats extends PackedMesh {
  /** Of each level. */
  readonly errors: readonly number[];
  /** In the order of their vertices. */
  readonly painted: readonly { readonly corners: number; readonly colors: Splat['colors'] }[];
}

/** Every model's splats have one layout, and so share their shaders. */
export const SPLAT_FORMAT = Feature.splats | Feature.uvs | Feature.colors | Feature.wideJoints;
const LAYOUT = vertexLayout(SPLAT_FORMAT);
const STRIDE = LAYOUT.stride / 4;
/** Where each attribute starts, in 32-bit words. */
const AT = Object.fromEntries(LAYOUT.attributes.map(({ name, offset }) => [name, offset / 4]));
const UNORM16 = 65535;
/** Of a splat's polygon, where its ellipsoid's outline has the area π. The excess closes the gaps between splats. */
const AREA = 3.4;

const color = vec4.create();

/** A corner of a regular polygon, as x and y from -2 to 2 in 10 bits each. One side lies along x. */
function packCorner(corner: number, corners: number): number {
  const step = (2 * Math.PI) / corners;
  const radius = Math.sqrt((2 * AREA) / (corners * Math.sin(step)));
  const pack = (value: number): number => Math.round(((value * radius + 2) / 4) * 1023);
  return pack(Math.sin((corner + 0.5) * step)) | (pack(-Math.cos((corner + 0.5) * step)) << 10);
}

function writeSplat(words: Uint32Array, first: number, splat: Splat, corners: number): void {
  const { centre, axes, uv, joints, weights, part } = splat;
  const floats = new Float32Array(words.buffer, first * LAYOUT.stride, STRIDE);
  const shorts = new Uint16Array(words.buffer, first * LAYOUT.stride, STRIDE * 2);
  floats.set(centre, AT.position);
  floats.set(uv, AT.uv);
  axes.forEach((axis, index) => floats.set(axis, AT[`axis${index}`]));
  shorts.set(joints, AT.joints * 2);
  for (let i = 1; i < weights.length; i++) shorts[AT.weights * 2 + i - 1] = Math.round(weights[i] * UNORM16);
  shorts[AT.weights * 2 + 3] = part;
  for (let corner = 0; corner < corners; corner++) {
    words.copyWithin((first + corner) * STRIDE, first * STRIDE, (first + 1) * STRIDE);
    words[(first + corner) * STRIDE + AT.normal] =
      packCorner(corner, corners) | (Math.round(splat.openness * 1023) << 20);
  }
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
  for (const { splats, corners } of levels) {
    for (let mesh = 0; mesh < meshes.length; mesh++) {
      const firstIndex = index;
      for (const splat of splats.filter((candidate) => candidate.mesh === mesh)) {
        writeSplat(vertices, vertex, splat, corners);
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
  let at = AT.color;
  for (const { corners, colors } of painted) {
    vec4.zero(color);
    colors.forEach((sum, mesh) => {
      const { color: factor, alphaMode } = materials[mesh];
      for (let i = 0; i < 3; i++) color[i] += sum[i] * Math.sqrt(Math.max(factor[i], 0));
      color[3] += sum[3] * (alphaMode === 'blend' ? factor[3] : 1);
    });
    let word = 0;
    for (let i = 0; i < 4; i++) word |= Math.round(Math.min(color[i], 1) * 255) << (i * 8);
    for (let corner = 0; corner < corners; corner++, at += STRIDE) vertices[at] = word;
  }
}
