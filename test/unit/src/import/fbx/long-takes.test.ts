import { quat } from 'gl-matrix';
import { expect, test } from 'vitest';
import { FbxScene, type Key } from '../../../../support/fbx-scene.js';
import { open, validatorErrors } from './fbx-files.js';

const USER = 0x408;
const degreesAt = (time: number) => 60 * Math.sin(9 * time) + 20 * Math.sin(23 * time);
const slopeAt = (time: number) => 540 * Math.cos(9 * time) + 460 * Math.cos(23 * time);

/** A turn about Z along a spline with a key on every frame. */
function importTurn(frames: number) {
  const keys = Array.from({ length: frames + 1 }, (_, frame): Key => {
    const time = frame / 30;
    return [time, degreesAt(time), USER, [slopeAt(time), slopeAt(time + 1 / 30), 0, 0]];
  });
  const scene = new FbxScene();
  scene.animate(scene.take('Turn', 0, frames / 30).layer, scene.shape('box'), 'Lcl Rotation', { Z: keys });
  const { document, root } = open(scene);
  const sampler = root
    .listAnimations()[0]
    .listChannels()
    .find((each) => each.getTargetPath() === 'rotation')
    .getSampler();
  const [times, output] = [sampler.getInput().getArray(), sampler.getOutput()];

  let worst = 0;
  for (let time = 0; time < frames / 30; time += 0.0013) {
    const key = times.findLastIndex((each) => each <= time);
    const [from, to] = [key, key + 1].map((index) => quat.normalize([], output.getElement(index, [])));
    const [, , z, w] = quat.slerp([], from, to, (time - times[key]) / (times[key + 1] - times[key]));
    const [start, end] = [Math.floor(time * 30) / 30, Math.floor(time * 30 + 1) / 30];
    const t = (time - start) * 30;
    const bend = (t * (1 - t) * ((1 - t) * slopeAt(start) - t * slopeAt(end))) / 30;
    const exact = degreesAt(start) + (degreesAt(end) - degreesAt(start)) * t * t * (3 - 2 * t) + bend;
    worst = Math.max(worst, Math.abs(2 * Math.atan2(z, w) - (exact * Math.PI) / 180));
  }
  return { document, worst, bytesAFrame: (times.byteLength + output.getArray().byteLength) / frames };
}

test('a long take follows its spline as closely as a short one, in about half the bytes', async () => {
  const [short, long] = [importTurn(240), importTurn(480)];
  expect(long.worst).toBeLessThan(1.1 * short.worst);
  expect(long.worst).toBeLessThan(1e-3);
  expect(long.bytesAFrame).toBeLessThan(0.55 * short.bytesAFrame);
  expect(await validatorErrors(long.document)).toEqual([]);
});
