import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createWorld, getAllEntities, query } from 'bitecs';
import {
  freeWorld,
  getComponents,
  getMemoryUse,
  getModel,
  spawnModel,
  getBounds,
  pick,
  play,
  saveSnapshot,
  stop,
  updateAnimation,
} from 'ossature';
import { expect, onTestFinished, test, vi } from 'vitest';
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

test('freeWorld lets go of the memory of a world that the game still holds, and leaves it usable', async () => {
  const world = createScene();
  updateAnimation(world, 0.1);
  const model = getModel(world, 1);
  const memory = new WeakRef(stateOf(world).library.kernel.floats.buffer);
  freeWorld(world);
  expect([getMemoryUse(world).reserved, query(world, [getComponents(world).Model]).length]).toEqual([0, 0]);
  await expect.poll(() => (collectGarbage(), !memory.deref()), { timeout: 20_000 }).toBe(true);
  updateAnimation(world, 0.1);
  const fresh = createWorld();
  const [again, first] = [world, fresh].map((each) => getBounds(each, spawnModel(each, model)));
  expect(again).toEqual(first);
});

test.each([
  [
    'no memory',
    { ...WebAssembly, Module: WebAssembly.Module, Memory: refuse },
    /cannot get WebAssembly memory.*freeWorld/,
  ],
  ['no WebAssembly', undefined, /needs WebAssembly with SIMD/],
])('a runtime with %s gives our own error, and spawns nothing', async (_, stub, message) => {
  vi.resetModules();
  const ossature = await import('ossature');
  const world = createWorld();
  vi.stubGlobal('WebAssembly', stub);
  onTestFinished(() => void vi.unstubAllGlobals());
  const spawn = () => ossature.spawnModel(world, ossature.createBox());
  expect(spawn).toThrow(ossature.OssatureError);
  expect(spawn).toThrow(message);
  expect(getAllEntities(world)).toEqual([]);
});

function refuse() {
  throw new RangeError('could not allocate memory');
}
