import { addEntity, createWorld, query, removeEntity } from 'bitecs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as O from 'ossature';
import { arm, expectNear, transformOf, turn, X, Y } from '../../support/arm.js';

function setUp(placement = {}) {
  const world = createWorld();
  const eid = O.spawnModel(world, arm, placement);
  return {
    world,
    eid,
    move: (target, options) => O.moveTo(world, eid, target, options),
    /** Returns the transform afterwards. */
    run(seconds, steps = 1) {
      for (let i = 0; i < steps; i++) O.updateAnimation(world, seconds / steps);
      return transformOf(world, eid);
    },
  };
}

describe('moveTo', () => {
  it.each(Object.entries({ smooth: 0.15625, linear: 0.25, in: 0.0625, out: 0.4375 }))(
    'with easing %s is %f of the way at a quarter of the time',
    (easing, share) => {
      const { move, run } = setUp();
      move({ position: [8, 0, 0], rotation: turn(Y, 160), scale: 3 }, { duration: 2, easing });
      const { position, rotation, scale } = run(0.5);
      expectNear(position, [8 * share, 0, 0]);
      expectNear(rotation, turn(Y, 160 * share));
      expectNear(scale, Array(3).fill(1 + 2 * share));
    },
  );

  it('ends exactly on the target, and leaves no component even if it is asked again', () => {
    const { world, eid, move, run } = setUp();
    const target = { position: [0.1, 0.2, 0.7], rotation: turn([1, 2, 3], 250), scale: [0.3, -2, 1] };
    move(target, { duration: 1 });
    expect(O.isMoving(world, eid)).toBe(true);
    expect(run(1, 60)).toEqual(setUp(target).run(0));
    move(target);
    expect(query(world, [O.getComponents(world).SmoothMove])).toHaveLength(0);
  });

  it('turns the short way round', () => {
    const { move, run } = setUp();
    move({ rotation: turn(Y, 270) }, { duration: 1 });
    const { rotation } = run(0.5);
    expectNear(
      rotation.map((value) => value * Math.sign(rotation[3])),
      turn(Y, -45),
    );
  });

  it('gives the same in one long step as in many short ones, also when targets change on the way', () => {
    const number = fc.integer({ min: -100, max: 100 }).map((value) => value / 10);
    const vector = fc.tuple(number, number, number);
    const rotation = fc.integer({ min: -400, max: 400 }).map((degrees) => turn([1, 2, degrees], degrees + 0.37));
    const time = fc.integer({ min: 0, max: 20 }).map((value) => value / 10);
    const target = fc.record({ position: vector, rotation, scale: vector }, { requiredKeys: [] });
    const options = fc.record({ duration: time, easing: fc.constantFrom('smooth', 'linear', 'in', 'out') });
    fc.assert(
      fc.property(fc.array(fc.tuple(target, options, time), { maxLength: 5 }), (program) => {
        const [long, short] = [setUp(), setUp()];
        for (const [placement, how, seconds] of program) {
          long.move(placement, how);
          short.move(placement, how);
          expectNear(Object.values(short.run(seconds, 17)).flat(), Object.values(long.run(seconds)).flat());
        }
      }),
    );
  });

  it('is not restarted by the same target, but is hurried by a duration of 0', () => {
    const { move, run } = setUp();
    for (let frame = 0; frame < 5; frame++) {
      move({ position: X }, { duration: 1 });
      run(0.1);
    }
    expectNear(run(0).position, [0.5, 0, 0]);
    move({ position: X }, { duration: 0 });
    expect(run(0).position).toEqual(X);
  });

  it('keeps its speed when the target changes, and so follows one that moves', () => {
    const { move, run } = setUp();
    move({ position: X }, { duration: 1 });
    run(0.5);
    move({ position: Y }, { duration: 1 });
    expectNear(run(0.001).position, [0.5015, 0, 0], 1e-5);
    for (let frame = 1; frame <= 180; frame++) {
      move({ position: [frame / 60, 0, 0] }, { duration: 0.3 });
      run(1 / 60);
    }
    // At a steady speed it trails by two thirds of the duration.
    expectNear(run(0).position, [2.8, 0, 0], 0.02);
  });

  it('leaves alone what it was not given, such as the travel of root motion', () => {
    const { world, eid, move, run } = setUp();
    O.enableRootMotion(world, eid, { bone: 'base', axes: 'y' });
    O.play(world, eid, 'Slide');
    move({ rotation: turn(Y, 90) }, { duration: 1 });
    run(0.25);
    move({ scale: [2, 1, 1] }, { duration: 0.25 });
    expectNear(Object.values(run(0.25)).flat(), [0, 5, 0, ...turn(Y, 45), 2, 1, 1]);
  });

  it('moves the offset of an attached entity, until it is detached', () => {
    const { world, eid, move, run } = setUp();
    O.attach(world, eid, O.spawnModel(world, arm, { scale: 2 }), 'hand');
    move({ position: Y }, { duration: 1 });
    expectNear(run(0.5).position, [4, 1, 0]);
    O.detach(world, eid);
    expectNear(run(0.5).position, [4, 1, 0]);
  });

  it('works without a model, and ends with stopMoving or the entity', () => {
    const { world, eid, move, run } = setUp();
    const bare = addEntity(world);
    O.moveTo(world, bare, { position: X }, { duration: 1 });
    move({ position: X }, { duration: 1 });
    run(0.5);
    O.stopMoving(world, bare);
    removeEntity(world, eid);
    expect(O.spawnModel(world, arm)).toBe(eid);
    expect(run(1).position).toEqual([0, 0, 0]);
    expectNear(transformOf(world, bare).position, [0.5, 0, 0]);
  });

  it.each([
    ['setTransform', O.setTransform],
    ['addModel', (world, eid, placement) => O.addModel(world, eid, arm, placement)],
  ])('gives way to %s in what that writes', (_name, write) => {
    const { world, eid, move, run } = setUp();
    move({ position: X, scale: 2 }, { duration: 1 });
    run(0.5);
    write(world, eid, { position: Y });
    expect(run(0.5)).toMatchObject({ position: Y, scale: [2, 2, 2] });
  });

  it('refuses bad input', () => {
    const { world, eid, move } = setUp();
    expect(() => move({ position: [1, 2] })).toThrow(/position must be 3 finite numbers/);
    expect(() => move([1, 2, 3])).toThrow(/position, rotation, scale/);
    expect(() => move({ position: X }, { duration: -1 })).toThrow(/duration must be/);
    expect(() => move({ position: X }, { easing: 'bounce' })).toThrow(/easing must be one of/);
    expect(O.isMoving(world, eid)).toBe(false);
  });
});
