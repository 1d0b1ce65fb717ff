// Sizes on screen are compared and counted in classes about 2% apart: the top bits of a float are near its logarithm.

export const CLASSES_PER_DOUBLING = 32;
/** Shifts the bits of a 32-bit float down to its class. */
export const CLASS_SHIFT = 18;

const float = new Float32Array(1);
const bits = new Uint32Array(float.buffer);

export function classOf(pixels: number): number {
  float[0] = pixels;
  return bits[0] >>> CLASS_SHIFT;
}

/** Sizes are counted from a quarter of a pixel to 16,384. The rest count with the first or the last class. */
export const FIRST_CLASS = classOf(0.25);
export const CLASS_COUNT = 16 * CLASSES_PER_DOUBLING;
/** The class of an entity that asks for full quality. */
export const FULL_QUALITY = classOf(Infinity);
