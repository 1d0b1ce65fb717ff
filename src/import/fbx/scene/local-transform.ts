import { quat, vec3 } from 'gl-matrix';
import { derive, isAlways, type PropertyReader, type Signal } from '../animation/signal.js';
import { eulerToQuat, ROTATION_ORDERS, type RotationOrder, XYZ } from './euler.js';
import type { FbxObject } from './fbx-object.js';
import type { Space } from './settings.js';

export interface Pose {
  readonly translation: Signal;
  readonly rotation: Signal;
  readonly scale: Signal;
}

export const ZEROS: readonly number[] = [0, 0, 0];
export const ONES: readonly number[] = [1, 1, 1];

function eulerRotation(degrees: Signal, order: RotationOrder): Signal {
  return derive([degrees], 4, (out, time) => eulerToQuat(out, degrees.at(time), order));
}

function readRotation(model: FbxObject, read: PropertyReader): Signal {
  const degrees = read(model, 'Lcl Rotation', ZEROS);
  const isActive = model.number('RotationActive', 1) !== 0 && model.number('RotationSpaceForLimitOnly', 0) === 0;
  if (!isActive) return eulerRotation(degrees, XYZ);
  const own = eulerRotation(degrees, ROTATION_ORDERS[model.number('RotationOrder', 0)] ?? XYZ);
  const [pre, post] = [read(model, 'PreRotation', ZEROS), read(model, 'PostRotation', ZEROS)];
  if (isAlways(pre, 0) && isAlways(post, 0)) return own;
  const [before, after] = [eulerRotation(pre, XYZ), eulerRotation(post, XYZ)];
  return derive([before, own, after], 4, (out, time) => {
    quat.multiply(out, own.at(time), quat.conjugate(out, after.at(time)));
    quat.multiply(out, before.at(time), out);
  });
}

/** Where the node's origin ends up, once it is scaled and rotated about its pivots. */
function readTranslation(model: FbxObject, read: PropertyReader, rotation: Signal, scale: Signal): Signal {
  const own = read(model, 'Lcl Translation', ZEROS);
  const shifts = ['RotationOffset', 'RotationPivot', 'ScalingOffset', 'ScalingPivot'].map((name) =>
    read(model, name, ZEROS),
  );
  if (shifts.every((shift) => isAlways(shift, 0))) return own;
  const [rotationOffset, rotationPivot, scalingOffset, scalingPivot] = shifts;
  return derive([own, rotation, scale, ...shifts], 3, (out, time) => {
    const pivot = scalingPivot.at(time);
    vec3.subtract(out, pivot, vec3.multiply(out, pivot, scale.at(time)));
    vec3.add(out, out, scalingOffset.at(time));
    vec3.subtract(out, out, rotationPivot.at(time));
    vec3.transformQuat(out, out, rotation.at(time));
    vec3.add(out, out, rotationPivot.at(time));
    vec3.add(out, out, rotationOffset.at(time));
    vec3.add(out, out, own.at(time));
  });
}

export function readScale(model: FbxObject, read: PropertyReader): Signal {
  return read(model, 'Lcl Scaling', ONES);
}

/** A node's whole transform stack as one translation, rotation and scale, in the output's units and handedness. */
export function readLocalPose(model: FbxObject, read: PropertyReader, { lengths, handedness }: Space): Pose {
  const scale = readScale(model, read);
  const rotation = readRotation(model, read);
  const translation = readTranslation(model, read, rotation, scale);
  const mirror = (out: number[], time: number): void => {
    const [x, y, z, w] = rotation.at(time);
    quat.set(out, x, -y, -z, w);
  };
  return {
    translation: derive([translation], 3, (out, time) => vec3.multiply(out, translation.at(time), lengths)),
    rotation: handedness > 0 ? rotation : derive([rotation], 4, mirror),
    scale,
  };
}

/** The pose of a node with no parent, turned to Y up. */
export function toWorld({ translation, rotation, scale }: Pose, { topRotation, topScale }: Space): Pose {
  return {
    translation: derive([translation], 3, (out, time) => {
      vec3.transformQuat(out, vec3.scale(out, translation.at(time), topScale), topRotation);
    }),
    rotation: derive([rotation], 4, (out, time) => quat.multiply(out, topRotation, rotation.at(time))),
    scale: derive([scale], 3, (out, time) => vec3.scale(out, scale.at(time), topScale)),
  };
}
