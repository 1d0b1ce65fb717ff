import fc from 'fast-check';
import { quat } from 'gl-matrix';
import { describe, expect, it } from 'vitest';
import { type Interpolation, VALUE_SIZE } from '../../../../src/asset/clip.js';
import { loadCompiled } from '../../../support/compiled-clip.js';
import { type ChannelDefinition, type ClipDefinition, createClip } from '../../../../src/asset/create-clip.js';
import { createModel } from '../../../../src/asset/create-model.js';
import { farthestApart, poseVertices, sampleCurves, turn } from '../asset/pose-asset.js';

const NONE = [0, 0, 0, 1];
const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 1, 0];
const arm = createModel({ bones: [{ name: 'Arm' }], parts: [{ positions: TRIANGLE }] });

function compile(channels: ChannelDefinition[], more: Partial<ClipDefinition> = {}, model = arm) {
  return loadCompiled(model, createClip({ name: 'Test', channels, ...more }));
}

function slide(times: number[], xs: number[], interpolation?: Interpolation): ChannelDefinition {
  return { bone: 'Arm', path: 'translation', interpolation, times, values: xs.map((x) => [x, 0, 0]) };
}

const xAt = (compiled: ReturnType<typeof compile>, time: number) => {
  return compiled.sample(time).get('translation 0')![0];
};

describe('a compiled clip', () => {
  it('drops keys that lie on a line, and remembers their times', () => {
    const frames = Array.from({ length: 1001 }, (_, frame) => frame / 100);
    const compiled = compile([slide(frames, frames)]);
    expect(compiled.segments().length).toBeLessThan(40);
    for (const times of compiled.segments()) expect(times).toHaveLength(2);
    expect(xAt(compiled, 7.77)).toBeCloseTo(7.77, 3);
    expect(compiled.loaded.keyTimes).toHaveLength(1001);
  });

  it('holds one value for channels that are constant or only wobble by rounding, whatever their sign', () => {
    const times = Array.from({ length: 50 }, (_, key) => key);
    const noise = times.map((key) => 2e-6 * Math.sin(key * key));
    const rotations = noise.map((wobble, key) => turn('y', 30).map((x) => (x + wobble) * (key % 2 ? -1 : 1)));
    const compiled = compile([
      slide(times, noise),
      { bone: 'Arm', path: 'rotation', times, values: rotations },
      { bone: 'Arm', path: 'scale', times, values: noise.map((wobble) => [1 + wobble, 1, 1 - wobble]) },
    ]);
    expect(compiled.keyBytes).toBe(0);
    expect(compiled.segments()).toEqual([]);
  });

  it('doubles the time of a step, where the later value holds', () => {
    const compiled = compile([slide([0, 1, 2], [0, 5, 5], 'step')]);
    expect(compiled.segments().flat()).toEqual([0, 1, 1, 2]);
    expect([xAt(compiled, 0.999), xAt(compiled, 1)]).toEqual([0, 5]);
  });

  it('follows a spline with its tangents', () => {
    const compiled = compile([slide([0, 2], [0, 0, 2, -2, 0, 0], 'cubic')]);
    expect(xAt(compiled, 1)).toBeCloseTo(1, 2);
    expect(xAt(compiled, 0.5)).toBeCloseTo(0.75, 2);
  });

  it('blends from the last key to the first across the gap', () => {
    const compiled = compile([slide([0, 1], [2, 6])], { duration: 3 });
    expect([1, 2, 3].map((time) => xAt(compiled, time))).toEqual([6, 4, 2]);
    expect([...compiled.loaded.keyTimes]).toEqual([0, 1]);
  });

  it("holds a short channel until the clip's last key, and before its own first", () => {
    const grow: ChannelDefinition = { bone: 'Arm', path: 'scale', times: [0, 4], values: [1, 1, 1, 2, 2, 2] };
    const compiled = compile([slide([1, 2], [2, 6]), grow], { duration: 6 });
    expect([0, 1, 3, 4, 5].map((time) => xAt(compiled, time))).toEqual([2, 2, 6, 6, 4]);
  });

  it('ends at a duration before the last key', () => {
    const compiled = compile([slide([0, 4], [0, 8])], { duration: 1 });
    expect(compiled.segments().flat()).toEqual([0, 1]);
    expect(xAt(compiled, 1)).toBe(2);
  });

  it('makes a pose of a clip of zero length', () => {
    const compiled = compile([slide([0], [3])]);
    expect(compiled.segments()).toEqual([]);
    expect(xAt(compiled, 0)).toBe(3);
    expect(compile([]).segments()).toEqual([]);
  });

  it('stays small and exact for a take that lasts for days', () => {
    const days = 100 * 3600;
    const spin: ChannelDefinition = { bone: 'Arm', path: 'rotation', times: [0, days], values: [NONE, turn('z', 170)] };
    const compiled = compile([slide([0, days - 0.002, days - 0.001, days], [0, 0, 1, 0]), spin]);
    expect(compiled.segments().flat().length).toBeLessThan(20);
    expect(xAt(compiled, days - 0.0015)).toBeCloseTo(0.5, 4);
  });

  it('takes fewer keys at a wider tolerance', () => {
    const counts = [0.00005, 0.0005, 0.005].map((tolerance) => {
      const model = createModel({ tolerance, bones: [{ name: 'Arm' }], parts: [{ positions: TRIANGLE }] });
      return compile([slide([0, 2], [0, 0, 2, -2, 0, 0], 'cubic')], {}, model)
        .segments()
        .flat().length;
    });
    expect(counts[0]).toBeGreaterThan(2 * counts[1]);
    expect(counts[1]).toBeGreaterThan(2 * counts[2]);
  });
});

