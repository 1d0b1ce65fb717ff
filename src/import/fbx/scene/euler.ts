import { mat3 } from 'gl-matrix';

/** The axes in the order in which their rotations are applied. */
export type RotationOrder = readonly [number, number, number];

export const XYZ: RotationOrder = [0, 1, 2];
/** By the `RotationOrder` property. */
export const ROTATION_ORDERS: readonly RotationOrder[] = [XYZ, [0, 2, 1], [1, 2, 0], [1, 0, 2], [2, 0, 1], [2, 1, 0]];

const RADIANS = Math.PI / 180;
const GIMBAL_LOCK = 1 - 1e-12;
const matrix = new Array<number>(9).fill(0);

/** 1 where the axes run as x, y, z do, and -1 where they run backwards. */
const parityOf = (order: RotationOrder): number => ((order[0] + 1) % 3 === order[1] ? 1 : -1);

export function eulerToQuat(out: number[], degrees: readonly number[], order: RotationOrder): number[] {
  const first = (degrees[order[0]] * RADIANS) / 2;
  const second = (degrees[order[1]] * RADIANS) / 2;
  const third = (degrees[order[2]] * RADIANS) / 2;
  const parity = parityOf(order);
  const sin1 = Math.sin(first);
  const cos1 = Math.cos(first);
  const sin2 = Math.sin(second);
  const cos2 = Math.cos(second);
  const sin3 = Math.sin(third);
  const cos3 = Math.cos(third);
  out[order[0]] = sin1 * cos2 * cos3 - parity * cos1 * sin2 * sin3;
  out[order[1]] = cos1 * sin2 * cos3 + parity * sin1 * cos2 * sin3;
  out[order[2]] = cos1 * cos2 * sin3 - parity * sin1 * sin2 * cos3;
  out[3] = cos1 * cos2 * cos3 + parity * sin1 * sin2 * sin3;
  return out;
}

export function quatToEuler(out: number[], rotation: readonly number[], order: RotationOrder): void {
  const [i, j, k] = order;
  const parity = parityOf(order);
  mat3.fromQuat(matrix, rotation);
  const at = (row: number, column: number): number => matrix[column * 3 + row];
  const sine = -parity * at(k, i);
  const isLocked = Math.abs(sine) > GIMBAL_LOCK;
  const first = isLocked ? Math.atan2(-parity * at(j, k), at(j, j)) : Math.atan2(parity * at(k, j), at(k, k));
  out[i] = first / RADIANS;
  out[j] = Math.asin(Math.max(-1, Math.min(1, sine))) / RADIANS;
  out[k] = isLocked ? 0 : Math.atan2(parity * at(j, i), at(i, i)) / RADIANS;
}
