import { createWorld, removeEntity } from 'bitecs';
import { vec3 } from 'gl-matrix';
import { describe, expect, it } from 'vitest';
import * as O from 'ossature';
import { arm, createArm, expectNear, PLACEMENTS, square, turn, Y, Z } from '../../../support/arm.js';

/** A skinned square, 2 high, whose top follows `tip` and is lifted 1 by a morph target. */
const flag = O.createModel({
  bones: [{ name: 'foot' }, { name: 'tip', parent: 'foot', translation: Y }],
  parts: [
    {
      name: 'cloth',
      ...square(-1, 1, 0, 2),
      joints: [0, 1, 0, 1, 0, 1, 0, 1],
      weights: [1, 0, 1, 0, 0.1, 0.9, 0.1, 0.9],
      morphs: [{ name: 'tall', positions: [0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0] }],
    },
  ],
});

const rayAt = (x, y) => ({ origin: [x, y, 10], direction: [0, 0, -1] });

function expectHeld(world, eid) {
  const { min, max } = O.getBounds(world, eid);
  const outside = O.getPosedVertices(world, eid).filter(
    (at, i) => !(at >= min[i % 3] - 1e-5 && at <= max[i % 3] + 1e-5),
  );
  expect([...outside]).toEqual([]);
}

describe("a hit's normal", () => {
  it.each(Object.entries(PLACEMENTS))('faces the ray from a skinned, morphed triangle that is %s', (_, placement) => {
    const world = createWorld();
    const eid = O.spawnModel(world, flag, placement);
    O.setBone(world, eid, 'tip', { rotation: turn([1, 0.5, 0], 50) });
    O.setMorph(world, eid, 'tall', 0.7);
    O.updateAnimation(world, 0);
    const vertices = O.getPosedVertices(world, eid);
    const [a, b, c] = [0, 3, 6].map((at) => [...vertices.subarray(at, at + 3)]);
    const centre = a.map((value, i) => (value + b[i] + c[i]) / 3);
    const across = vec3.normalize([], vec3.cross([], vec3.sub([], b, a), vec3.sub([], c, a)));
    for (const expected of [across, vec3.negate([], across)]) {
      const direction = vec3.sub([], [0.2, 0.1, 0.3], expected);
      expectNear(O.pick(world, { origin: vec3.scaleAndAdd([], centre, direction, -0.01), direction }).normal, expected);
    }
  });

  it('is that of the nearest face, and not of one that was passed through', () => {
    const world = createWorld();
    O.spawnModel(world, O.createBox({ size: 2 }), { rotation: turn(Y, 30), scale: 0.001 });
    expectNear(O.pick(world, rayAt(0, 0)).normal, [0.5, 0, Math.sqrt(0.75)]);
  });
});

describe('getBounds', () => {
  it('goes tightly with a clip that carries the model 10 m away', () => {
    const world = createWorld();
    const eid = O.spawnModel(world, arm, { position: [0, 0, 3] });
    O.play(world, eid, 'Slide', { loop: 'once' });
    O.updateAnimation(world, 1);
    const out = { min: vec3.create(), max: vec3.create() };
    expect(O.getBounds(world, eid, out)).toBe(out);
    expectNear([...out.min, ...out.max], [0, 9.9, 3, 2, 10.1, 3]);
  });

  it.each(Object.entries(PLACEMENTS))('holds every skinned and morphed vertex when %s', (_, placement) => {
    const world = createWorld();
    const eid = O.spawnModel(world, flag, placement);
    for (const weight of [0, 1, 4, -6]) {
      O.setBone(world, eid, 'tip', { rotation: turn([1, 1, 2], 50 * weight), scale: [1, 2, 0.5] });
      O.setMorph(world, eid, 'tall', weight);
      O.updateAnimation(world, 0);
      expectHeld(world, eid);
    }
  });

  it('holds the bones of a model without triangles', () => {
    const world = createWorld();
    const eid = O.spawnModel(world, O.createModel({ bones: arm.bones }));
    expect(O.getBounds(world, eid)).toEqual({ min: [0, 0, 0], max: [2, 0, 0] });
  });
});

