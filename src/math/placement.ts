// A position, a rotation and a scale as ten numbers in a row: where each starts.
export const POSITION = 0;
export const ROTATION = 3;
export const SCALE = 7;

export function createPlacement(): Float64Array {
  return Float64Array.of(0, 0, 0, 0, 0, 0, 1, 1, 1, 1);
}

export function normalizeRotation(placement: Float64Array): void {
  let squared = 0;
  for (let i = ROTATION; i < SCALE; i++) squared += placement[i] ** 2;
  const length = Math.sqrt(squared);
  for (let i = ROTATION; i < SCALE; i++) placement[i] /= length;
}
