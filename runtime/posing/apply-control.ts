import type { Control } from '../../components/bone-control.js';
import { rotationLimits, limitRotation } from '../../src/math/directions.js';
import { multiplyQuaternions, negate } from '../../src/math/doubles.js';

const animated = new Float64Array(4);
const undone = new Float64Array(4);
const rotation = new Float64Array(4);

function applyRotation(floats: Float32Array, at: number, control: Control): void {
  for (let i = 0; i < 4; i++) {
    animated[i] = undone[i] = floats[at + i];
    rotation[i] = control.value[i];
  }
  if (!control.additive) multiplyQuaternions(rotation, negate(undone, undone), rotation);
  rotationLimits.maxAngle = Math.PI;
  rotationLimits.weight = control.weight;
  if (control.weight < 1) limitRotation(rotation);
  multiplyQuaternions(animated, animated, rotation);
  for (let i = 0; i < 4; i++) floats[at + i] = animated[i];
}

/** Applies a control to the local pose that starts at `floats[pose]`. */
export function applyControl(floats: Float32Array, pose: number, control: Control): void {
  const { path, value, additive } = control;
  const at = pose + control.offset;
  if (path === 'rotation') return applyRotation(floats, at, control);
  for (let i = 0; i < value.length; i++) {
    const from = floats[at + i];
    const to = !additive ? value[i] : path === 'scale' ? from * value[i] : from + value[i];
    floats[at + i] = from + (to - from) * control.weight;
  }
}
