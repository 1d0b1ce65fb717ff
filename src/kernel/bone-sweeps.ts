import { mat4, vec3 } from 'gl-matrix';
import type { ModelAsset } from '../asset/model-asset.js';
import { restMatrices } from '../asset/rest-matrices.js';

/** A bone that carries this much of a model's joints turns the model as a whole. */
const WHOLE_BODY = 0.8;

/**
 * For each bone, how far from it the vertices that it turns lie at rest, as a fraction of the model's size. It is
 * Infinity for a bone that turns the model as a whole, which shows at any size.
 */
export function measureSweeps({ bones, joints, size }: ModelAsset): Float32Array {
  const matrices = restMatrices(bones);
  const origins = matrices.map((matrix) => mat4.getTranslation([0, 0, 0], matrix));
  const sweeps = new Float32Array(bones.length);
  const carried = new Int32Array(bones.length);
  for (const { bone, bounds } of joints) {
    const corners = [bounds.min, bounds.max].map((corner) => vec3.transformMat4([0, 0, 0], corner, matrices[bone]));
    const centre = vec3.lerp([0, 0, 0], corners[0], corners[1], 0.5);
    const halfWidth = vec3.distance(corners[0], centre) / Math.sqrt(3);
    for (let link = bone; link >= 0; link = bones[link].parent) {
      sweeps[link] = Math.max(sweeps[link], (vec3.distance(origins[link], centre) + halfWidth) / size);
      carried[link]++;
    }
  }
  return sweeps.map((sweep, bone) => (carried[bone] > WHOLE_BODY * joints.length ? Infinity : sweep));
}
