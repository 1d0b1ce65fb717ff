import { mat3, quat, vec3 } from 'gl-matrix';

type Vector = [number, number, number];
type Axes = [Vector, Vector, Vector];

export interface Transform {
  readonly translation: Vector;
  readonly rotation: [number, number, number, number];
  readonly scale: Vector;
}

export const IDENTITY: Transform = { translation: [0, 0, 0], rotation: [0, 0, 0, 1], scale: [1, 1, 1] };
export const IDENTITY_MATRIX: readonly number[] = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** Two axes count as perpendicular up to this cosine, since files print few digits. */
const MIN_SHEAR = 1e-3;
const JACOBI_SWEEPS = 12;
const AXIS_PAIRS = [
  [0, 1],
  [0, 2],
  [1, 2],
];

/** A matrix of the file as an affine one with Z negated. DirectX's rows lie in memory as glTF's columns do. */
export function toRightHanded(m: ArrayLike<number>): number[] {
  return [m[0], m[1], -m[2], 0, m[4], m[5], -m[6], 0, -m[8], -m[9], m[10], 0, m[12], m[13], -m[14], 1];
}

function axesOf(m: readonly number[]): Axes {
  return [
    [m[0], m[1], m[2]],
    [m[4], m[5], m[6]],
    [m[8], m[9], m[10]],
  ];
}

const volumeOf = ([x, y, z]: Axes): number => vec3.dot(vec3.cross([0, 0, 0], x, y), z);

export const isMirrored = (matrix: readonly number[]): boolean => volumeOf(axesOf(matrix)) < 0;

/** Gives a direction to each axis that a scale of 0 has flattened. */
function completeAxes(axes: Axes): void {
  for (let i = 0; i < 3; i++) {
    const [axis, next, last] = [axes[i], axes[(i + 1) % 3], axes[(i + 2) % 3]];
    if (vec3.length(axis) > 0) continue;
    vec3.cross(axis, next, last);
    const other = vec3.length(next) > 0 ? next : last;
    for (let tried = 0; vec3.length(axis) < 0.5 && tried < 3; tried++) {
      const candidate = axesOf(IDENTITY_MATRIX)[(i + tried) % 3];
      vec3.scaleAndAdd(axis, candidate, other, -vec3.dot(candidate, other));
    }
    vec3.normalize(axis, axis);
  }
}

function toTransform(axes: Axes, translation: Vector): Transform {
  const sign = volumeOf(axes) < 0 ? -1 : 1;
  const scale = axes.map((axis) => sign * vec3.length(axis)) as Vector;
  axes.forEach((axis, i) => vec3.scale(axis, axis, scale[i] === 0 ? 0 : 1 / scale[i]));
  if (scale.includes(0)) completeAxes(axes);
  const rotation: Transform['rotation'] = [0, 0, 0, 1];
  quat.fromMat3(rotation, mat3.set(new Array<number>(9), ...axes[0], ...axes[1], ...axes[2]));
  quat.normalize(rotation, rotation);
  return { translation, rotation, scale };
}

/** Loses any shear. A mirror becomes a negative scale on all three axes, as in 3ds Max. */
export function decompose(matrix: readonly number[]): Transform {
  return toTransform(axesOf(matrix), [matrix[12], matrix[13], matrix[14]]);
}

function rotatePair(first: Vector, second: Vector, angle: number): void {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  for (let i = 0; i < 3; i++) {
    [first[i], second[i]] = [cos * first[i] + sin * second[i], cos * second[i] - sin * first[i]];
  }
}

/**
 * A matrix with shear, which no glTF node can hold, as a parent's and a child's transform: its singular value
 * decomposition, by Jacobi's method. Undefined for a matrix with no shear.
 */
export function splitShear(matrix: readonly number[]): [parent: Transform, child: Transform] | undefined {
  const axes = axesOf(matrix);
  const isSheared = ([i, j]: number[]): boolean =>
    Math.abs(vec3.dot(axes[i], axes[j])) > MIN_SHEAR * vec3.length(axes[i]) * vec3.length(axes[j]);
  if (!AXIS_PAIRS.some(isSheared)) return undefined;

  const basis = axesOf(IDENTITY_MATRIX);
  for (let sweep = 0; sweep < JACOBI_SWEEPS; sweep++) {
    for (const [i, j] of AXIS_PAIRS) {
      const angle = Math.atan2(2 * vec3.dot(axes[i], axes[j]), vec3.sqrLen(axes[i]) - vec3.sqrLen(axes[j])) / 2;
      rotatePair(axes[i], axes[j], angle);
      rotatePair(basis[i], basis[j], angle);
    }
  }
  const longest = Math.max(...axes.map((axis) => vec3.length(axis)));
  for (const axis of axes) if (vec3.length(axis) < longest * 1e-12) axis.fill(0);
  const { rotation } = toTransform(basis, [0, 0, 0]);
  quat.conjugate(rotation, rotation);
  return [toTransform(axes, [matrix[12], matrix[13], matrix[14]]), { ...IDENTITY, rotation }];
}
