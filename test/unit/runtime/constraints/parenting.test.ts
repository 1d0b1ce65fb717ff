import { addEntity, addPrefab, createWorld, entityExists, hasComponent } from 'bitecs';
import { observe, onRemove, removeComponent, removeEntity } from 'bitecs';
import { mat4 } from 'gl-matrix';
import { describe, expect, it } from 'vitest';
import * as O from 'ossature';
import { arm, boneAt, createArm, expectNear, PLACEMENTS, transformOf, turn, X, Y, Z } from '../../../support/arm.js';
import { addLayer, sword, watch } from '../../../support/drawn-soldier.js';

const OFFSET = { position: [0.1, 0.2, 0.3], rotation: turn(Y, 30), scale: [1, 2, 3] };
const OWNED = { removeWithParent: true };
const times = (...matrices) => matrices.reduce((a, b) => mat4.multiply([], a, b));
const matrixOf = ({ position = [0, 0, 0], rotation = [0, 0, 0, 1], scale = 1 }) =>
  mat4.fromRotationTranslationScale([], rotation, position, scale.length ? scale : [scale, scale, scale]);
const isAttached = (world, eid) => hasComponent(world, eid, O.getComponents(world).Socket);

function setUp(options = {}) {
  const world = createWorld();
  const [child, parent] = [addEntity(world), addEntity(world)];
  O.attach(world, child, parent, { position: X, ...options });
  const follow = (position) => {
    O.setTransform(world, parent, { position });
    O.updateAnimation(world, 0.1);
    return transformOf(world, child).position;
  };
  return { world, child, parent, follow };
}

describe('a parent with no bone', () => {
  it.each(Object.entries(PLACEMENTS))('carries a chain, its IK and its picks when it is %s', (_, placement) => {
    const { world, child: pivot, parent } = setUp(OFFSET);
    const child = O.spawnModel(world, arm);
    O.attach(world, child, pivot, { position: Z });
    O.setTransform(world, parent, placement);
    const expected = times(matrixOf(placement), matrixOf(OFFSET), matrixOf({ position: Z }));
    const inWorld = (position) => times(expected, matrixOf({ position })).slice(12, 15);
    O.updateAnimation(world, 0);
    expectNear(O.getBoneMatrix(world, child, 0), expected);
    const origin = inWorld([0.5, 0, 1]);
    const hit = O.pick(world, { origin, direction: inWorld([0.5, 0, 0]).map((value, i) => value - origin[i]) });
    expectNear(hit.point, inWorld([0.5, 0, 0]));
    O.setTwoBoneIK(world, child, 'hand', { target: inWorld([1, 1, 0]) });
    O.updateAnimation(world, 0);
    expectNear(boneAt(world, child, 'hand'), inWorld([1, 1, 0]));
  });

  it('stays one as it gains, changes and loses a model, while moveTo eases the offset', () => {
    const { world, child, parent, follow } = setUp();
    O.moveTo(world, child, { position: [5, 0, 0] }, { duration: 0.4, easing: 'linear' });
    expectNear(follow(Y), [2, 1, 0]);
    [O.addModel, O.addModel, O.removeModel].forEach((change, i) => {
      change(world, parent, arm);
      expectNear(follow([0, 0, i]), [3 + i, 0, i]);
    });
  });

  it.each([
    ['is removed', (world, eid) => (removeEntity(world, eid), expect(addEntity(world)).toBe(eid)), {}],
    ['loses its Transform', (world, eid) => removeComponent(world, eid, O.getComponents(world).Transform), OWNED],
  ])('lets go when it %s', (_, change, options) => {
    const { world, child, parent, follow } = setUp(options);
    change(world, parent);
    expectNear(follow(Y), X);
    expect(isAttached(world, child)).toBe(false);
  });

  it('is let go of by freeWorld, which gives the memory back', () => {
    const { world, child, parent, follow } = setUp(OWNED);
    O.freeWorld(world);
    expect(O.getMemoryUse(world).reserved).toBe(0);
    expectNear(follow(Y), X);
    O.attach(world, child, parent);
    expectNear(follow(Z), Z);
  });

  it('refuses a cycle and bad input', () => {
    const { world, child, parent, follow } = setUp();
    expect(() => O.attach(world, parent, child)).toThrow(/cycle/);
    expect(() => O.attach(world, child, 99)).toThrow(/does not exist/);
    expect(() => O.attach(world, child, addPrefab(world))).toThrow(/prefab/);
    expect(() => O.attach(world, child, parent, { removeWithParent: 1 })).toThrow(/removeWithParent must be/);
    expect(() => O.attach(world, child, O.spawnModel(world, arm), undefined, {})).toThrow(/bone/);
    expectNear(follow(Y), [1, 1, 0]);
  });
});

