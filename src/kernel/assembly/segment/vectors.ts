import { dot, madd, scalarDot, withSign } from '../simd';

/** Above this cosine between two quaternions, two terms of the sine's series give slerp to 32 bits. */
const NEARLY_PARALLEL: f32 = 0.995;

export function distance(a: v128, b: v128): f32 {
  const difference = f32x4.sub(a, b);
  return sqrt(scalarDot(difference, difference));
}

export function scale(value: v128, factor: f32): v128 {
  return f32x4.mul(value, f32x4.splat(factor));
}

/** A vector of no length gives `fallback`. */
export function normalise(value: v128, fallback: v128): v128 {
  const length = f32x4.sqrt(dot(value, value));
  return f32x4.extract_lane(length, 0) > 0 ? f32x4.div(value, length) : fallback;
}

export function lerp(from: v128, to: v128, fraction: f32): v128 {
  return madd(from, f32x4.splat(1 - fraction), scale(to, fraction));
}

/** For angles up to a right angle. The library's sine would bring its tables. */
function sine(angle: f32): f32 {
  const square = angle * angle;
  let sum: f32 = 1;
  for (let power: f32 = 11; power > 1; power -= 2) sum = 1 - (sum * square) / (power * (power - 1));
  return angle * sum;
}

/** Between unit quaternions, the short way. The result is yet to be normalised. */
export function slerp(from: v128, to: v128, fraction: f32): v128 {
  const signed = dot(from, to);
  const near = withSign(to, signed);
  const cosine = abs(f32x4.extract_lane(signed, 0));
  if (cosine > NEARLY_PARALLEL) {
    const bend: f32 = (1 - cosine) / 3;
    const rest: f32 = 1 - fraction;
    return madd(
      from,
      f32x4.splat(rest * (1 - bend * rest * rest)),
      scale(near, fraction * (1 - bend * fraction * fraction)),
    );
  }
  const angle = Mathf.acos(cosine);
  return madd(from, f32x4.splat(sine((1 - fraction) * angle)), scale(near, sine(fraction * angle)));
}
