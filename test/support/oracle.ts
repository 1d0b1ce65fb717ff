// A plain evaluator of model definitions in gl-matrix and double precision, which shares no code with the runtime.
import { mat4, quat, vec3 } from 'gl-matrix';

const PATHS = ['translation', 'rotation', 'scale'];
const IDENTITY = [0, 0, 0, 1];

/** Thrown where two rotations are so nearly half a turn apart that either way round is the short one. */
export class Ambiguous extends Error {}

function sample({ path, interpolation, times, values }, time) {
  const next = times.findIndex((keyTime) => keyTime > time);
  if (next <= 0) return values.at(next);
  if (interpolation === 'step') return values[next - 1];
  const share = (time - times[next - 1]) / (times[next] - times[next - 1]);
  if (path !== 'rotation') return vec3.lerp([], values[next - 1], values[next], share);
  return quat.slerp([], values[next - 1], shortWay(values[next], values[next - 1]), share);
}

function shortWay(rotation, from) {
  const dot = quat.dot(rotation, quat.normalize([], from));
  if (Math.abs(dot) < 0.02) throw new Ambiguous();
  return dot < 0 ? quat.scale([], rotation, -1) : rotation;
}

function valueOf(bone, path, { clip, time }) {
  const channel = clip.channels.find((each) => each.bone === bone.name && each.path === path);
  return channel && sample(channel, time);
}

function weightedMean(path, terms) {
  const total = terms.reduce((sum, [, weight]) => sum + weight, 0);
  let mean;
  for (const [value, weight] of terms.filter(([, weight]) => weight > 0)) {
    const signed = mean && path === 'rotation' ? shortWay(value, mean) : value;
    mean = signed.map((element, i) => (mean?.[i] ?? 0) + (element * weight) / total);
  }
  return path === 'rotation' ? quat.normalize([], mean) : mean;
}

function addDifference(path, below, value, rest, weight) {
  if (path === 'translation') return below.map((element, i) => element + (value[i] - rest[i]) * weight);
  if (path === 'scale') return below.map((element, i) => element * (1 + (value[i] / rest[i] - 1) * weight));
  const turn = quat.multiply([], quat.conjugate([], rest), value);
  const part = weightedMean(path, [
    [IDENTITY, 1 - weight],
    [turn, weight],
  ]);
  return quat.multiply([], below, part);
}

function isUnder(bones, bone, top) {
  return bone !== undefined && (bone === top || isUnder(bones, bones[bone].parent, top));
}

/** Tracks are `{ clip, time, weight }`; layers are `{ clip, time, weight, top, additive }`. */
export function evaluateBones({ bones }, tracks, layers = []) {
  const matrices = [];
  bones.forEach((bone, index) => {
    const [translation, rotation, scale] = PATHS.map((path) => {
      const terms = tracks.map((track) => [valueOf(bone, path, track) ?? bone[path], track.weight]);
      let result = weightedMean(path, terms);
      for (const layer of layers) {
        const value = isUnder(bones, index, layer.top) && valueOf(bone, path, layer);
        if (!value) continue;
        const terms = [
          [result, 1 - layer.weight],
          [value, layer.weight],
        ];
        result = layer.additive
          ? addDifference(path, result, value, bone[path], layer.weight)
          : weightedMean(path, terms);
      }
      return result;
    });
    const local = mat4.fromRotationTranslationScale([], rotation, translation, scale);
    matrices.push(bone.parent === undefined ? local : mat4.multiply([], matrices[bone.parent], local));
  });
  return matrices;
}

/** The posed points of one part, rigid or skinned. */
export function evaluatePart(definition, { bone, positions, joints, weights }, matrices) {
  const rest = evaluateBones(definition, [{ clip: { channels: [] }, time: 0, weight: 1 }]);
  return positions.flatMap((point, vertex) => {
    if (!joints) return vec3.transformMat4([], point, matrices[bone]);
    const terms = joints[vertex].map((joint, i) => {
      const skin = mat4.multiply([], matrices[joint], mat4.invert([], rest[joint]));
      return [vec3.transformMat4([], point, skin), weights[vertex][i]];
    });
    return weightedMean('translation', terms);
  });
}
