import type { World } from 'bitecs';
import { mat4, vec3, type ReadonlyQuat } from 'gl-matrix';
import { getBoneMatrix, type ModelAsset } from 'ossature';

/** By the axis that is up in a file, the turn that stands its model on the ground. */
export const UPRIGHT = {
  y: [0, 0, 0, 1],
  z: [-Math.SQRT1_2, 0, 0, Math.SQRT1_2],
  '-z': [0, Math.SQRT1_2, -Math.SQRT1_2, 0],
} satisfies Record<string, ReadonlyQuat>;

export type Up = keyof typeof UPRIGHT;

/** The cosine of how far the way from feet to head may lean from an axis. */
const ALONG = 0.9;

/**
 * For a format that does not say which way is up, of a subject that has not been turned. It is Y, unless the model is
 * a figure on two legs that lies along Z.
 */
export function guessUp({ world, eid, asset }: { world: World; eid: number; asset: ModelAsset }): Up {
  const find = (pattern: RegExp): vec3[] =>
    asset.bones.flatMap(({ name }, bone) => {
      return pattern.test(name) ? [mat4.getTranslation([0, 0, 0], getBoneMatrix(world, eid, bone))] : [];
    });
  const [head] = find(/head$/i);
  const feet = find(/foot([ ._]?[lr])?$/i);
  if (!head || feet.length !== 2 || find(/(?<!pony)tail/i).length > 0) return 'y';
  const rise = vec3.subtract(head, head, vec3.lerp(feet[0], feet[0], feet[1], 0.5));
  const [, , z] = vec3.normalize(rise, rise);
  if (Math.abs(z) < ALONG) return 'y';
  return z > 0 ? 'z' : '-z';
}
