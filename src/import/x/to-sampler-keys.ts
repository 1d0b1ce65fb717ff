import { quat } from 'gl-matrix';
import type { Path, Track } from './read-keys.js';

/** The least step, as a fraction of the time, that a 32-bit float is sure to keep. */
const MIN_STEP = 2 ** -22;
const MIN_TIME = 1e-6;

/** Unit length, and in the hemisphere of the key before, so that any player takes the shortest arc. */
function tidyRotation(rotation: number[], before?: number[]): void {
  if (quat.length(rotation) < 1e-9) quat.identity(rotation);
  quat.normalize(rotation, rotation);
  if (before && quat.dot(rotation, before) < 0) quat.scale(rotation, rotation, -1);
}

/** A track as glTF wants it: in seconds that start at 0 or later and strictly rise. */
export function toSamplerKeys(
  path: Path,
  { ticks, values }: Track,
  ticksPerSecond: number,
): { times: Float32Array<ArrayBuffer>; values: Float32Array<ArrayBuffer> } {
  const width = values.length / ticks.length;
  const order = ticks.map((_, key) => key).sort((a, b) => ticks[a] - ticks[b]);
  const valueOf = (key: number): number[] => values.slice(key * width, (key + 1) * width);
  const kept = order.slice(
    Math.max(
      0,
      order.findLastIndex((key) => ticks[key] < 0),
    ),
  );
  if (ticks[kept[0]] < 0 && ticks[kept[1]] === 0) kept.shift();

  const keys = { times: new Float32Array(kept.length), values: new Float32Array(kept.length * width) };
  let before: number[] | undefined;
  kept.forEach((key, i) => {
    let value = valueOf(key);
    if (path === 'rotation') tidyRotation(value, before);
    if (ticks[key] < 0 && kept.length > 1) {
      const next = valueOf(kept[1]);
      const part = ticks[key] / (ticks[key] - ticks[kept[1]]);
      if (path === 'rotation') {
        tidyRotation(next, value);
        quat.slerp(value, value, next, part);
      } else value = value.map((start, axis) => start + (next[axis] - start) * part);
    }
    // Two keys on one tick are a jump.
    const earliest = i === 0 ? 0 : Math.max(keys.times[i - 1] * (1 + MIN_STEP), MIN_TIME);
    keys.times[i] = Math.max(ticks[key] / ticksPerSecond, earliest);
    keys.values.set(value, i * width);
    before = value;
  });
  return keys;
}
