import * as L from '../layout';
import { lower, toParent, toward, turnBone } from './bone-space';
import { across, isOpposite, limitRotation, rotationAbout, rotationBetween, unit, xyz, isUnit } from './directions';
import { toFrame } from './frame';
import { parentOf } from './selection';

/** It works in the space of the bone's parent, where a rotation is rigid however that space is scaled or mirrored. */
export function solveAim(rig: usize, pose: usize, frame: usize, goal: usize): void {
  const slot = load<i32>(goal, L.EDIT_SLOT);
  let wanted = unit(toward(rig, pose, slot, toFrame(frame, goal + L.GOAL_TARGET)));
  let facing = unit(toParent(pose, slot, xyz(v128.load(goal, L.GOAL_FORWARD))));
  let axis = f32x4(0, 1, 0, 0);
  const hasHinge = (load<i32>(goal, L.EDIT_FLAGS) & L.FLAG_HINGE) !== 0;
  if (hasHinge) {
    axis = unit(toParent(pose, slot, xyz(v128.load(goal, L.GOAL_HINGE))));
    facing = across(facing, axis);
    wanted = across(wanted, axis);
  } else if (isOpposite(facing, wanted)) {
    // To face straight backwards, it turns round the model's Y and not upside down.
    axis = lower(rig, pose, -1, parentOf(rig, slot), axis, false);
  }
  if (!isUnit(facing) || !isUnit(wanted)) return;
  const rotation = hasHinge ? rotationAbout(facing, wanted, axis) : rotationBetween(facing, wanted, axis);
  turnBone(pose, slot, limitRotation(rotation, load<f32>(goal, L.GOAL_MAX_ANGLE), load<f32>(goal, L.EDIT_WEIGHT)));
}
