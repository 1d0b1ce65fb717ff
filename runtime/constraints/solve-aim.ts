import type { AimGoal } from '../../components/inverse-kinematics.js';
import { readOrigin, subtract, transformDirection, transformPoint } from '../../src/math/doubles.js';
import { rotationBetween, toAcross, toUnit, rotationLimits, limitRotation } from '../../src/math/directions.js';
import type { EditedPose } from './edited-pose.js';

const Y_AXIS = 1;

const fromWorld = new Float64Array(16);
const local = new Float64Array(16);
const origin = new Float64Array(3);
const facing = new Float64Array(3);
const wanted = new Float64Array(3);
const axis = new Float64Array(3);
const rotation = new Float64Array(4);

/** It works in the space of the bone's parent, where a rotation is rigid however that space is scaled or mirrored. */
export function solveAim(pose: EditedPose, goal: AimGoal): void {
  const { bone } = goal;
  if (!pose.readFromWorld(bone, fromWorld)) return;
  pose.readMatrix(bone, pose.bones[bone].parent, local);
  subtract(wanted, transformPoint(wanted, goal.target, fromWorld), readOrigin(origin, local));
  if (!toUnit(wanted, wanted) || !toUnit(facing, transformDirection(facing, goal.forward, local))) return;

  if (goal.hasHinge) {
    if (!toUnit(axis, transformDirection(axis, goal.hinge, local))) return;
    if (!toAcross(facing, facing, axis) || !toAcross(wanted, wanted, axis)) return;
  } else {
    // To face straight backwards, it turns round and not upside down.
    transformDirection(axis, pose.readModelAxis(Y_AXIS, axis), fromWorld);
  }
  rotationBetween(rotation, facing, wanted, axis);
  rotationLimits.maxAngle = goal.maxAngle;
  rotationLimits.weight = goal.weight;
  limitRotation(rotation);
  pose.rotate(bone, rotation);
}
