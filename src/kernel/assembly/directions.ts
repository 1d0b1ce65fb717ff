// Directions and the rotations between them. A vector's last lane is 0, and a direction that does not exist is NaN.
import { dot, madd, scalarDot, withSign } from './simd';

/** The square of the sine below which two directions count as parallel. A pose's 32 bits tell no finer. */
const PARALLEL: f32 = 1e-10;

export function xyz(vector: v128): v128 {
  return v128.and(vector, i32x4(-1, -1, -1, 0));
}

export function cross(a: v128, b: v128): v128 {
  const turned = f32x4.sub(
    f32x4.mul(a, f32x4.shuffle(b, b, 1, 2, 0, 3)),
    f32x4.mul(f32x4.shuffle(a, a, 1, 2, 0, 3), b),
  );
  return f32x4.shuffle(turned, turned, 1, 2, 0, 3);
}

export function conjugate(rotation: v128): v128 {
  return f32x4.mul(rotation, f32x4(-1, -1, -1, 1));
}

export function unit(vector: v128): v128 {
  return f32x4.div(vector, f32x4.sqrt(dot(vector, vector)));
}

/** Whether what `unit` gave has length 1, which it has not where the length was 0 or beyond measure. */
export function isUnit(vector: v128): bool {
  return abs<f32>(scalarDot(vector, vector) - 1) < 0.5;
}

/** The rotation may have any length. */
export function rotate(vector: v128, rotation: v128): v128 {
  const once = cross(rotation, vector);
  const change = madd(f32x4.shuffle(rotation, rotation, 3, 3, 3, 3), once, cross(rotation, once));
  return madd(change, f32x4.div(f32x4.splat(2), dot(rotation, rotation)), vector);
}

function reject(vector: v128, axis: v128): v128 {
  return f32x4.sub(vector, f32x4.mul(axis, dot(vector, axis)));
}

/** The direction in which a vector leans away from a unit axis. There is none if it lies along the axis. */
export function across(vector: v128, axis: v128): v128 {
  // Twice, since what is left of a vector that lies nearly along the axis is not square to it.
  const side = reject(reject(vector, axis), axis);
  return scalarDot(side, side) > PARALLEL * scalarDot(vector, vector) ? unit(side) : f32x4.splat(NaN);
}

/** As `across`, but with some direction square to the axis where that has none. */
export function acrossOrAny(vector: v128, axis: v128): v128 {
  let side = across(vector, axis);
  if (!isUnit(side)) side = across(f32x4(0, 1, 0, 0), axis);
  return isUnit(side) ? side : across(f32x4(0, 0, 1, 0), axis);
}

export function isOpposite(a: v128, b: v128): bool {
  const sum = f32x4.add(a, b);
  return scalarDot(sum, sum) < 2 * PARALLEL;
}

/** The shortest rotation from one unit vector to another, of any length. Between opposites it goes round `axis`. */
export function rotationBetween(from: v128, to: v128, axis: v128): v128 {
  if (isOpposite(from, to)) return acrossOrAny(axis, from);
  // By the sum, since one plus the cosine would lose its digits near a half turn.
  const sum = f32x4.add(from, to);
  return f32x4.replace_lane(cross(from, sum), 3, scalarDot(sum, sum) * 0.5);
}

/** As `rotationBetween`, for two that are square to a unit axis. Near a half turn they alone could not tell the axis. */
export function rotationAbout(from: v128, to: v128, axis: v128): v128 {
  if (isOpposite(from, to)) return axis;
  const sum = f32x4.add(from, to);
  return f32x4.replace_lane(f32x4.mul(axis, dot(cross(from, sum), axis)), 3, scalarDot(sum, sum) * 0.5);
}

/** Cuts a rotation down to an angle, and then to a weight. */
export function limitRotation(rotation: v128, maxAngle: f32, weight: f32): v128 {
  if (weight === 1 && maxAngle >= Mathf.PI) return rotation;
  const cosine = f32x4.extract_lane(rotation, 3);
  const sine = sqrt<f32>(scalarDot(xyz(rotation), xyz(rotation)));
  if (sine === 0) return rotation;
  const half = min<f32>(Mathf.atan2(sine, abs<f32>(cosine)), maxAngle * 0.5) * weight;
  const factor = withSign(f32x4.splat(Mathf.sin(half) / sine), f32x4.splat(cosine));
  return f32x4.replace_lane(f32x4.mul(rotation, factor), 3, Mathf.cos(half));
}
