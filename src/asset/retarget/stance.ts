import { mat4, quat, type ReadonlyQuat, type ReadonlyVec3, vec3 } from 'gl-matrix';
import type { Bone } from '../model-asset.js';
import { restMatrices } from '../rest-matrices.js';

/** A skeleton in one pose, in model space. */
export interface Stance {
  readonly positions: readonly vec3[];
  /** Each bone's rotation, with any stretch left out. */
  readonly rotations: readonly quat[];
}

export const NO_ROTATION: ReadonlyQuat = [0, 0, 0, 1];

/** The product of quaternions: the last is applied first. */
export function compose(...rotations: ReadonlyQuat[]): quat {
  const product = [0, 0, 0, 1];
  for (const rotation of rotations) quat.multiply(product, product, rotation);
  return quat.normalize(product, product);
}

export function undo(rotation: ReadonlyQuat): quat {
  return quat.conjugate([0, 0, 0, 1], rotation);
}

export function rotate(vector: ReadonlyVec3, rotation: ReadonlyQuat): vec3 {
  return vec3.transformQuat([0, 0, 0], vector, rotation);
}

export function between(from: ReadonlyVec3, to: ReadonlyVec3): vec3 {
  return vec3.subtract([0, 0, 0], to, from);
}

/** What a negative scale does to rotations below it: 180° about the one axis whose sign differs. */
export function mirrorRotation(scale: ReadonlyVec3): ReadonlyQuat {
  const [x, y, z] = Array.from(scale, (factor) => factor < 0);
  return x === y && y === z ? NO_ROTATION : [Number(y === z), Number(x === z), Number(x === y), 0];
}

export function measureStance(bones: readonly Bone[]): Stance {
  const matrices = restMatrices(bones);
  const rotations: quat[] = [];
  for (const { parent, rotation, scale } of bones) {
    rotations.push(compose(rotations[parent] ?? NO_ROTATION, rotation, mirrorRotation(scale)));
  }
  return { positions: matrices.map((matrix) => mat4.getTranslation([0, 0, 0], matrix)), rotations };
}