describe('pick', () => {
  it('hits the pose and not the rest pose', () => {
    const world = createWorld();
    const eid = O.spawnModel(world, arm, { position: [0, 0, 2] });
    O.play(world, eid, 'Bend', { loop: 'once' });
    O.updateAnimation(world, 1);
    expect(O.pick(world, rayAt(1.5, 0))).toBeUndefined();
    const hit = O.pick(world, { origin: [1, 0.5, 10], direction: [0, 0, -5] });
    expect(hit).toMatchObject({ entity: eid, part: 'lower', partIndex: 1, bone: 'elbow', boneIndex: 2 });
    expectNear([...hit.point, hit.distance], [1, 0.5, 2, 8]);
  });

  it('names the heaviest bone at the point, and leaves no gap between triangles', () => {
    const world = createWorld();
    O.spawnModel(world, flag);
    expect([0.5, 1, 1.2, 1.9].map((y) => O.pick(world, rayAt(y - 1, y)).bone)).toEqual(['foot', 'foot', 'tip', 'tip']);
  });

  it.each(Object.entries(PLACEMENTS))('hits the front, and the back unless told not to, when %s', (_, placement) => {
    const world = createWorld();
    const eid = O.spawnModel(world, createArm({ shoulder: { scale: [1, -1, 1] } }), placement);
    O.setBone(world, eid, 'elbow', { scale: [1, -1, 1] });
    O.updateAnimation(world, 0);
    const toWorld = (point) => vec3.transformMat4([], point, O.getBoneMatrix(world, eid, 0));
    for (const x of [0.5, 1.5]) {
      const point = toWorld([x, 0.05, 0]);
      const [front, back] = [3, -3]
        .map((z) => toWorld([x, 0, z]))
        .map((origin) => ({ origin, direction: vec3.subtract([], point, origin) }));
      expectNear(O.pick(world, front, { backFaces: false }).point, point);
      expectNear(O.pick(world, back).point, point);
      expect(O.pick(world, back, { backFaces: false })).toBeUndefined();
    }
  });

  it('takes the nearest triangle that is shown, passes the filter and is in range', () => {
    const world = createWorld();
    const huge = O.spawnModel(world, arm, { scale: 50 });
    const [third, first, fourth, second] = [2, 4, 1, 3].map((z) => O.spawnModel(world, arm, { position: [0, 0, z] }));
    O.spawnModel(world, arm, { position: [0, 0, 10.5] });
    const picked = (options) => O.pick(world, rayAt(0.5, 0), options)?.entity;
    expect(picked()).toBe(first);
    O.setAppearance(world, first, { visible: false });
    expect(picked()).toBe(second);
    O.setPartVisible(world, second, 'upper', false);
    expect(picked()).toBe(third);
    removeEntity(world, third);
    expect(picked()).toBe(fourth);
    expect(picked({ filter: (eid) => eid !== fourth })).toBe(huge);
    expect(picked({ maxDistance: 8.9 })).toBeUndefined();
  });

  it('finds what setBone, a morph target or a socket takes beyond the reach of the clips', () => {
    const world = createWorld();
    const [moved, morphed, held] = [arm, flag, arm].map((asset) => O.spawnModel(world, asset));
    O.setBone(world, moved, 'elbow', { translation: [50, 0, 0] });
    O.setMorph(world, morphed, 'tall', 30);
    O.attach(world, held, moved, 'hand', { rotation: turn(Z, 90) });
    O.updateAnimation(world, 0);
    const hits = [rayAt(50.5, 0), rayAt(0, 31), rayAt(51, 1.5)].map((ray) => O.pick(world, ray)?.entity);
    expect(hits).toEqual([moved, morphed, held]);
  });

  it('finds the far end of an entity that its socket shears', () => {
    const world = createWorld();
    const parent = O.spawnModel(world, O.createModel({ bones: arm.bones }), { scale: [10, 1, 1] });
    const child = O.spawnModel(world, createArm({ base: { rotation: turn(Z, -45) } }));
    O.attach(world, child, parent, 'base', { rotation: turn(Z, 45) });
    expect(O.pick(world, rayAt(19.5, 0))?.entity).toBe(child);
  });

  it('looks no further into a crowd than it must', () => {
    const world = createWorld();
    for (let i = 0; i < 2500; i++) O.spawnModel(world, arm, { position: [(i % 50) * 5, 0, -5 * Math.floor(i / 50)] });
    const asked = [];
    const hit = O.pick(world, rayAt(100.5, 0), { filter: (eid) => asked.push(eid) > 0 });
    expect(asked).toEqual([hit.entity]);
  });

  it('refuses bad input', () => {
    const world = createWorld();
    expect(() => O.pick(world, { x: 1, y: 2 })).toThrow(/an origin and a direction/);
    expect(() => O.pick(world, { origin: Y, direction: [0, 0, 0] })).toThrow(/direction must be a vector other than 0/);
    expect(() => O.pick(world, rayAt(NaN, 0))).toThrow(/origin must be/);
    expect(() => O.pick(world, rayAt(0, 0), { filter: [1] })).toThrow(/filter must be a function/);
  });
});
