// Moves vectors between the spaces of a local pose's bones. Slot -1 stands for the model.
import * as L from '../layout';
import { conjugate, isUnit, rotate, unit, xyz } from './directions';
import { parentOf } from './selection';
import { multiplyQuaternions, word } from './simd';

export function translationOf(pose: usize, slot: i32): v128 {
  return xyz(v128.load(pose + slot * L.POSE_STRIDE, L.POSE_TRANSLATION));
}

/** A direction of a bone's space, in its parent's. */
export function toParent(pose: usize, slot: i32, direction: v128): v128 {
  const bone = pose + slot * L.POSE_STRIDE;
  return rotate(xyz(f32x4.mul(direction, v128.load(bone, L.POSE_SCALE))), v128.load(bone, L.POSE_ROTATION));
}

/** A direction of a bone's space, in that of an ancestor's parent. */
export function raise(rig: usize, pose: usize, slot: i32, ancestor: i32, direction: v128): v128 {
  for (; slot !== ancestor; slot = parentOf(rig, slot)) direction = toParent(pose, slot, direction);
  return toParent(pose, ancestor, direction);
}

/** From an ancestor's origin to a bone's, in the space of the ancestor's parent. */
export function offsetFrom(rig: usize, pose: usize, ancestor: i32, slot: i32): v128 {
  let offset = translationOf(pose, slot);
  for (let link = parentOf(rig, slot); link !== ancestor; link = parentOf(rig, link)) {
    offset = f32x4.add(toParent(pose, link, offset), translationOf(pose, link));
  }
  return toParent(pose, ancestor, offset);
}

/** A point or a direction of an ancestor's space, in a bone's. A scale of 0 on the way leaves it not finite. */
export function lower(rig: usize, pose: usize, ancestor: i32, slot: i32, vector: v128, isPoint: bool): v128 {
  // The bases are not written until the pose is finished.
  const path = word(rig, L.RIG_BASES);
  let top = path;
  for (; slot !== ancestor; slot = parentOf(rig, slot), top += 4) store<i32>(top, slot);
  while (top > path) {
    top -= 4;
    const link = load<i32>(top);
    const bone = pose + link * L.POSE_STRIDE;
    if (isPoint) vector = f32x4.sub(vector, translationOf(pose, link));
    vector = rotate(vector, conjugate(v128.load(bone, L.POSE_ROTATION)));
    vector = xyz(f32x4.mul(vector, f32x4.div(f32x4.splat(1), v128.load(bone, L.POSE_SCALE))));
  }
  return vector;
}

/** From a bone's origin to a point of the model's space, in the space of the bone's parent. */
export function toward(rig: usize, pose: usize, slot: i32, point: v128): v128 {
  return f32x4.sub(lower(rig, pose, -1, parentOf(rig, slot), point, true), translationOf(pose, slot));
}

/** Turns a bone by a rotation in its parent's space, unless that is not a number. */
export function turnBone(pose: usize, slot: i32, rotation: v128): void {
  const bone = pose + slot * L.POSE_STRIDE;
  const turned = unit(multiplyQuaternions(rotation, v128.load(bone, L.POSE_ROTATION)));
  if (isUnit(turned)) v128.store(bone, turned, L.POSE_ROTATION);
}
