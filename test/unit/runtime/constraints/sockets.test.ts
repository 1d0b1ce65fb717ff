import { addEntity, createWorld, hasComponent, removeComponent, removeEntity } from 'bitecs';
import fc from 'fast-check';
import { mat4 } from 'gl-matrix';
import { describe, expect, it } from 'vitest';
import * as O from 'ossature';
import { arm, boneAt, expectNear, PLACEMENTS, transformOf, turn, X, Y, Z } from '../../../support/arm.js';

function setUp(placement = {}) {
  const world = createWorld();
  const child = O.spawnModel(world, arm);
  const parent = O.spawnModel(world, arm, placement);
  const isAttached = () => hasComponent(world, child, O.getComponents(world).Socket);
  return { world, child, parent, isAttached, position: (eid = child) => transformOf(world, eid).position };
}

describe('sockets', () => {
  it.each(Object.entries(PLACEMENTS))("follow the bone's exact matrix when the parent is %s", (_, placement) => {
    const { world, child, parent } = setUp(placement);
    const offset = { position: [0.1, 0.2, 0.3], rotation: turn(Y, 30), scale: [1, 2, 3] };
    const local = mat4.fromRotationTranslationScale([], offset.rotation, offset.position, offset.scale);
    O.play(world, parent, 'Bend');
    O.attach(world, child, parent, 'hand', offset);
    for (let frame = 0; frame < 3; frame++) {
      expectNear(O.getBoneMatrix(world, child, 0), mat4.multiply([], O.getBoneMatrix(world, parent, 'hand'), local));
      O.updateAnimation(world, 0.3);
    }
  });

  it.each(['plain', 'moved, turned and scaled', 'mirrored'])('leave the child where it was when %s', (name) => {
    const { world, child, parent, isAttached } = setUp(PLACEMENTS[name]);
    O.play(world, parent, 'Bend');
    O.attach(world, child, parent, 'hand');
    O.updateAnimation(world, 0.4);
    const before = O.getPosedVertices(world, child);
    O.detach(world, child);
    O.updateAnimation(world, 0.4);
    expect(isAttached()).toBe(false);
    expectNear(O.getPosedVertices(world, child), before);
  });

  it('write a Transform that is the same rotation, for turns of any size about any axis', () => {
    const { world, child, parent } = setUp();
    for (const axis of [X, Y, Z, [3, 1, 2], [1, 3, 2], [1, 2, 3]]) {
      for (const degrees of [20, 130, 180, 200]) {
        const rotation = turn(axis, degrees);
        O.attach(world, child, parent, 'base', { rotation, scale: [1, 2, 3] });
        expectNear(mat4.fromQuat([], transformOf(world, child).rotation), mat4.fromQuat([], rotation));
      }
    }
  });

  it('have no lag in a chain, whatever the order of ids and of attaching', () => {
    const order = fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 });
    fc.assert(
      fc.property(order, order, (ids, turns) => {
        const world = createWorld();
        const spawned = ids.map(() => O.spawnModel(world, arm));
        const links = ids.map((index) => spawned[index]);
        for (const i of turns) if (i > 0) O.attach(world, links[i], links[i - 1], 'hand');
        for (const eid of links) O.play(world, eid, 'Slide');
        O.updateAnimation(world, 0.1);
        links.forEach((eid, i) => expectNear(transformOf(world, eid).position, [2 * i, i, 0]));
      }),
      { numRuns: 30 },
    );
  });

  it('carry an entity without a model along with root motion and smooth moves', () => {
    const { world, parent, position } = setUp();
    const light = addEntity(world);
    O.attach(world, light, parent, 'elbow');
    O.enableRootMotion(world, parent, { bone: 'base', axes: 'y' });
    O.play(world, parent, 'Slide');
    O.moveTo(world, parent, { scale: 3 }, { duration: 0.5 });
    O.updateAnimation(world, 0.5);
    expectNear(position(light), [3, 5, 0]);
  });

  it.each([
    [
      'is removed and its id reused',
      (world, eid) => (removeEntity(world, eid), expect(O.spawnModel(world, arm)).toBe(eid)),
    ],
    ['loses its model', (world, eid) => removeComponent(world, eid, O.getComponents(world).Model)],
    ['is given another model', (world, eid) => O.addModel(world, eid, arm, { position: Z })],
  ])('let go when the parent %s', (_, change) => {
    const { world, child, parent, isAttached, position } = setUp({ position: [0, 7, 0] });
    O.attach(world, child, parent, 'hand');
    change(world, parent);
    O.updateAnimation(world, 0.1);
    expect(isAttached()).toBe(false);
    expectNear(position(), [2, 7, 0]);
  });

  it("are not inherited with a removed child's id, nor mistaken for a cycle with a removed parent's", () => {
    const { world, child, parent, position } = setUp();
    O.attach(world, child, parent, 'hand');
    removeEntity(world, parent);
    expect(O.spawnModel(world, arm)).toBe(parent);
    O.attach(world, parent, child, 'hand');
    O.updateAnimation(world, 0);
    expectNear(position(parent), [4, 0, 0]);
    removeEntity(world, parent);
    expect(O.spawnModel(world, arm)).toBe(parent);
    O.updateAnimation(world, 0);
    expectNear(boneAt(world, parent, 0), [0, 0, 0]);
  });

  it('take turns with IK down a chain in one update', () => {
    const { world, child, parent, position } = setUp();
    const held = addEntity(world);
    O.attach(world, held, child, 'hand');
    O.attach(world, child, parent, 'hand');
    O.setTwoBoneIK(world, child, 'hand', { target: [0, 2, 1] });
    O.setTwoBoneIK(world, parent, 'hand', { target: [0, 1.5, 0] });
    O.updateAnimation(world, 0);
    expectNear(position(), [0, 1.5, 0]);
    expectNear(position(held), [0, 2, 1]);
  });

  it('stay finite on a bone of no size', () => {
    const { world, child, parent } = setUp({ scale: 0 });
    O.attach(world, child, parent, 'hand');
    expect(transformOf(world, child)).toEqual({ position: [0, 0, 0], rotation: [0, 0, 0, 1], scale: [0, 0, 0] });
  });

  it('refuse a cycle or bad input, and keep the socket that there was', () => {
    const { world, child, parent, position } = setUp();
    const grandchild = O.spawnModel(world, arm);
    O.attach(world, child, parent, 'hand');
    O.attach(world, grandchild, child, 'hand');
    expect(() => O.attach(world, parent, grandchild, 'hand')).toThrow(/cycle/);
    expect(() => O.attach(world, child, child, 'hand')).toThrow(/itself/);
    expect(() => O.attach(world, child, parent, 'foot')).toThrow(/has no bone "foot"/);
    expect(() => O.attach(world, child, addEntity(world), 0)).toThrow(/has no model/);
    expect(() => O.attach(world, 99, parent, 0)).toThrow(/does not exist/);
    expect(() => O.attach(world, child, parent, 0, { translation: X })).toThrow(/no option "translation"/);
    O.updateAnimation(world, 0);
    expectNear(position(grandchild), [4, 0, 0]);
  });
});
