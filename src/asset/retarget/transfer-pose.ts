import { mat4, type ReadonlyQuat, type ReadonlyVec3, vec3 } from 'gl-matrix';
import type { Bone } from '../model-asset.js';
import type { Match } from './match-bones.js';
import type { Pairing } from './pairing.js';
import { between, compose, measureStance, mirrorRotation, NO_ROTATION, rotate, type Stance, undo } from './stance.js';

const AXES: readonly ReadonlyVec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The target bone's scale, grown along each of its own axes as the source's bone has grown that way. */
function transferScale(own: ReadonlyVec3, rest: ReadonlyVec3, posed: ReadonlyVec3, offset: ReadonlyQuat): number[] {
  const growth = Array.from(rest, (factor, axis) => (factor === 0 ? 1 : posed[axis] / factor));
  return AXES.map((direction, axis) => {
    const inSource = rotate(direction, offset);
    return own[axis] * vec3.length(vec3.multiply(inSource, inSource, growth));
  });
}

/** Returns a function from the local transforms of the source's bones to those of the target's. */
export function createPoseTransfer(
  pairing: Pairing,
  carriers: ReadonlySet<Match>,
  scale: number,
): (posed: readonly Bone[]) => Bone[] {
  const { source, target, sourceRest, targetRest, facing } = pairing;
  const offsets = pairing.measureOffsets();
  const matchOf = new Map(pairing.matches.map((match) => [match.target, match]));

  function transfer(posed: readonly Bone[], stance: Stance, lift: number): Bone[] {
    const rotations: ReadonlyQuat[] = [];
    const bones = target.bones.map((bone, index): Bone => {
      const above = rotations[bone.parent] ?? NO_ROTATION;
      const match = matchOf.get(index);
      if (!match) {
        rotations[index] = compose(above, bone.rotation, mirrorRotation(bone.scale));
        return bone;
      }
      const offset = offsets.get(match) ?? NO_ROTATION;
      rotations[index] = compose(facing, stance.rotations[match.source], offset);
      return {
        ...bone,
        rotation: compose(undo(above), rotations[index], undo(mirrorRotation(bone.scale))),
        scale: transferScale(bone.scale, source.bones[match.source].scale, posed[match.source].scale, offset),
      };
    });

    for (const carrier of carriers) {
      const bone = bones[carrier.target];
      const travel = rotate(between(sourceRest.positions[carrier.source], stance.positions[carrier.source]), facing);
      const position = vec3.scaleAndAdd(travel, targetRest.positions[carrier.target], travel, scale);
      if (pairing.isAboveGround(carrier)) position[1] += lift;
      const toParent = invertAncestors(bones, bone);
      if (toParent) bones[carrier.target] = { ...bone, translation: vec3.transformMat4(position, position, toParent) };
    }
    return bones;
  }

  // Posing the target's legs like the source's at rest changes how far they extend.
  const { positions } = measureStance(transfer(source.bones, sourceRest, 0));
  const lifts = pairing.feet.map((foot) => targetRest.positions[foot.target][1] - positions[foot.target][1]);
  const lift = lifts.length > 0 ? Math.max(...lifts) : 0;
  return (posed) => transfer(posed, measureStance(posed), lift);
}

/** From model space to the space of a bone's parent. Nothing if that is scaled to 0. */
function invertAncestors(bones: readonly Bone[], { parent }: Bone): mat4 | null {
  const matrix = mat4.identity(new Float64Array(16));
  const local = new Float64Array(16);
  for (let link = parent; link >= 0; link = bones[link].parent) {
    const { rotation, translation, scale } = bones[link];
    mat4.multiply(matrix, mat4.fromRotationTranslationScale(local, rotation, translation, scale), matrix);
  }
  return mat4.invert(matrix, matrix);
}
