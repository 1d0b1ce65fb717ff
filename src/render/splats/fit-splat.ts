import { mat3, mat4, vec3, vec4 } from 'gl-matrix';
import type { ModelAsset } from '../../asset/model-asset.js';
import type { Cluster } from './cluster-samples.js';
import { fitEllipsoid } from './fit-ellipsoid.js';
import type { PosedSurface } from './posed-surface.js';
import type { Sample } from './sample-surface.js';

/** An ellipsoid of one colour that is skinned like a vertex, and drawn as a polygon that faces the viewer. */
export interface Splat {
  /** The mesh whose material shades it. */
  readonly mesh: number;
  readonly part: number;
  /** In the space of its joints' vertices. */
  readonly centre: vec3;
  /** Conjugate semi-axes in the same space, the longest first. */
  readonly axes: readonly vec3[];
  /** Up to four, the heaviest first. */
  readonly joints: readonly number[];
  readonly weights: readonly number[];
  readonly uv: readonly number[];
  /** From 0 if other parts cover it to 1 if it lies in the open. */
  readonly openness: number;
  /**
   * Each mesh's term of its colour, to be multiplied by that mesh's material. Red, green and blue are square roots of
   * linear light: a picture is antialiased in sRGB, so a linear mean would be paler than the mesh that it replaces.
   */
  readonly colors: ReadonlyMap<number, vec4>;
}

/** Joints with less than this of the heaviest one's weight are dropped, which saves their texture fetches. */
const MIN_WEIGHT = 0.3;
const MAX_JOINTS = 4;
const SAMPLES_PER_STEP = 128;
/** The mean exposure from which a splat counts as open. */
const OPEN_EXPOSURE = 0.45;
/** A covered splat is smaller, so that its corners stay inside what covers it. */
const COVERED_SCALE = 0.75;

function addTo(sums: Map<number, number>, key: number, amount: number): void {
  sums.set(key, (sums.get(key) ?? 0) + amount);
}

function heaviestFirst(sums: Map<number, number>): [number, number][] {
  return [...sums].sort((a, b) => b[1] - a[1]);
}

/** The mean skin weights of one part's samples. */
function* findJoints({ meshes }: ModelAsset, samples: readonly Sample[], part: number): Generator<void, number[][]> {
  const sums = new Map<number, number>();
  for (let index = 0; index < samples.length; index++) {
    const { mesh, vertex } = samples[index];
    const { joints, weights, influences } = meshes[mesh];
    if (index % SAMPLES_PER_STEP === 0) yield;
    if (samples[index].part !== part) continue;
    for (let i = vertex * influences; i < (vertex + 1) * influences && weights[i] > 0; i++) {
      addTo(sums, joints[i], weights[i]);
    }
  }
  const heaviest = heaviestFirst(sums).slice(0, MAX_JOINTS);
  const kept = heaviest.filter(([, weight]) => weight >= heaviest[0][1] * MIN_WEIGHT);
  const total = kept.reduce((sum, [, weight]) => sum + weight, 0);
  return [kept.map(([joint]) => joint), kept.map(([, weight]) => weight / total)];
}

/** Fits a splat to a cluster, in short steps. It takes the part and the material that show most. */
export function* fitSplat(
  { asset, palette }: PosedSurface,
  { samples, weight }: Cluster,
  sampleArea: number,
): Generator<void, Splat> {
  const colors = new Map<number, vec4>();
  const shown = new Map<number, number>();
  const keyOf = ({ part, mesh }: Sample): number => part * asset.meshes.length + mesh;
  for (let index = 0; index < samples.length; index++) {
    const { mesh, color, exposure } = samples[index];
    const sum = colors.get(mesh) ?? vec4.create();
    for (let i = 0; i < 4; i++) sum[i] += ((i < 3 ? Math.sqrt(Math.max(color[i], 0)) : color[i]) * exposure) / weight;
    colors.set(mesh, sum);
    addTo(shown, keyOf(samples[index]), exposure);
    if (index % SAMPLES_PER_STEP === 0) yield;
  }
  const [[key]] = heaviestFirst(shown);
  const { mesh, part, uv } = samples.find((sample) => keyOf(sample) === key) as Sample;
  const [joints, weights] = yield* findJoints(asset, samples, part);
  const [centre, axes] = yield* fitEllipsoid(samples, sampleArea);

  const toBind = new Float64Array(16);
  joints.forEach((joint, i) => mat4.multiplyScalarAndAdd(toBind, toBind, palette[joint], weights[i]));
  mat4.invert(toBind, toBind);
  const linear = mat3.fromMat4(new Float64Array(9), toBind);
  vec3.transformMat4(centre, centre, toBind);
  const openness = Math.min(weight / samples.length / OPEN_EXPOSURE, 1);
  const scale = COVERED_SCALE + (1 - COVERED_SCALE) * openness;
  for (const axis of axes) vec3.scale(axis, vec3.transformMat3(axis, axis, linear), scale);
  return { mesh, part, centre, axes, joints, weights, uv, openness, colors };
}
