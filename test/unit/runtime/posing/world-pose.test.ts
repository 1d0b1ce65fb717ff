import { addEntity, createWorld, removeEntity } from 'bitecs';
import fc from 'fast-check';
import { mat4, vec3 } from 'gl-matrix';
import { describe, expect, it } from 'vitest';
import * as O from 'ossature';
import { arm, boneAt, boneAxis, createArm, expectNear, PLACEMENTS } from '../../../support/arm.js';
import { transformOf, turn, X, Y, Z } from '../../../support/arm.js';

const WORLD = { space: 'world' };
const BONES = ['shoulder', 'elbow', 'hand'];
const RIGS = {
  plain: arm,
  'at 0.01': createArm({
    base: { scale: [0.01, 0.01, 0.01], rotation: turn(X, -90) },
    elbow: { translation: [100, 0, 0] },
    hand: { translation: [100, 0, 0] },
  }),
  'with mirrored bones': createArm({ shoulder: { scale: [1, -2, 1] }, elbow: { scale: [-1, 1, -0.5] } }),
};
const CASES = Object.keys(RIGS).flatMap((rig) => Object.keys(PLACEMENTS).map((placement) => [rig, placement]));
const BODIES = {
  shoulder: { translation: [1, 2, 3], rotation: turn([1, 2, 3], 100) },
  elbow: { translation: [1, 3, 3], rotation: turn([3, 1, -2], 200) },
  hand: { translation: [2, 3, 3], rotation: turn(Y, 180) },
};

function setUp(asset = arm, placement = {}) {
  const world = createWorld();
  const eid = O.spawnModel(world, asset, placement);
  return {
    world,
    eid,
    write: (bone, changes) => O.setLocalPose(world, eid, bone, { ...WORLD, ...changes }),
    update: (afterIK) => O.updateAnimation(world, 0, { afterIK }),
    matrices: () => BONES.flatMap((bone) => [...O.getBoneMatrix(world, eid, bone)]),
  };
}

