import { quat, type ReadonlyQuat } from 'gl-matrix';
import type { Channel, Clip } from './clip.js';
import { Field } from '../check/field.js';
import { OssatureError, quote } from '../check/errors.js';
import { findClip } from './find.js';
import { deepFreeze } from './freeze.js';
import type { ModelAsset } from './model-asset.js';
import { type BoneMap, listSome, matchBones } from './retarget/match-bones.js';
import { Pairing } from './retarget/pairing.js';
import { isKeyed, retargetBones } from './retarget/retarget-bones.js';
import { bindCurves, type Curve } from './timeline/bind-curves.js';
import { summariseIfLong } from './timeline/clip-summary.js';

export interface RetargetOptions {
  /** The new clip's name; the old one's unless given. */
  readonly name?: string;
  /** From the source's bone names to the target's, or to `null` to leave a bone out. The rest match by name. */
  readonly map?: Readonly<Record<string, string | null>>;
  /** What the hips' travel is multiplied by; the ratio of the two models' legs unless given. */
  readonly scale?: number;
  /** The quaternion that makes the source stand and face as the target does; found from the rest poses unless given. */
  readonly rotation?: ReadonlyQuat;
}

function checkModel(model: ModelAsset, role: string): void {
  if (Array.isArray(model?.bones) && Array.isArray(model.joints)) return;
  throw new OssatureError(`The ${role} is not a model. The call is retargetClip(source, clip, target, options).`);
}

function readOptions(options: RetargetOptions): RetargetOptions & { map: BoneMap } {
  const root = new Field(options, 'retargetClip', 'options').object(['name', 'map', 'scale', 'rotation']);
  const [name, map, scale, rotation] = ['name', 'map', 'scale', 'rotation'].map((key) => root.get(key));
  for (const bone of Object.keys(map.given ? (map.object().value as object) : {})) {
    if (map.get(bone).value !== null) map.get(bone).text();
  }
  const quaternion = rotation.vector([0, 0, 0, 1]);
  if (quat.length(quaternion) === 0) rotation.fail('is all zeros. For no rotation, give [0, 0, 0, 1]');
  return {
    name: name.given ? name.text() : undefined,
    map: options.map ?? {},
    scale: scale.given ? scale.notNegative() : undefined,
    rotation: rotation.given ? quat.normalize(quaternion, quaternion) : undefined,
  };
}

/** The curves of the morph targets that the target has too, by name. */
function keepMorphs(target: ModelAsset, curves: readonly Curve[]): Channel[] {
  const names = new Set(target.morphs.map(({ name }) => name));
  return curves
    .filter((curve) => curve.path === 'weight' && names.delete(curve.target))
    .map((curve) => ({ ...curve, index: undefined }));
}

function nothingMatches(source: ModelAsset, clip: Clip, target: ModelAsset): OssatureError {
  const moved = listSome(clip.channels.map((channel) => channel.target));
  const offered = listSome(target.bones.map(({ name }) => name));
  return new OssatureError(
    `Clip ${quote(clip.name)} of ${quote(source.name)} moves nothing that matches a bone of ${quote(target.name)}. ` +
      `It moves ${moved}; the target has ${offered}. Pair them with the option map: { sourceBone: 'targetBone' }.`,
  );
}

/**
 * Makes a clip of one model into a clip for another, whose skeleton may differ in names, hierarchy, rest pose, bone
 * axes, facing and size. Limbs point as the source's do and keep their own lengths; the hips' travel is scaled.
 * It does real work, so call it once and keep the result.
 *
 * @example play(world, hero, retargetClip(dancer, 'Samba', man));
 */
export function retargetClip(
  source: ModelAsset,
  clip: string | number | Clip,
  target: ModelAsset,
  options: RetargetOptions = {},
): Clip {
  checkModel(source, 'source');
  checkModel(target, 'target');
  const original = findClip(source, clip);
  const { name = original.name, map, scale, rotation } = readOptions(options);
  const curves = bindCurves(source, original);
  const boneCurves = curves.filter(({ path }) => path !== 'weight');
  const matches = matchBones(source, target, map);

  const channels = keepMorphs(target, curves);
  if (matches.some((match) => isKeyed(source, boneCurves, match))) {
    let pairing = new Pairing(source, target, matches, rotation);
    if (!rotation && pairing.isMirrored()) pairing = new Pairing(source, target, matchBones(source, target, map, true));
    channels.push(...retargetBones(pairing, original, boneCurves, scale ?? pairing.measureScale()));
  } else if (channels.length === 0 && curves.length > 0) {
    throw nothingMatches(source, original, target);
  }
  const { duration, frameRate, markers } = original;
  return summariseIfLong(
    deepFreeze({ name, duration, frameRate, markers: structuredClone(markers), relative: false, channels }),
  );
}
