import { mat4, vec3 } from 'gl-matrix';
import type { Bone, Path } from '../scene/build-rig.js';
import type { SampledRange, Signal } from './signal.js';

/** How far one channel may move the model from its true pose, as a fraction of the model's size. */
const PRECISION = 2.5e-4;
/** The bounds of a bone's tolerance, in radians or as a fraction of its scale. */
const MAX_ANGLE = 6e-4;
const MIN_ANGLE = 5e-5;
/** The smallest scale that a relative error is measured against. */
const SMALL_SCALE = 0.05;
/** What 32 bits lose anyway, as a fraction of a value. */
const ROUNDING = 1e-6;
const TRAVEL_PROBES = 8;

/** Whether `actual` is more than `slack` tolerances from what playback makes of two keys at `fraction` between them. */
export type Strays = (
  from: readonly number[],
  to: readonly number[],
  fraction: number,
  actual: readonly number[],
  slack?: number,
) => boolean;

/** How closely one channel must be followed. */
export interface Tolerance {
  readonly strays: Strays;
  /** Only a rotation has it. */
  readonly radians?: number;
}

/** For numbers that may be off by `absolute` and a fraction `relative` of themselves. */
export function lineTolerance(absolute: number, relative = ROUNDING): Tolerance {
  const strays: Strays = (from, to, fraction, actual, slack = 1) => {
    for (let i = 0; i < actual.length; i++) {
      const error = Math.abs(from[i] + (to[i] - from[i]) * fraction - actual[i]);
      if (error > slack * (absolute + relative * Math.abs(actual[i]))) return true;
    }
    return false;
  };
  return { strays };
}

const dot = (a: readonly number[], b: readonly number[]): number =>
  a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
/** Above this dot product of two quaternions, lerp is as good as slerp. */
const NEARLY_PARALLEL = 0.9995;

function arcTolerance(radians: number): Tolerance {
  const maxSineSquared = Math.sin(radians / 2) ** 2;
  const strays: Strays = (from, to, fraction, actual, slack = 1) => {
    const cosine = dot(from, to);
    let fromWeight = 1 - fraction;
    let toWeight = cosine < 0 ? -fraction : fraction;
    if (Math.abs(cosine) < NEARLY_PARALLEL) {
      const angle = Math.acos(Math.abs(cosine));
      fromWeight = Math.sin(fromWeight * angle);
      toWeight = Math.sin(toWeight * angle);
    }
    const squaredLength =
      fromWeight ** 2 * dot(from, from) + toWeight ** 2 * dot(to, to) + 2 * fromWeight * toWeight * cosine;
    const scaledCosine = fromWeight * dot(from, actual) + toWeight * dot(to, actual);
    return scaledCosine * scaledCosine < (1 - maxSineSquared * slack * slack) * squaredLength * dot(actual, actual);
  };
  return { strays, radians };
}

const positionOf = (bone: Bone): vec3 => mat4.getTranslation([0, 0, 0], bone.world);

/** How far a bone gets from its parent's origin, in the parent's space, as far as a few samples tell. */
export function measureTravel(translation: Signal, { start, stop }: SampledRange): number {
  const probes = translation.curves.length > 0 ? TRAVEL_PROBES : 0;
  let farthest = vec3.length(translation.at(start));
  for (let probe = 1; probe <= probes; probe++) {
    farthest = Math.max(farthest, vec3.length(translation.at(start + ((stop - start) * probe) / probes)));
  }
  return farthest;
}

/**
 * For each bone, how closely its channels must be sampled.
 * @param bones Parents first.
 * @param extents For each bone with a mesh, points that enclose it at rest.
 * @param travels For each bone that a take shifts, its `measureTravel`. Travel adds to its parent's radius.
 */
export function measureTolerances(
  bones: readonly Bone[],
  extents: ReadonlyMap<Bone, readonly vec3[]>,
  travels: ReadonlyMap<Bone, number>,
): Map<Bone, Record<Path, Tolerance>> {
  const points = extents.size > 0 ? [...extents.values()].flat() : bones.map(positionOf);
  const low = points.reduce((least, point) => vec3.min(least, least, point), [Infinity, Infinity, Infinity]);
  const high = points.reduce((most, point) => vec3.max(most, most, point), [-Infinity, -Infinity, -Infinity]);
  const distance = PRECISION * (vec3.distance(low, high) || 1);

  const radii = new Map<Bone, number>();
  const tolerances = new Map<Bone, Record<Path, Tolerance>>();
  for (const bone of bones.toReversed()) {
    const { parent } = bone;
    const position = positionOf(bone);
    const own = (extents.get(bone) ?? []).map((point) => vec3.distance(point, position));
    const radius = Math.max(radii.get(bone) ?? 0, ...own);
    const parentScale = parent ? Math.max(...mat4.getScaling([0, 0, 0], parent.world)) : 1;
    if (parent) {
      const arm = Math.max(vec3.distance(position, positionOf(parent)), (travels.get(bone) ?? 0) * parentScale);
      radii.set(parent, Math.max(radii.get(parent) ?? 0, radius + arm));
    }
    const maxRadians = Math.max(MIN_ANGLE, Math.min(MAX_ANGLE, distance / radius));
    tolerances.set(bone, {
      translation: lineTolerance(distance / (parentScale || 1)),
      rotation: arcTolerance(maxRadians),
      scale: lineTolerance(
        maxRadians * SMALL_SCALE * Math.min(1, vec3.length(bone.node.getScale()) || 1),
        maxRadians / 2,
      ),
    });
  }
  return tolerances;
}
