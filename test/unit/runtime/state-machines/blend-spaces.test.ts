import fc from 'fast-check';
import {
  addStateMachine,
  defineStateMachine,
  enableRootMotion,
  getComponents,
  getTracks,
  play,
  playBlendSpace,
  setParameter,
} from 'ossature';
import { describe, expect, it } from 'vitest';
import { stage } from './actor.js';

const line = { Run: 4, Idle: 0, Walk: 1 };
const mover = { parameters: { speed: 0 }, states: { Move: { blend: line, by: 'speed' } } };

describe('playBlendSpace', () => {
  it.each([
    [-3, { Idle: 1, Walk: 0, Run: 0 }],
    [0.25, { Idle: 0.75, Walk: 0.25, Run: 0 }],
    [1, { Idle: 0, Walk: 1, Run: 0 }],
    [2.5, { Idle: 0, Walk: 0.5, Run: 0.5 }],
    [9, { Idle: 0, Walk: 0, Run: 1 }],
  ])('weighs a line at %d, as a state does', (at, expected) => {
    const [alone, driven] = [stage(), stage(mover)];
    playBlendSpace(alone.world, alone.eid, line, at);
    setParameter(driven.world, driven.eid, 'speed', at);
    driven.step(0);
    expect([alone.weights(), driven.weights()]).toEqual([expected, expected]);
  });

  it('weighs a plane exactly at its samples, and continuously and to a sum of 1 everywhere', () => {
    const { world, eid } = stage();
    const place = fc.tuple(fc.integer({ min: -3, max: 3 }), fc.integer({ min: -3, max: 3 }));
    const coordinate = fc.oneof(fc.double({ min: -6, max: 6, noNaN: true }), fc.constantFrom(1e30, -1e30));
    const layout = fc.uniqueArray(place, { minLength: 1, maxLength: 6, selector: String });
    fc.assert(
      fc.property(layout, coordinate, coordinate, (places, x, y) => {
        const samples = places.map((at, clip) => ({ clip, at }));
        const weigh = (at: number[]) => {
          playBlendSpace(world, eid, samples, at);
          return getTracks(world, eid).map(({ weight }) => weight);
        };
        places.forEach((at, own) => expect(weigh(at)).toEqual(places.map((_, each) => +(each === own))));
        const weights = weigh([x, y]);
        expect(Math.min(...weights)).toBeGreaterThanOrEqual(0);
        expect(weights.reduce((sum, weight) => sum + weight)).toBeCloseTo(1, 12);
        expect(weigh([x + 1e-5, y - 1e-5])).toEqual(weights.map((weight) => expect.closeTo(weight, 3)));
      }),
      { seed: 4 },
    );
  });

  it('gives the nearest clips the weight outside a plane', () => {
    const { world, eid, weights } = stage();
    const cross = { Idle: [0, 0], Walk: [0, 1], Run: [1, 0], Jump: [0, -1], Wave: [-1, 0] } as const;
    playBlendSpace(world, eid, cross, [5, 5]);
    expect(weights()).toEqual({ Idle: 0, Walk: 0.5, Run: 0.5, Jump: 0, Wave: 0 });
  });

  it('shares one phase unless told not to', () => {
    const [together, apart] = [stage(), stage()];
    playBlendSpace(together.world, together.eid, line, 2.5);
    playBlendSpace(apart.world, apart.eid, line, 2.5, { sync: false });
    expect(together.step(0.45)).toEqual(['Run start', 'Run half']);
    apart.step(0.45);
    expect(together.phases()).toEqual({ Idle: 0.6, Walk: 0.6, Run: 0.6 });
    expect(apart.times()).toEqual({ Idle: 0.45, Walk: 0.45, Run: 0.45 });
  });

  it.each<[unknown, unknown, string]>([
    [{}, 0, 'must have clips'],
    [null, 0, 'must have clips'],
    [line, NaN, 'The place to play at must be'],
    [line, [0, 0], 'The place of clip "Run" must be 2 finite numbers'],
    [{ Walk: 1, Run: 1 }, 0, '"Walk" and "Run" are at the same place'],
    [{ Walk: 0, Swim: 1 }, 0, 'no clip "Swim"'],
    [[{ clip: 'Walk', position: 0 }], 0, 'no option "position"'],
  ])('refuses %j at %j', (space, at, message) => {
    const { world, eid, weights } = stage();
    expect(() => playBlendSpace(world, eid, space as never, at as never)).toThrow(message);
    expect(weights()).toEqual({});
  });
});

describe('a blend space as a state', () => {
  it('travels at the speed asked for when its idle is left out of the phase', () => {
    const Move = { ...mover.states.Move, sync: ['Walk', 'Run'] };
    const { world, eid, step } = stage({ ...mover, states: { Move } });
    enableRootMotion(world, eid);
    setParameter(world, eid, 'speed', 0.4);
    step(3);
    expect(getComponents(world).Transform.z[eid]).toBeCloseTo(1.2, 5);
  });

  it('follows its parameter while it fades in, and leaves the fade its length', () => {
    const { world, eid, step, weights } = stage();
    play(world, eid, 'Wave');
    addStateMachine(world, eid, defineStateMachine(mover), { fade: 1 });
    step(0.5);
    setParameter(world, eid, 'speed', 2.5);
    step(0.25);
    expect(weights()).toEqual({ Wave: 0.25, Idle: 0, Walk: 0.375, Run: 0.375 });
  });

  it('leaves alone what play has put in its place', () => {
    const { world, eid, step, weights } = stage(mover);
    play(world, eid, 'Run');
    setParameter(world, eid, 'speed', 0.5);
    step(0.1);
    expect(weights()).toEqual({ Run: 1 });
  });

  it('adds up the weights of samples that are given one clip', () => {
    const { world, eid, step, weights } = stage();
    addStateMachine(world, eid, defineStateMachine(mover), { clips: { Idle: 'Run' } });
    setParameter(world, eid, 'speed', 0.25);
    step(0);
    expect(weights()).toEqual({ Run: 0.75, Walk: 0.25 });
  });

  it('reaches an exit time by the shared phase', () => {
    const { world, eid, step, times } = stage({
      ...mover,
      states: { ...mover.states, Wave: { clip: 'Wave' } },
      transitions: [{ from: 'Move', to: 'Wave', exitTime: 2 }],
    });
    setParameter(world, eid, 'speed', 1);
    step(0.5);
    setParameter(world, eid, 'speed', 2.5);
    step(1.5 * 0.75 + 0.1);
    expect(times()).toEqual({ Wave: 0.1 });
  });
});