describe('on random rigs and curves', () => {
  const between = (low: number, high: number) => fc.integer({ min: low * 1000, max: high * 1000 }).map((n) => n / 1000);
  const vector = (low: number, high: number) => fc.array(between(low, high), { minLength: 3, maxLength: 3 });
  const rotation = fc.tuple(vector(-180, 180), fc.constantFrom(1, -1)).map(([[x, y, z], sign]) => {
    return Array.from(quat.fromEuler([0, 0, 0, 1], x, y, z), (component) => component * sign);
  });
  const weight = between(-1, 2).map((value) => [value]);
  const VALUES = { translation: vector(-1, 1), rotation, scale: vector(0.5, 1.5), weight };

  function curve(path: keyof typeof VALUES) {
    const tangent = fc.array(between(-1, 1), { minLength: VALUE_SIZE[path], maxLength: VALUE_SIZE[path] });
    const key = fc.record({ time: between(0, 2), value: VALUES[path], arriving: tangent, leaving: tangent });
    const keys = fc.array(key, { minLength: 1, maxLength: 5 });
    const whole = fc.tuple(fc.constantFrom<Interpolation>('linear', 'step', 'cubic'), keys);
    return fc.option(
      whole.map(([interpolation, list]) => ({
        path,
        interpolation,
        times: list.map(({ time }) => time).sort((a, b) => a - b),
        values: list.flatMap((each) =>
          interpolation === 'cubic' ? [each.arriving, each.value, each.leaving] : [each.value],
        ),
      })),
      { freq: 3 },
    );
  }

  const bone = fc.record({
    up: fc.nat(1),
    rest: fc.record({ translation: VALUES.translation, rotation, scale: VALUES.scale }),
    corners: fc.array(vector(-1, 1), { minLength: 3, maxLength: 3 }),
    curves: fc.tuple(curve('translation'), curve('rotation'), curve('scale')),
    morph: curve('weight'),
  });
  const rigs = fc.record({
    bones: fc.array(bone, { minLength: 1, maxLength: 5 }),
    tolerance: fc.constantFrom(undefined, 0.005),
    relative: fc.boolean(),
  });

  it('keeps every vertex within the tolerance of the source, between keys too', () => {
    const property = fc.property(rigs, ({ bones, tolerance, relative }) => {
      const channels = bones.flatMap(({ curves, morph }, index) => [
        ...curves.flatMap((each) => (each ? [{ ...each, bone: `b${index}` }] : [])),
        ...(morph ? [{ ...morph, morph: `m${index}` }] : []),
      ]) as ChannelDefinition[];
      const model = createModel({
        tolerance,
        bones: bones.map(({ up, rest }, index) => ({
          name: `b${index}`,
          parent: Math.max(-1, index - 1 - up),
          ...rest,
        })),
        parts: bones.map(({ corners }, index) => ({
          positions: corners.map((corner, vertex) => corner.map((x, axis) => x + TRIANGLE[vertex * 3 + axis])),
          joints: [[index], [index, 0], [index, bones.length - 1]],
          weights: [[1], [0.5, 0.5], [0.8, 0.2]],
          morphs: [{ name: `m${index}`, positions: corners }],
        })),
        clips: [{ name: 'Random', relative, channels }],
      });
      const [clip] = model.clips;
      const compiled = loadCompiled(model, clip);
      const times = [0, ...compiled.segments().flat()];
      const stride = Math.ceil(times.length / 40);
      for (let key = 0; key < times.length; key += stride) {
        for (const share of [0, 0.21, 0.5, 0.79]) {
          const time = times[key] + share * ((times[key + 1] ?? times[key]) - times[key]);
          const exact = poseVertices(model, sampleCurves(model, clip, time));
          const error = farthestApart(poseVertices(model, compiled.sample(time)), exact);
          expect(error / model.size).toBeLessThanOrEqual(tolerance ?? 0.0005);
        }
      }
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});
