// A person's skeleton in any units, rest pose and bone axes.
import { mat4, quat, vec3 } from 'gl-matrix';
import { type BoneDefinition, createModel } from '../../../../src/asset/create-model.js';

export interface Build {
  /** Model units for each metre of a person whose hips are 1 m up. */
  unit?: number;
  /** Degrees by which the arms hang below a T-pose. */
  armDrop?: number;
  /** Degrees by which thighs point forward and shins back. */
  crouch?: number;
  spines?: number;
  /** Which bones have vertices. */
  skinned?: (name: string) => boolean;
  /** Gives each bone arbitrary axes. */
  twisted?: boolean;
  /** Turns the whole model. */
  facing?: number[];
  /** The scale of a node above the hips, which the bones' translations make up for. */
  rigScale?: number[];
  rename?: (name: string) => string;
}

function placeJoints({ armDrop = 0, crouch = 0, spines = 1 }: Build): [string, string, number[]][] {
  const [drop, bend] = [(armDrop * Math.PI) / 180, (crouch * Math.PI) / 180];
  const hips = 0.1 + 0.9 * Math.cos(bend);
  const joints: [string, string, number[]][] = [['Hips', 'Rig', [0, hips, 0]]];
  for (let spine = 0; spine < spines; spine++) {
    joints.push([`Back${spine}`, joints.at(-1)![0], [0, hips + (0.3 * (spine + 1)) / (spines + 1), 0]]);
  }
  joints.push(['Chest', joints.at(-1)![0], [0, hips + 0.3, 0]], ['Head', 'Chest', [0, hips + 0.6, 0]]);
  for (const [side, x] of [['Left', 1] as const, ['Right', -1] as const]) {
    const arm = (length: number) => [x * (0.2 + length * Math.cos(drop)), hips + 0.45 - length * Math.sin(drop), 0];
    joints.push(
      [`${side}Arm`, 'Chest', arm(0)],
      [`${side}ForeArm`, `${side}Arm`, arm(0.3)],
      [`${side}Hand`, `${side}ForeArm`, arm(0.6)],
      [`${side}UpLeg`, 'Hips', [x * 0.1, hips, 0]],
      [`${side}Leg`, `${side}UpLeg`, [x * 0.1, (hips + 0.1) / 2, 0.45 * Math.sin(bend)]],
      [`${side}Foot`, `${side}Leg`, [x * 0.1, 0.1, 0]],
      [`${side}Toe`, `${side}Foot`, [x * 0.1, 0.02, 0.15]],
    );
  }
  return joints;
}

export function createHumanoid(build: Build = {}) {
  const { unit = 1, facing = [0, 0, 0, 1], rigScale = [1, 1, 1], rename = (name: string) => name } = build;
  const rig = `Rig at ${rigScale.join(' ')} ${unit}`;
  const bones: BoneDefinition[] = [{ name: rig, rotation: facing, scale: rigScale }];
  const matrices = new Map([['Rig', mat4.fromRotationTranslationScale(new Array(16), facing, [0, 0, 0], rigScale)]]);
  placeJoints(build).forEach(([name, parent, position], index) => {
    const above = matrices.get(parent)!;
    const inModel = vec3.transformQuat([0, 0, 0], vec3.scale([0, 0, 0], position, unit), facing);
    const translation = vec3.transformMat4([0, 0, 0], inModel, mat4.invert(new Array(16), above)!);
    const rotation = [0, 0, 0, 1];
    if (build.twisted) quat.fromEuler(rotation, 40 + 71 * index, 113 * index, 20 - 57 * index);
    const local = mat4.fromRotationTranslation(new Array(16), rotation, translation);
    matrices.set(name, mat4.multiply(local, above, local));
    bones.push({ name: rename(name), parent: parent === 'Rig' ? rig : rename(parent), translation, rotation });
  });
  const bound = [...matrices].flatMap(([name, matrix], bone) => {
    return build.skinned?.(name) ? new Array(3).fill({ bone, position: Array.from(matrix).slice(12, 15) }) : [];
  });
  const skin = {
    positions: bound.map(({ position }) => position),
    joints: bound.map(({ bone }) => bone),
    weights: bound.map(() => 1),
  };
  return createModel({ bones, parts: build.skinned ? [skin] : [] });
}
