export function word(address: usize, offset: i32): usize {
  return <usize>load<u32>(address + offset);
}

/** `a * b + c` */
export function madd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** The dot product, in every lane. */
export function dot(a: v128, b: v128): v128 {
  const products = f32x4.mul(a, b);
  const pairs = f32x4.add(products, f32x4.shuffle(products, products, 1, 0, 3, 2));
  return f32x4.add(pairs, f32x4.shuffle(pairs, pairs, 2, 3, 0, 1));
}

export function scalarDot(a: v128, b: v128): f32 {
  return f32x4.extract_lane(dot(a, b), 0);
}

/** `value`, negated where `sign` is negative. */
export function withSign(value: v128, sign: v128): v128 {
  return v128.xor(value, i32x4.shl(i32x4.shr_u(sign, 31), 31));
}

export function interleaveLow(a: v128, b: v128): v128 {
  return f32x4.shuffle(a, b, 0, 4, 1, 5);
}

export function interleaveHigh(a: v128, b: v128): v128 {
  return f32x4.shuffle(a, b, 2, 6, 3, 7);
}

export function lowHalves(a: v128, b: v128): v128 {
  return i64x2.shuffle(a, b, 0, 2);
}

export function highHalves(a: v128, b: v128): v128 {
  return i64x2.shuffle(a, b, 1, 3);
}

export function multiplyQuaternions(a: v128, b: v128): v128 {
  const byX = f32x4.mul(f32x4.shuffle(b, b, 3, 2, 1, 0), f32x4(1, -1, 1, -1));
  const byY = f32x4.mul(f32x4.shuffle(b, b, 2, 3, 0, 1), f32x4(1, 1, -1, -1));
  const byZ = f32x4.mul(f32x4.shuffle(b, b, 1, 0, 3, 2), f32x4(-1, 1, 1, -1));
  let product = f32x4.mul(f32x4.shuffle(a, a, 3, 3, 3, 3), b);
  product = madd(f32x4.shuffle(a, a, 0, 0, 0, 0), byX, product);
  product = madd(f32x4.shuffle(a, a, 1, 1, 1, 1), byY, product);
  return madd(f32x4.shuffle(a, a, 2, 2, 2, 2), byZ, product);
}

/** For short runs this beats `memory.copy`, which leaves WebAssembly. */
export function copyVectors(target: usize, source: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(target + at, v128.load(source + at));
}