describe('removeWithParent', () => {
  it('removes a long chain at once, and stops at a child without it', () => {
    const world = createWorld();
    const chain = [O.spawnModel(world, arm), ...Array.from({ length: 5000 }, () => addEntity(world))];
    const kept = addEntity(world);
    for (let i = chain.length - 1; i > 1; i--) O.attach(world, chain[i], chain[i - 1], OWNED);
    O.attach(world, chain[1], chain[0], 'hand', OWNED);
    O.attach(world, kept, chain[9]);
    removeEntity(world, chain[0]);
    expect([...chain, kept].filter((eid) => entityExists(world, eid))).toEqual([kept]);
  });

  it('follows the last call of attach, and not an id', () => {
    const { world, child, parent } = setUp(OWNED);
    const [moved, freed, late, other] = [0, 1, 2, 3].map(() => O.spawnModel(world, arm));
    for (const eid of [moved, freed]) O.attach(world, eid, parent, OWNED);
    removeEntity(world, child);
    expect(addEntity(world)).toBe(child);
    O.attach(world, moved, other, OWNED);
    O.attach(world, freed, parent);
    O.attach(world, late, parent, OWNED);
    removeEntity(world, parent);
    expect([child, moved, freed, late].map((eid) => entityExists(world, eid))).toEqual([true, true, true, false]);
  });

  it('lets observers remove, spawn and attach meanwhile', () => {
    const { world, child, parent } = setUp(OWNED);
    const sibling = addEntity(world);
    O.attach(world, sibling, parent, OWNED);
    let spawned, late;
    const stop = observe(world, onRemove(O.getComponents(world).Transform), (eid) => {
      if (eid === parent) return;
      stop();
      removeEntity(world, child + sibling - eid);
      spawned = O.spawnModel(world, arm);
      O.attach(world, (late = addEntity(world)), parent, OWNED);
    });
    removeEntity(world, parent);
    expect([child, sibling]).toContain(spawned);
    expect([parent, child, sibling, late].filter((eid) => entityExists(world, eid))).toEqual([spawned]);
  });

  it('does not take a saved child along with a parent that a restore removes', () => {
    const { world, child } = setUp();
    const snapshot = O.saveSnapshot(world);
    O.attach(world, child, addEntity(world), OWNED);
    const removed = [];
    observe(world, onRemove(O.getComponents(world).Transform), (eid) => removed.push(eid));
    O.restoreSnapshot(world, snapshot);
    expect(removed).toHaveLength(1);
    expect(removed).not.toContain(child);
  });
});

