import { createWorld } from 'bitecs';
import * as O from 'ossature';
import { describe, expect, it } from 'vitest';

function save(models) {
  const world = createWorld();
  for (const model of models) O.spawnModel(world, model);
  return JSON.parse(JSON.stringify(O.saveSnapshot(world)));
}

/** For each saved entity, the index of the model that it gets. */
function restore(snapshot, models) {
  const world = createWorld();
  const ids = O.restoreSnapshot(world, snapshot, { models });
  return [...ids.values()].map((eid) => models.indexOf(O.getModel(world, eid)));
}

describe('a model that a bundler names', () => {
  const file = (name, edition) => O.createModel({ name, bones: [{ name: 'Root', translation: [edition, 0, 0] }] });
  const tree = file('tree-C4xZ_p1d.glb', 9);

  it.each([
    ['man-Bx3_k9Qa.glb', 'man.glb'],
    ['man-D-a7-0Zq.glb', 'man.glb'],
    ['man.glb', 'man-Bx3_k9Qa.glb'],
    ['old-man-Bx3_k9Qa.fbx', 'old-man-CW2p-uYe.fbx'],
    ['man-5QXJ2RZA.x', 'man-MKHDWTPB.x'],
    ['man.0f3a9c1e.glb', 'man.77b0e2d4.glb'],
    ['0f3a9c1e77b0e2d4a1c5.glb', 'e2d4a1c50f3a9c1e77b0.glb'],
  ])('saved as %s is found, edited, as %s', (before, after) => {
    expect(restore(save([file(before, 1), tree]), [tree, file(after, 2)])).toEqual([1, 0]);
  });

  it('is found unchanged under any name, also beside a namesake', () => {
    const snapshot = save([file('Bx3_k9Qa.glb', 1), file('man-CW2p-uYe.glb', 2)]);
    expect(restore(snapshot, [file('man.glb', 2), file('man.glb', 1)])).toEqual([1, 0]);
  });

  it.each([
    [['man-civilian.glb'], ['man-soldier1.glb']],
    [['man-Bx3_k9Qa.glb'], ['woman-Bx3_k9Qa.glb']],
    [['man-Bx3_k9Qa.glb'], ['man-CW2p-uYe.glb', 'man-D-a7-0Zq.glb']],
    [['man-Bx3_k9Qa.glb', 'man-CW2p-uYe.glb'], ['man.glb']],
    [['man-civilian.glb', 'man.glb'], ['man.glb']],
  ])('is not guessed for %j from %j', (saved, given) => {
    const snapshot = save(saved.map((name, i) => file(name, i)));
    const models = given.map((name, i) => file(name, 5 + i));
    expect(() => restore(snapshot, models)).toThrow('was not given');
  });
});

describe('fingerprints', () => {
  it('do not depend on the last bits of a number, nor on what is left in place of 0', () => {
    const [first, second, other] = [0, 2 ** -52, 1e-4].map((error) => {
      const value = 0.3 * (1 + error);
      const world = createWorld();
      const model = O.createModel({
        bones: [{ name: 'Root', translation: [value, -error, 0] }],
        parts: [{ positions: [value, 0, error, 1, 0, 0, 0, 1, 0], material: { color: [value, 0, 0, 1] } }],
      });
      const channels = [{ bone: 'Root', path: 'translation', times: [0], values: [value, error, 0] }];
      const clip = O.createClip({ name: 'Move', duration: value, channels });
      const eid = O.spawnModel(world, model);
      O.addStateMachine(world, eid, O.defineStateMachine({ parameters: { x: value }, states: { Still: {} } }));
      O.play(world, eid, clip);
      const { models, clips, machines } = O.saveSnapshot(world);
      return [...models, ...clips, ...machines].map(({ fingerprint }) => fingerprint);
    });
    expect(second).toEqual(first);
    expect(first.map((fingerprint, i) => fingerprint === other[i])).toEqual([false, false, false]);
  });

  it('tell the nearest colours apart', () => {
    const { models } = save(Array.from({ length: 256 }, (_, color) => O.createBox({ color })));
    expect(new Set(models.map(({ fingerprint }) => fingerprint)).size).toBe(256);
  });

  it.each([
    ['Node 20', '97610849'],
    ['Chromium 156', '4026185a'],
  ])('that release db74138 wrote in %s find their boxes', (_, fingerprint) => {
    const boxes = [0, 0x123456].map((color) => O.createBox({ color }));
    const snapshot = save(boxes);
    snapshot.models[0].fingerprint = '060251e1';
    snapshot.models[1].fingerprint = fingerprint;
    expect(restore(snapshot, [O.createBox({ color: 0x123457 }), ...boxes.toReversed()])).toEqual([2, 1]);
  });
});
