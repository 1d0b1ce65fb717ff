import type { Accessor } from '@gltf-transform/core';
import { OssatureError } from '../../check/errors.js';
import { vectorOf } from '../../check/rules.js';

/** What a normalised integer is divided by, for each glTF component type. */
const FULL_SCALE: Readonly<Record<number, number>> = { 5120: 127, 5121: 255, 5122: 32767, 5123: 65535 };

/**
 * An accessor's numbers, decoded and finite. They may be the accessor's own array: copy what is to be kept.
 * `what` names them in errors, and is called only then.
 */
export function readFloats(accessor: Accessor, what: () => string): Float32Array {
  const array = accessor.getArray() ?? [];
  const floats = array instanceof Float32Array ? array : new Float32Array(array);
  const fullScale = floats !== array && accessor.getNormalized() && FULL_SCALE[accessor.getComponentType()];
  if (fullScale) for (let i = 0; i < floats.length; i++) floats[i] = Math.max(-1, floats[i] / fullScale);
  for (let i = 0; i < floats.length; i++) {
    if (!Number.isFinite(floats[i])) throw new OssatureError(`${what()} hold ${floats[i]}, but must be finite.`);
  }
  return floats;
}

/** As `readFloats`, for `count` elements of `size` numbers. */
export function readElements(accessor: Accessor, size: number, count: number, what: () => string): Float32Array {
  const floats = readFloats(accessor, what);
  if (accessor.getElementSize() === size && floats.length === count * size) return floats;
  const found = `${floats.length / accessor.getElementSize()} elements of ${accessor.getElementSize()} numbers`;
  throw new OssatureError(`${what()} are ${found}, but must be ${count} of ${size}.`);
}

/** Whether a value from the file's JSON is a list of so many finite numbers. */
export function isVector(value: unknown, length: number): value is number[] {
  return vectorOf(length).test(value);
}
