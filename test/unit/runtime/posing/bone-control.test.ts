import { createWorld, hasComponent } from 'bitecs';
import { describe, expect, it } from 'vitest';
import * as O from 'ossature';
import { arm, boneAt, expectNear, square, turn, Y, Z } from '../../../support/arm.js';

const HALF = Math.SQRT1_2;

function setUp(asset = arm) {
  const world = createWorld();
  const eid = O.spawnModel(world, asset);
  const handAfter = (dt, options) => {
    O.updateAnimation(world, dt, options);
    return boneAt(world, eid, 'hand');
  };
  return { world, eid, handAfter };
}

describe('setBone', () => {
  it('holds a bone of one entity without a clip, until it is cleared', () => {
    const { world, eid, handAfter } = setUp();
    const other = O.spawnModel(world, arm);
    O.setBone(world, eid, 'elbow', { rotation: turn(Z, 90) });
    O.setBone(world, eid, 'elbow', { scale: [2, 1, 1] });
    for (let frame = 0; frame < 2; frame++) expectNear(handAfter(0.1), [1, 2, 0]);
    expectNear(boneAt(world, other, 'hand'), [2, 0, 0]);
    O.clearBone(world, eid, 'elbow');
    expectNear(handAfter(0), [2, 0, 0]);
    expect(hasComponent(world, eid, O.getComponents(world).BoneControl)).toBe(false);
  });

  it.each([
    ['replaces', { rotation: turn(Z, -90) }, [1, -1, 0]],
    ['replaces by its weight', { rotation: turn(Z, 0), weight: 0.5 }, [1 + HALF, HALF, 0]],
    ['adds a turn about its own axes to', { rotation: turn(Y, 90), additive: true }, [1, 0, -1]],
    ['adds a translation and a scale to', { translation: Z, scale: [3, 1, 1], additive: true }, [1, 3, 1]],
  ])('%s what a clip does', (_, options, hand) => {
    const { world, eid, handAfter } = setUp();
    O.play(world, eid, 'Bend', { loop: 'once' });
    O.setBone(world, eid, 'elbow', options);
    for (let frame = 0; frame < 2; frame++) expectNear(handAfter(1), hand);
  });

  it('refuses bad input whole', () => {
    const { world, eid, handAfter } = setUp();
    expect(() => O.setBone(world, eid, 'elbow', { translation: Y, rotation: [0, 0, 0, 0] })).toThrow(
      /rotation must be/,
    );
    expect(() => O.setBone(world, eid, 'elbow', { position: Y })).toThrow(/no option "position"/);
    expectNear(handAfter(0), [2, 0, 0]);
  });
});

describe('afterBlend', () => {
  it('reads the blended pose, and changes it for one update', () => {
    const { world, eid, handAfter } = setUp();
    O.play(world, eid, 'Slide');
    O.setBone(world, eid, 'base', { translation: Z, additive: true });
    const afterBlend = () => {
      const { translation } = O.getLocalPose(world, eid, 'base');
      expectNear(translation, [0, 5, 1]);
      O.setLocalPose(world, eid, 'hand', { translation });
    };
    expectNear(handAfter(0.5, { afterBlend }), [1, 10, 2]);
    expectNear(handAfter(0), [2, 5, 1]);
  });
});

describe('setMorph', () => {
  it('holds a weight against a clip, until it is cleared', () => {
    const morphs = [{ name: 'lift', positions: Array(4).fill(Z).flat() }];
    const clips = [{ name: 'Lift', channels: [{ morph: 'lift', times: [0, 1], values: [0, 1] }] }];
    const { world, eid } = setUp(
      O.createModel({ bones: [{ name: 'root' }], parts: [{ ...square(0, 1, 0, 1), morphs }], clips }),
    );
    const lifted = () => [O.getMorph(world, eid, 'lift'), O.getPosedVertices(world, eid)[2]];
    O.play(world, eid, 'Lift');
    O.setMorph(world, eid, 'lift', 0.75);
    O.clearBone(world, eid, 'root');
    O.updateAnimation(world, 0.25);
    expectNear(lifted(), [0.75, 0.75]);
    O.clearMorph(world, eid, 'lift');
    O.updateAnimation(world, 0);
    expectNear(lifted(), [0.25, 0.25]);
  });
});

describe('setPartVisible', () => {
  it('hides and shows one part of one entity', () => {
    const { world, eid } = setUp();
    const other = O.spawnModel(world, arm, { position: [0, 0, -1] });
    const seen = () => [0.5, 1.5].map((x) => O.pick(world, { origin: [x, 0, 5], direction: [0, 0, -1] }).entity);
    O.setPartVisible(world, eid, 'lower', false);
    expect(seen()).toEqual([eid, other]);
    O.setPartVisible(world, eid, 'lower', true);
    expect(seen()).toEqual([eid, eid]);
    expect(() => O.setPartVisible(world, eid, 'Lower', false)).toThrow(/Did you mean "lower"/);
  });
});
