// Each bone is turned in its parent's space, where a rotation is rigid however that space is scaled or mirrored.
import type { TwoBoneGoal } from '../../components/inverse-kinematics.js';
import {
  multiplyQuaternions,
  cross,
  invert,
  negate,
  readOrigin,
  rotate,
  subtract,
  transformDirection,
  transformPoint,
} from '../../src/math/doubles.js';
import {
  rotationBetween,
  toAcross,
  toAcrossOrAny,
  toUnit,
  rotationLimits,
  limitRotation,
} from '../../src/math/directions.js';
import type { EditedPose } from './edited-pose.js';

const Z_AXIS = 2;
const HALVINGS = 44;
const NO_ROTATION = Float64Array.of(0, 0, 0, 1);

const createVector = (): Float64Array => new Float64Array(3);
const matrix = new Float64Array(16);
const worldToRoot = new Float64Array(16);
const middleToRoot = new Float64Array(16);
const rootToMiddle = new Float64Array(16);
const scratch = createVector();

// In the space of the root's parent. Vectors start at the root.
const rootOrigin = createVector();
const toMiddle = createVector();
const toTarget = createVector();
const toPole = createVector();
const toEnd = createVector();
/** The lower bone when the limb is straight, and when it is bent to a right angle. */
const lowerStraight = createVector();
const lowerSquare = createVector();
const normal = createVector();
const bulge = createVector();
const swing = new Float64Array(4);
const twist = new Float64Array(4);

// In the space of the middle's parent.
const middleOrigin = createVector();
const lower = createVector();
/** Unit vectors: on along the upper bone, and square to it on the side that the limb bends to. */
const straight = createVector();
const inward = createVector();
const bentLower = createVector();
const bend = new Float64Array(4);

/** Reads the limb as it is posed. False if it has a bone of no length, which leaves nothing to solve. */
function measureLimb(pose: EditedPose, { root, middle, bone, target, pole, hasPole }: TwoBoneGoal): boolean {
  const aboveRoot = pose.bones[root].parent;
  const aboveMiddle = pose.bones[middle].parent;
  if (!pose.readFromWorld(root, worldToRoot)) return false;
  if (!invert(rootToMiddle, pose.readMatrix(aboveMiddle, aboveRoot, middleToRoot))) return false;
  readOrigin(rootOrigin, pose.readMatrix(root, aboveRoot, matrix));
  readOrigin(middleOrigin, pose.readMatrix(middle, aboveMiddle, matrix));
  subtract(lower, readOrigin(lower, pose.readMatrix(bone, aboveMiddle, matrix)), middleOrigin);
  subtract(toMiddle, transformPoint(toMiddle, middleOrigin, middleToRoot), rootOrigin);
  subtract(toTarget, transformPoint(toTarget, target, worldToRoot), rootOrigin);
  if (hasPole) subtract(toPole, transformPoint(toPole, pole, worldToRoot), rootOrigin);
  else transformDirection(toPole, pose.readModelAxis(Z_AXIS, toPole), worldToRoot);
  if (!toUnit(straight, transformDirection(straight, toMiddle, rootToMiddle)) || !toUnit(scratch, lower)) return false;

  // A limb goes on bending the way it is bent. A straight one puts its middle toward the pole, or the model's front.
  if (!toAcross(inward, lower, straight)) {
    negate(scratch, transformDirection(scratch, toPole, rootToMiddle));
    toAcrossOrAny(inward, scratch, straight);
  }
  return true;
}

/**
 * Finds the `bend` that puts the end as far from the root as the target is. It searches, since the law of cosines fails
 * where the upper bone's scale is uneven and the lower one changes length as it turns.
 */
function findBend(): void {
  const length = Math.sqrt(lower[0] ** 2 + lower[1] ** 2 + lower[2] ** 2);
  transformDirection(lowerStraight, straight, middleToRoot);
  transformDirection(lowerSquare, inward, middleToRoot);
  const wantedSquared = toTarget[0] ** 2 + toTarget[1] ** 2 + toTarget[2] ** 2;
  let cosine = 0;
  for (let halving = 0, step = 0.5; halving < HALVINGS; halving++, step /= 2) {
    const sine = Math.sqrt(1 - cosine * cosine);
    let squared = 0;
    for (let i = 0; i < 3; i++) {
      toEnd[i] = toMiddle[i] + (lowerStraight[i] * cosine + lowerSquare[i] * sine) * length;
      bentLower[i] = straight[i] * cosine + inward[i] * sine;
      squared += toEnd[i] ** 2;
    }
    cosine += squared < wantedSquared ? step : -step;
  }
  toUnit(lower, lower);
  cross(scratch, straight, inward);
  rotationBetween(bend, lower, bentLower, scratch);
}

/** Finds the `swing` of the root that takes the bent limb's end to the target, and its middle toward the pole. */
function findSwing(hasPole: boolean): void {
  swing.set(NO_ROTATION);
  if (!toUnit(toEnd, toEnd) || !toUnit(toTarget, toTarget)) return;
  cross(normal, toMiddle, lowerSquare);
  rotationBetween(swing, toEnd, toTarget, normal);
  if (!hasPole || !toAcross(toPole, toPole, toTarget)) return;
  // The side that the middle is on, which the limb's plane tells even when it is straight.
  rotate(bulge, cross(bulge, toEnd, normal), swing);
  if (!toUnit(bulge, bulge)) return;
  rotationBetween(twist, bulge, toPole, toTarget);
  multiplyQuaternions(swing, twist, swing);
}

export function solveTwoBone(pose: EditedPose, goal: TwoBoneGoal): void {
  if (!measureLimb(pose, goal)) return;
  findBend();
  findSwing(goal.hasPole);
  rotationLimits.maxAngle = Math.PI;
  rotationLimits.weight = goal.weight;
  limitRotation(bend);
  limitRotation(swing);
  pose.rotate(goal.middle, bend);
  pose.rotate(goal.root, swing);
}
