import { createWorld } from 'bitecs';
import fc from 'fast-check';
import { mat4, vec3 } from 'gl-matrix';
import * as O from 'ossature';
import { expect, test } from 'vitest';
import { stateOf } from '../../../../components/state-of.js';
import { expectNear, PLACEMENTS, turn } from '../../../support/arm.js';
import { aim, matrixOf, reach } from '../../../support/ik-oracle.js';
import { Ambiguous } from '../../../support/oracle.js';
import { TRIANGLE } from '../../../support/rig.js';

/** A spine of six, and a branch of two from its second bone. */
const PARENTS = [-1, 0, 1, 2, 3, 4, 1, 6];
const number = (min, max) =>
  fc.integer({ min: Math.round(min * 100), max: Math.round(max * 100) }).map((value) => value / 100);
const vector = (size) => fc.tuple(number(-size, size), number(-size, size), number(-size, size));
const direction = vector(1).filter((value) => vec3.length(value) > 0.4);
const rotation = fc.tuple(direction, number(-170, 170)).map((pair) => turn(...pair));
const optional = (value) => fc.option(value, { nil: undefined, freq: 2 });
const scale = fc.oneof(
  number(0.8, 1.3).map((value) => [value, value, value]),
  fc.tuple(fc.constantFrom(-1, 1), number(0.9, 1.1), number(0.9, 1.1)),
);
const bone = fc.record({ translation: direction, rotation, scale, later: rotation });
const weight = optional(number(0.1, 1));

const rigs = fc
  .tuple(fc.array(bone, { minLength: 8, maxLength: 8 }), fc.subarray([2, 3, 5, 7], { minLength: 1 }))
  .map(([bones, drawn]) =>
    O.createModel({
      bones: bones.map(({ translation, rotation, scale }, i) => {
        return { name: `b${i}`, parent: i > 0 ? PARENTS[i] : undefined, translation, rotation, scale };
      }),
      parts: drawn.map((bone) => ({ bone, positions: TRIANGLE })),
      clips: [0, 1].map((odd) => ({
        name: `c${odd}`,
        channels: bones.flatMap(({ rotation, later }, bone) => {
          return bone % 2 === odd
            ? [{ bone: `b${bone}`, path: 'rotation', times: [0, 1], values: [...rotation, ...later] }]
            : [];
        }),
      })),
    }),
  );
const aims = fc.record({
  target: vector(3),
  forward: direction,
  hinge: optional(direction),
  maxAngle: optional(number(0.1, 3)),
  weight,
});
const limbs = fc.record({
  limb: fc.constantFrom([1, 2, 3], [1, 3, 5], [2, 4, 5], [1, 6, 7]),
  target: vector(1.5),
  pole: optional(vector(3)),
  weight,
});
const scenes = fc.record({
  asset: rigs,
  time: number(0, 0.99),
  placement: fc.constantFrom(...Object.values(PLACEMENTS)),
  aimed: fc.constantFrom(0, 5, 7),
  look: aims.filter(({ forward, hinge }) => !hinge || vec3.length(vec3.cross([], forward, hinge)) > 0.1),
  step: limbs,
  control: fc.record({ rotation, additive: fc.boolean(), weight }),
});

/** An entity with every kind of edit, and its local pose before IK. */
function setUp({ asset, time, placement, aimed, look, step, control }) {
  const world = createWorld();
  const eid = O.spawnModel(world, asset, placement);
  O.blend(world, eid, { c0: 1, c1: 2 }, { time });
  O.setLayer(world, eid, 'top', { mask: 'b2', weight: 0.5 });
  O.play(world, eid, 'c0', { layer: 'top', time: time / 2 });
  O.setBone(world, eid, 2, control);
  O.updateAnimation(world, 0);
  const before = PARENTS.map((parent, bone) => ({ parent, ...O.getLocalPose(world, eid, bone) }));

  const { rotation = [0, 0, 0, 1], position = [0, 0, 0], scale = 1 } = placement;
  const toWorld = mat4.fromRotationTranslationScale(
    [],
    rotation,
    position,
    scale.length ? scale : [scale, scale, scale],
  );
  const place = (point) => point && vec3.transformMat4([], point, toWorld);
  const [root, middle, end] = step.limb;
  const origin = mat4.getTranslation([], matrixOf(before, root));
  const limb = { root, middle, weight: step.weight, pole: step.pole, target: vec3.add([], origin, step.target) };
  O.setAimIK(world, eid, aimed, { ...look, target: place(look.target) });
  O.setTwoBoneIK(world, eid, end, { ...limb, target: place(limb.target), pole: place(limb.pole) });
  O.updateAnimation(world, 0);
  const solvers = [(bones) => reach(bones, end, limb), (bones) => aim(bones, aimed, look)];
  return {
    world,
    eid,
    toWorld,
    solve: () => (aimed < root ? solvers.toReversed() : solvers).reduce((bones, next) => next(bones), before),
  };
}