describe('a pose in world space', () => {
  it.each(CASES)('is met by a rig %s on an entity that is %s, in any order', (rig, placement) => {
    const { world, eid, write, update, matrices } = setUp(RIGS[rig], PLACEMENTS[placement]);
    update(() => BONES.toReversed().forEach((bone) => write(bone, BODIES[bone])));
    for (const [bone, { translation, rotation }] of Object.entries(BODIES)) {
      expectNear(boneAt(world, eid, bone), translation);
      expectNear(boneAxis(world, eid, bone, Y), vec3.transformQuat([], Y, rotation));
      const read = O.getLocalPose(world, eid, bone, undefined, WORLD);
      expectNear(
        [...read.translation, ...mat4.fromQuat([], read.rotation)],
        [...translation, ...mat4.fromQuat([], rotation)],
      );
    }
    const weight = fc.constantFrom(0, 0.3, 0.7, 1);
    fc.assert(
      fc.property(
        fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
        fc.tuple(weight, weight, weight),
        (order, weights) => {
          const [inOrder, shuffled] = [[0, 1, 2], order].map((turns) => {
            update(() => turns.forEach((i) => write(BONES[i], { ...BODIES[BONES[i]], weight: weights[i] })));
            return matrices();
          });
          expect(shuffled).toEqual(inOrder);
          if (weights[2] === 1) expectNear(boneAt(world, eid, 'hand'), BODIES.hand.translation);
        },
      ),
      { numRuns: 20 },
    );
  });

  it.each(CASES)('that was read from a rig %s on an entity that is %s gives that pose back', (rig, placement) => {
    const { world, eid, write, update, matrices } = setUp(RIGS[rig], PLACEMENTS[placement]);
    update(() => BONES.forEach((bone) => write(bone, { ...BODIES[bone], space: 'local', translation: undefined })));
    const expected = matrices();
    const poses = BONES.map((bone) => O.getLocalPose(world, eid, bone, undefined, WORLD));
    update(() => BONES.forEach((bone, i) => write(bone, poses[i])));
    expectNear(matrices(), expected);
  });

  it('may have a scale', () => {
    const { world, eid, write, update } = setUp(RIGS['at 0.01'], PLACEMENTS.mirrored);
    const { rotation, translation } = BODIES.elbow;
    update(() => write('elbow', { rotation, translation, scale: [1, 2, 3] }));
    expectNear(
      O.getBoneMatrix(world, eid, 'elbow'),
      mat4.fromRotationTranslationScale([], rotation, translation, [1, 2, 3]),
    );
  });

  it('swings a limb at half weight, and keeps its length', () => {
    const { world, eid, write, update } = setUp();
    const rotation = turn(Z, 90);
    update(() => BONES.forEach((bone, i) => write(bone, { translation: [0, i, 0], rotation, weight: 0.5 })));
    expectNear(boneAt(world, eid, 'hand'), [Math.SQRT2, Math.SQRT2, 0]);
    update(() => write('shoulder', { rotation: rotation.map((value) => value * -3), weight: 0.5, space: 'local' }));
    expectNear(boneAt(world, eid, 'hand'), [Math.SQRT2, Math.SQRT2, 0]);
  });

  it('is where IK starts before it, and overrules it after it', () => {
    const { world, eid, write } = setUp();
    O.setTwoBoneIK(world, eid, 'hand', { target: [0, 2, 0] });
    const afterBlend = () => (write('shoulder', { translation: Y }), write('hand', { rotation: turn(X, 10) }));
    O.updateAnimation(world, 0, { afterBlend });
    expectNear([...boneAt(world, eid, 'shoulder'), ...boneAt(world, eid, 'hand')], [...Y, 0, 2, 0]);
    const solved = boneAxis(world, eid, 'hand', X);
    O.updateAnimation(world, 0, { afterBlend, afterIK: () => write('shoulder', { translation: [0, 1, 5] }) });
    expectNear([...boneAt(world, eid, 'hand'), ...boneAxis(world, eid, 'hand', X)], [0, 2, 5, ...solved]);
    O.updateAnimation(world, 0);
    expectNear(boneAt(world, eid, 'hand'), [0, 2, 0]);
  });

  it.each(['afterBlend', 'afterIK'])('in %s carries what is attached, holds on a rider, and is saved', (stage) => {
    const { world, eid, write } = setUp();
    const [rider, held] = [O.spawnModel(world, arm), addEntity(world)];
    O.attach(world, rider, eid, 'hand');
    O.attach(world, held, rider, 'hand');
    O.updateAnimation(world, 0, {
      [stage]() {
        O.setLocalPose(world, rider, 'hand', { translation: [7, 8, 9], ...WORLD });
        write('hand', BODIES.hand);
      },
    });
    const copy = createWorld();
    O.restoreSnapshot(copy, JSON.parse(JSON.stringify(O.saveSnapshot(world))), { models: [arm] });
    for (const each of [world, copy]) {
      expectNear(transformOf(each, rider).position, BODIES.hand.translation);
      expectNear([...transformOf(each, held).position, ...boneAt(each, rider, 'hand')], [7, 8, 9, 7, 8, 9]);
    }
  });

  it('holds no bone in the next update, after a local write, or on the next entity with the id', () => {
    const { world, eid, write, update } = setUp();
    for (const forget of [
      () => O.updateAnimation(world, 0),
      () => write('hand', { translation: X, space: 'local' }),
      () => (removeEntity(world, eid), O.spawnModel(world, arm)),
    ]) {
      update(() => write('hand', { translation: Z }));
      forget();
      write('shoulder', { translation: Y });
      expectNear(boneAt(world, eid, 'hand'), [2, 1, 0]);
    }
  });

  it('leaves a bone of no size as it is, and refuses bad input', () => {
    const { world, eid, write, update } = setUp(arm, { scale: 0 });
    update(() => write('hand', { ...BODIES.hand, scale: 2 }));
    expectNear(
      Object.values(O.getLocalPose(world, eid, 'hand')).flatMap((part) => [...part]),
      [...X, 0, 0, 0, 1, 1, 1, 1],
    );
    expect(() => write('hand', { space: 'model' })).toThrow(/space must be/);
    expect(() => write('hand', { weight: 2 })).toThrow(/weight must be/);
    expect(() => O.getLocalPose(world, eid, 'hand', undefined, { space: 1 })).toThrow(/space must be/);
    expect(() => update(1)).toThrow(/afterIK must be/);
  });
});
