import { createWorld, hasComponent } from 'bitecs';
import fc from 'fast-check';
import { mat4, vec3 } from 'gl-matrix';
import { describe, expect, it } from 'vitest';
import * as O from 'ossature';
import { arm, boneAt, boneAxis, createArm, expectNear, PLACEMENTS, turn, X, Y, Z } from '../../../support/arm.js';

const HALF = Math.SQRT1_2;

function setUp(placement = {}, asset = arm) {
  const world = createWorld();
  const eid = O.spawnModel(world, asset, placement);
  const matrix = O.getBoneMatrix(world, eid, 0);
  const solveWith = (command, bone) => (options) => {
    command(world, eid, bone, options);
    O.updateAnimation(world, 0);
  };
  return {
    world,
    eid,
    reach: solveWith(O.setTwoBoneIK, 'hand'),
    aim: solveWith(O.setAimIK, 'shoulder'),
    at: (bone) => boneAt(world, eid, bone),
    facing: (axis = Z) => boneAxis(world, eid, 'shoulder', axis),
    toWorld: (point) => vec3.transformMat4([], point, matrix),
  };
}

describe('two-bone IK', () => {
  it.each(Object.entries(PLACEMENTS))('reaches with its elbow toward the pole when %s', (_, placement) => {
    const { reach, at, toWorld } = setUp(placement);
    for (const pole of [Y, Z, [0, -1, 0]]) {
      reach({ target: toWorld([1.2, 0, 0]), pole: toWorld(pole) });
      expectNear(at('hand'), toWorld([1.2, 0, 0]));
      expectNear(at('elbow'), toWorld([0.6, 0.8 * pole[1], 0.8 * pole[2]]));
    }
  });

  it('keeps the animated plane without a pole, and bends a straight limb to the front', () => {
    const { world, eid, reach, at } = setUp();
    reach({ target: [1.2, 0, 0] });
    expectNear(at('elbow'), [0.6, 0, 0.8]);
    O.play(world, eid, 'Bend', { time: 0.5 });
    reach({ target: [1.2, 0, 0] });
    expectNear(at('elbow'), [0.6, -0.8, 0]);
  });

  it('stretches toward what is too far, and folds toward what is too near', () => {
    const { reach, at } = setUp({}, createArm({ hand: { translation: [0.5, 0, 0] } }));
    reach({ target: [0, 30, 40], pole: X });
    expectNear(at('hand'), [0, 0.9, 1.2]);
    reach({ target: [-9, 0, 0] });
    expectNear(at('hand'), [-1.5, 0, 0]);
    reach({ target: [0, 0.1, 0] });
    expectNear(at('hand'), [0, 0.5, 0]);
  });

  it('stays on its target while the pole turns it nearly half way round', () => {
    const { reach, at, toWorld } = setUp(
      {},
      createArm({ base: { rotation: turn([1, 2, 3], 50) }, elbow: { rotation: turn(Z, 40) } }),
    );
    const target = toWorld([0.9, 0.7, 0.4]);
    reach({ target });
    const opposite = vec3.negate([], at('elbow'));
    for (const off of [1e-2, 1e-3, 1e-4, 3e-5]) {
      reach({ target, pole: vec3.add([], opposite, [off, 0, 0]) });
      expectNear(at('hand'), target, 1e-5);
    }
  });

  it('turns by its weight, without building up from frame to frame', () => {
    const { reach, at } = setUp();
    for (let frame = 0; frame < 3; frame++) reach({ target: [0, 2, 0], weight: 0.5 });
    expectNear(at('hand'), [2 * HALF, 2 * HALF, 0]);
    reach({ target: [0, 2, 0], weight: 0 });
    expectNear(at('hand'), [2, 0, 0], 0);
  });

  it('passes over twist bones when the middle and the root are named', () => {
    const names = ['shoulder', 'upperTwist', 'elbow', 'lowerTwist', 'hand'];
    const bones = names.map((name, i) => ({
      name,
      parent: i - 1,
      translation: [i && 0.5, 0, 0],
      rotation: turn(X, i * 20),
    }));
    const { reach, at } = setUp({}, O.createModel({ bones }));
    reach({ target: [0, 1.2, 0], pole: Z, middle: 'elbow', root: 'shoulder' });
    expectNear(at('hand'), [0, 1.2, 0]);
    expectNear(at('elbow'), [0, 0.6, 0.8]);
  });

  it('reaches any target in range, whatever the pose and the scales of its bones', () => {
    const number = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((value) => value / 100);
    const vector = fc.tuple(number(-1, 1), number(-1, 1), number(-1, 1));
    const direction = vector.filter((value) => vec3.length(value) > 0.1);
    const scale = fc.tuple(fc.constantFrom(-1, 1), number(0.7, 1.4), number(0.7, 1.4));
    const bone = fc.record({ rotation: fc.tuple(direction, number(-180, 180)).map((pair) => turn(...pair)), scale });
    const bones = fc.record({ base: bone, shoulder: bone, elbow: bone });
    const property = fc.property(bones, direction, number(0.05, 1.95), vector, (changes, toward, distance, pole) => {
      const { reach, at, toWorld } = setUp({}, createArm(changes));
      const target = toWorld(vec3.scale([], vec3.normalize([], toward), distance));
      reach({ target, pole });
      expectNear(at('hand'), target, 2e-4);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it.each([
    ['a target on the root', {}, {}, { target: [0, 0, 0], pole: Y }],
    ['a pole on the line to the target', {}, {}, { target: X, pole: [5, 0, 0] }],
    ['a pole on the root', {}, {}, { target: Y, pole: [0, 0, 0] }],
    ['a target beyond all measure', {}, {}, { target: [1e300, 1e300, 0] }],
    ['an entity of no size', { scale: 0 }, {}, { target: Y }],
    ['an upper bone of no length', {}, { elbow: { translation: [0, 0, 0] } }, { target: Y }],
    ['a lower bone of no length', {}, { hand: { translation: [0, 0, 0] } }, { target: Y }],
    ['a flattened bone', {}, { shoulder: { scale: [1, 0, 1] } }, { target: Y }],
    ['a limb folded shut', {}, { elbow: { rotation: turn(Z, 180) } }, { target: Y }],
  ])('stays finite with %s', (_, placement, changes, options) => {
    const { world, eid, reach } = setUp(placement, createArm(changes));
    O.setAimIK(world, eid, 'base', { target: options.target });
    reach(options);
    expect([...O.getPosedVertices(world, eid), ...O.getBoneMatrix(world, eid, 'hand')].every(Number.isFinite)).toBe(
      true,
    );
  });
});

describe('aim IK', () => {
  it.each(Object.entries(PLACEMENTS))('points the chosen axis at the target when %s', (_, placement) => {
    const { aim, at, facing } = setUp(placement);
    for (const forward of [X, Z, [0, -2, 1]]) {
      aim({ target: [-3, 4, 7], forward });
      expectNear(facing(forward), vec3.normalize([], vec3.subtract([], [-3, 4, 7], at('shoulder'))));
    }
  });

  it("points what faces the model's front at rest, unless told otherwise", () => {
    const { aim, facing } = setUp({}, createArm({ shoulder: { rotation: turn(X, 90) } }));
    aim({ target: [5, 0, 0] });
    expectNear(facing(Y), X);
  });

  it('keeps to its angle, and then to its weight', () => {
    const { aim, facing } = setUp();
    aim({ target: X, maxAngle: Math.PI / 3 });
    expectNear(facing(), [Math.sqrt(0.75), 0, 0.5]);
    aim({ target: X, maxAngle: Math.PI / 3, weight: 0.5 });
    expectNear(facing(), [0.5, 0, Math.sqrt(0.75)]);
  });

  it('turns only about a hinge', () => {
    const { aim, facing } = setUp();
    aim({ target: [1, 9, -1], hinge: Y });
    expectNear(facing(), [HALF, 0, -HALF]);
    expectNear(facing(Y), Y);
  });

  it('stays upright to face backwards', () => {
    const { aim, facing } = setUp();
    aim({ target: [0, 0, -4] });
    expectNear(facing(), [0, 0, -1]);
    expectNear(facing(Y), Y);
  });
});

describe('goals', () => {
  it('are solved from the root down, after clips, setBone and afterBlend', () => {
    const { world, eid, at } = setUp();
    const target = [0.5, 5.5, 1];
    O.play(world, eid, 'Slide');
    O.setBone(world, eid, 'elbow', { rotation: turn(Y, 30) });
    O.setAimIK(world, eid, 'hand', { target: [0.5, 9, 1] });
    O.setTwoBoneIK(world, eid, 'hand', { target });
    O.setAimIK(world, eid, 'base', { target: [8, 5, 0] });
    O.updateAnimation(world, 0.5, {
      afterBlend: () => O.setLocalPose(world, eid, 'shoulder', { translation: [0, 0.2, 0] }),
    });
    expectNear(boneAxis(world, eid, 'base', Z), X);
    expectNear(at('shoulder'), [0, 5.2, 0]);
    expectNear(at('hand'), target);
    expectNear(boneAxis(world, eid, 'hand', Z), Y);
  });

  it('are cleared one at a time, all at once, or with the model', () => {
    const { world, eid, reach, aim, at } = setUp();
    const hasIK = () => hasComponent(world, eid, O.getComponents(world).InverseKinematics);
    reach({ target: Y });
    aim({ target: [0, 0, -1] });
    O.clearIK(world, eid, 'hand');
    O.updateAnimation(world, 0);
    expectNear(at('hand'), [-2, 0, 0]);
    O.clearIK(world, eid);
    O.updateAnimation(world, 0);
    expectNear(O.getBoneMatrix(world, eid, 'shoulder'), mat4.create());
    expect(hasIK()).toBe(false);
    reach({ target: Y });
    expect(hasIK()).toBe(true);
    O.addModel(world, eid, arm);
    expect(hasIK()).toBe(false);
  });

  it('are refused with the reason, and nothing changes', () => {
    const { world, eid, reach, aim } = setUp();
    expect(() => O.setTwoBoneIK(world, eid, 'shoulder', { target: Y })).toThrow(/"base" has no parent .* root/);
    expect(() => O.setTwoBoneIK(world, eid, 'Hand', { target: Y })).toThrow(/Did you mean "hand"/);
    expect(() => reach({ target: Y, root: 'elbow' })).toThrow(/root must be a bone above "elbow"/);
    expect(() => reach({})).toThrow(/target must be 3 finite numbers, but is undefined/);
    expect(() => reach({ target: [0, NaN, 0] })).toThrow(/target must be/);
    expect(() => reach({ target: Y, weight: 2 })).toThrow(/weight must be/);
    expect(() => reach({ target: Y, pol: Y })).toThrow(/Did you mean "pole"/);
    expect(() => aim({ target: Y, forward: [0, 0, 0] })).toThrow(/forward must be/);
    expect(() => aim({ target: Y, hinge: Z })).toThrow(/lies along forward/);
    expect(() => aim({ target: Y, maxAngle: -1 })).toThrow(/maxAngle must be/);
    expect(hasComponent(world, eid, O.getComponents(world).InverseKinematics)).toBe(false);
  });
});
