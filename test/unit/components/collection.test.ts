import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { getBounds, pick, play, saveSnapshot, stop, updateAnimation } from 'ossature';
import { expect, test } from 'vitest';
import { stateOf } from '../../../components/state-of.js';
import { createScene } from '../commands/snapshot/saved-scene.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

function playAndDrop() {
  const world = createScene();
  stop(world, 1, { layer: 'arms', fade: 0.5 });
  for (let frame = 0; frame < 30; frame++) updateAnimation(world, 0.1);
  play(world, 1, 'Walk', { layer: 'arms', fade: 0.5 });
  getBounds(world, 1);
  pick(world, { origin: [1, 1, 10], direction: [0, 0, -1] });
  saveSnapshot(world);
  return [world, stateOf(world).library.kernel].map((part) => new WeakRef(part));
}

test('a world that the game lets go of is collected, with its WebAssembly memory', async () => {
  const parts = playAndDrop();
  await expect
    .poll(
      () => {
        collectGarbage();
        return parts.filter((part) => part.deref()).length;
      },
      { timeout: 20_000 },
    )
    .toBe(0);
});
