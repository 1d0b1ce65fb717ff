import { POSITION, ROTATION, SCALE } from './placement.js';

/** Writes a matrix's position, rotation and scale, dropping any shear. False for a singular one, whose rotation is not written. */
export function decompose(out: Float64Array, m: Float64Array): boolean {
  const volume =
    m[0] * (m[5] * m[10] - m[6] * m[9]) + m[1] * (m[6] * m[8] - m[4] * m[10]) + m[2] * (m[4] * m[9] - m[5] * m[8]);
  out[POSITION] = m[12];
  out[POSITION + 1] = m[13];
  out[POSITION + 2] = m[14];
  const perX = 1 / (out[SCALE] = Math.sqrt(m[0] * m[0] + m[1] * m[1] + m[2] * m[2]) * (volume < 0 ? -1 : 1));
  const perY = 1 / (out[SCALE + 1] = Math.sqrt(m[4] * m[4] + m[5] * m[5] + m[6] * m[6]));
  const perZ = 1 / (out[SCALE + 2] = Math.sqrt(m[8] * m[8] + m[9] * m[9] + m[10] * m[10]));
  if (!volume) return false;

  // The sums and differences of the rotation's elements are four times the products of the quaternion's.
  const xx = m[0] * perX;
  const yy = m[5] * perY;
  const zz = m[10] * perZ;
  const xy = m[1] * perX + m[4] * perY;
  const xz = m[2] * perX + m[8] * perZ;
  const yz = m[6] * perY + m[9] * perZ;
  const wx = m[6] * perY - m[9] * perZ;
  const wy = m[8] * perZ - m[2] * perX;
  const wz = m[1] * perX - m[4] * perY;
  const trace = xx + yy + zz;
  // Its largest element gives the others most exactly.
  const largest = trace > 0 ? 3 : zz > xx && zz > yy ? 2 : yy > xx ? 1 : 0;
  const x = largest === 3 ? wx : largest === 2 ? xz : largest === 1 ? xy : 1 + 2 * xx - trace;
  const y = largest === 3 ? wy : largest === 2 ? yz : largest === 1 ? 1 + 2 * yy - trace : xy;
  const z = largest === 3 ? wz : largest === 2 ? 1 + 2 * zz - trace : largest === 1 ? yz : xz;
  const w = largest === 3 ? 1 + trace : largest === 2 ? wz : largest === 1 ? wy : wx;
  const factor = 1 / Math.sqrt(x * x + y * y + z * z + w * w);
  out[ROTATION] = x * factor;
  out[ROTATION + 1] = y * factor;
  out[ROTATION + 2] = z * factor;
  out[ROTATION + 3] = w * factor;
  return true;
}