describe('ignoreBoneScale', () => {
  const small = createArm({ base: { scale: [0.01, 0.01, 0.01] }, hand: { scale: [-2, 3, 4] } });
  const hand = matrixOf({ position: [0.01 + 0.01 * Math.SQRT1_2, 0.01 * Math.SQRT1_2, 0], rotation: turn(Z, 45) });

  it.each(Object.entries(PLACEMENTS))(
    'keeps only the scale of a parent that is %s, in a snapshot too',
    (_, placement) => {
      const saved = createWorld();
      const [parent, child, pivot] = [O.spawnModel(saved, small), O.spawnModel(saved, arm), addEntity(saved)];
      O.play(saved, parent, 'Bend');
      O.attach(saved, parent, pivot, OWNED);
      O.attach(saved, child, parent, 'hand', { ...OFFSET, ...OWNED, ignoreBoneScale: true });
      const world = createWorld();
      O.restoreSnapshot(world, JSON.parse(JSON.stringify(O.saveSnapshot(saved))), { models: [small, arm] });
      O.setTransform(world, pivot, placement);
      O.updateAnimation(world, 0.5);
      expectNear(O.getBoneMatrix(world, child, 0), times(matrixOf(placement), hand, matrixOf(OFFSET)), 2e-3);
      removeEntity(world, pivot);
      expect(entityExists(world, child)).toBe(false);
    },
  );

  it('keeps its size on a bone of no size', () => {
    const world = createWorld();
    const child = addEntity(world);
    O.attach(world, child, O.spawnModel(world, createArm({ hand: { scale: [0, 0, 0] } })), 'hand', {
      ignoreBoneScale: true,
    });
    expect(transformOf(world, child)).toEqual({ position: [2, 0, 0], rotation: [0, 0, 0, 1], scale: [1, 1, 1] });
  });
});

describe('what is drawn', () => {
  it.each([300, 40, 8])('of a soldier of %i pixels carries a sword through pivots with no model', (pixels) => {
    const { world, spawn, frame, drawnBone, drawnMatrix } = watch();
    const [eid, held, grip, pivot] = [spawn(pixels), O.spawnModel(world, sword), addEntity(world), addEntity(world)];
    addLayer(world, eid);
    O.attach(world, grip, eid, 'Arm');
    O.attach(world, pivot, grip, OFFSET);
    O.attach(world, held, pivot, { position: X });
    for (let i = 0; i < 12; i++) {
      frame();
      expectNear(drawnMatrix(held), times(drawnBone(eid, 'Arm'), matrixOf(OFFSET), matrixOf({ position: X })), 1e-3);
    }
  });

  it.each([[[]], [['Arm']], [['Arm', { ignoreBoneScale: true }]]])(
    'between two steps eases an offset from %j',
    (to) => {
      const { world, spawn, draw, drawnBone, drawnMatrix } = watch();
      const [eid, held] = [spawn(300), O.spawnModel(world, sword)];
      O.play(world, eid, 'Walk', { speed: 0 });
      O.attach(world, held, eid, ...to);
      O.moveTo(world, held, { position: [2, 0, 0], scale: 3 }, { duration: 0.2, easing: 'linear' });
      const expectAt = (x) => {
        draw();
        const parent = to.length > 0 ? drawnBone(eid, 'Arm') : drawnMatrix(eid);
        expectNear(drawnMatrix(held), times(parent, matrixOf({ position: [x, 0, 0], scale: 1 + x })));
      };
      for (const x of [0.25, 1.25, 2]) {
        O.updateAnimation(world, 0.1);
        O.interpolateAnimation(world, 0.25);
        expectAt(x);
      }
      O.moveTo(world, held, { position: Z });
      O.updateAnimation(world, 0.1);
      O.interpolateAnimation(world, 0.25);
      O.attach(world, held, eid, ...to);
      expectAt(0);
    },
  );

  it('between two steps swings round a pivot, and ignores a scale that changes', () => {
    const { world, spawn, draw, drawnBone, drawnMatrix } = watch();
    const [eid, held, pivot] = [spawn(300), O.spawnModel(world, sword), addEntity(world)];
    O.attach(world, eid, pivot, { position: [0, 0, -10] });
    O.attach(world, held, eid, 'Arm', { ...OFFSET, ignoreBoneScale: true });
    for (const step of [0, 0, 1]) {
      O.setTransform(world, pivot, { rotation: turn(Y, 40 * step) });
      O.setBone(world, eid, 'Arm', { scale: 1 + 2 * step });
      O.updateAnimation(world, 0.1);
      O.interpolateAnimation(world, 0.5);
      draw();
    }
    expectNear(drawnMatrix(eid), times(matrixOf({ rotation: turn(Y, 20) }), matrixOf({ position: [0, 0, -10] })));
    expectNear(drawnMatrix(held), times(drawnBone(eid, 'Arm'), matrixOf({ scale: 0.5 }), matrixOf(OFFSET)));
  });
});