test('IK agrees with a plain evaluator', () => {
  const property = fc.property(scenes, (scene) => {
    const { world, eid, toWorld, solve } = setUp(scene);
    let expected;
    try {
      expected = solve();
    } catch (error) {
      fc.pre(!(error instanceof Ambiguous));
      throw error;
    } finally {
      if (!expected) O.freeWorld(world);
    }
    for (const bone of PARENTS.keys()) {
      expectNear(O.getBoneMatrix(world, eid, bone), mat4.multiply([], toWorld, matrixOf(expected, bone)), 5e-3);
    }
    O.freeWorld(world);
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 200) });
});

test('a bone has the same bits from its chain, in a batch, from the whole pose and in the palette', () => {
  const property = fc.property(scenes, (scene) => {
    const { world, eid } = setUp(scene);
    const bones = [...PARENTS.keys()];
    const { Skeleton, library } = stateOf(world);
    const byChain = bones.map((bone) => [...O.getBoneMatrices(world, [eid], bone)]);
    // Reading many bones of one entity in a row poses it whole.
    const [, whole] = [0, 1].map(() => bones.map((bone) => [...O.getBoneMatrix(world, eid, bone)]));
    expect(byChain).toEqual(whole);

    O.setTransform(world, eid, { position: [0, 0, 0], rotation: [0, 0, 0, 1], scale: 1 });
    scene.asset.joints.forEach(({ bone }, joint) => {
      const rows = library.kernel.texels.slice((Skeleton.palette[eid] + joint * 3) * 4).subarray(0, 12);
      expectNear(rows, mat4.transpose([], O.getBoneMatrix(world, eid, bone)).slice(0, 12), 0);
    });
    O.freeWorld(world);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('getBoneMatrices reads many entities of several models, and names what is wrong', () => {
  const world = createWorld();
  const assets = fc.sample(rigs, 2);
  const entities = Array.from({ length: 70 }, (_, i) => O.spawnModel(world, assets[i % 2], { position: [i, 0, 0] }));
  entities.forEach((eid, i) => O.play(world, eid, 'c1', { time: i / 70 }));
  const out = new Float64Array(70 * 16);
  expect(O.getBoneMatrices(world, entities, 'b5', out)).toBe(out);
  expect([...out]).toEqual(entities.flatMap((eid) => O.getBoneMatrix(world, eid, 'b5', [])));
  expect(() => O.getBoneMatrices(world, entities, 'b5', out.subarray(1))).toThrow(/out must be 1120 or more/);
  expect(() => O.getBoneMatrices(world, [entities[0], 999], 'b5')).toThrow(/Entity 999 does not exist/);
  expect(() => O.getBoneMatrices(world, entities, 'b9')).toThrow(/has no bone "b9"/);
  expect(() => O.getBoneMatrices(world, entities[0], 'b5')).toThrow(/must be a list of entity ids/);
});

test('a bone that is read in every frame is kept from the posing, and is never out of date', () => {
  const property = fc.property(scenes, fc.array(fc.nat(5), { minLength: 12 }), fc.nat(7), (scene, actions, bone) => {
    const { world, eid } = setUp(scene);
    const other = O.spawnModel(world, scene.asset);
    for (const [frame, action] of actions.entries()) {
      if (action < 3) O.updateAnimation(world, 0.07);
      else if (action === 3) O.play(world, eid, frame % 2, { time: 0.3 });
      else if (action === 4) O.setLocalPose(world, eid, 0, { translation: [frame, 0, 0] });
      else O.poseSkeletons(world);
      for (const each of [other, eid]) {
        expect(O.getBoneMatrix(world, each, bone)).toEqual(O.getBoneMatrices(world, [each], bone));
      }
    }
    O.freeWorld(world);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });

  const { world, eid } = setUp(fc.sample(scenes, 1)[0]);
  const { jobs } = stateOf(world).library;
  const runs = [0, 1, 2].map(() => {
    O.updateAnimation(world, 0.07);
    const before = jobs.runs;
    O.getBoneMatrix(world, eid, 1);
    return jobs.runs - before;
  });
  expect(runs).toEqual([1, 0, 0]);
});
