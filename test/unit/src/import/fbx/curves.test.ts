import { describe, expect, test } from 'vitest';
import { FbxScene, type Key, LINEAR } from '../../../../support/fbx-scene.js';
import { block, type FbxRecord, leaf, type Syntax } from '../../../../support/fbx-writer.js';
import { expectNear, open, validatorErrors } from './fbx-files.js';

const [HOLD, HOLD_NEXT, AUTO, TCB, USER] = [0x2, 0x102, 0x108, 0x208, 0x408];
const [CLAMP, TIME_INDEPENDENT, CLAMP_PROGRESSIVE, WEIGHTED] = [0x1000, 0x2000, 0x4000, 0x3000000];
const HOUR = 3600;

const extrapolation = (side: string, letter: string, count = -1) =>
  block(`${side}-Extrapolation`, [], leaf('Type', { letter }), leaf('Repetition', count));

function lift(
  keys: Key[],
  { start = 0, stop = 4, fields = [] as FbxRecord[], syntax = { version: 7400 } as Syntax } = {},
) {
  const scene = new FbxScene(syntax);
  scene.animate(scene.take('Lift', start, stop).layer, scene.shape('box'), 'Lcl Translation', { Y: keys }, ...fields);
  const model = open(scene);
  const keyCount = model.root.listAnimations()[0].listSamplers()[0].getInput()!.getCount();
  return { ...model, keyCount, heights: (...times: number[]) => times.map((time) => model.pose(time)[1]) };
}

/** Halfway along a plain cubic segment. */
const halfway = (from: number, to: number, slopeOut: number, slopeIn: number, span = 1) =>
  (from + to) / 2 + (span * (slopeOut - slopeIn)) / 8;

describe('interpolation', () => {
  test("steps jump at their keys, and have the key's own value at its time", async () => {
    const { heights, document } = lift([
      [0, 1, HOLD],
      [0.1, 2, HOLD_NEXT],
      [2, 3, LINEAR],
      [3, 4, HOLD],
      [4, 5],
    ]);
    expectNear(heights(0.0999, 0.1, 0.1001, 2, 2.5, 3.999, 4), [1, 2, 3, 3, 3.5, 4, 5]);
    expect(await validatorErrors(document)).toEqual([]);
  });

  test("a step is on time though another curve's key comes just before it", () => {
    const scene = new FbxScene();
    const steady = (time: number): Key[] => [
      [0, 0],
      [time, 1],
      [4, 0],
    ];
    const step: Key[] = [
      [0, 0, HOLD],
      [3, 7],
    ];
    scene.animate(scene.take('Hop', 0, 4).layer, scene.shape('box'), 'Lcl Translation', {
      X: steady(3 - 1e-9),
      Y: step,
    });
    const { pose } = open(scene);
    expectNear([pose(2.999)[1], pose(3)[1]], [0, 7]);
  });

  test('a turn is followed closely enough for a child that the take sends far out', () => {
    const scene = new FbxScene();
    const { layer } = scene.take('Swing', 0, 1);
    const arm = scene.node('arm');
    scene.animate(layer, scene.shape('box', {}, arm), 'Lcl Translation', { X: 9 });
    scene.animate(layer, arm, 'Lcl Rotation', {
      Z: [
        [0, 0, USER],
        [1, 90, USER],
      ],
    });
    const { pose } = open(scene);
    for (let time = 0; time < 1; time += 0.007) {
      const angle = (Math.PI / 2) * time ** 2 * (3 - 2 * time);
      const [x, y] = pose(time);
      expect(Math.hypot(x - 10 * Math.cos(angle), y - 10 * Math.sin(angle))).toBeLessThan(1e-3);
    }
  });

  test('linear keys gain no others', () =>
    expect(
      lift([
        [0, 0],
        [1, 5],
        [4, 2],
      ]).keyCount,
    ).toBe(3));

  test('an S-bend, whose middle is on its chord, is followed throughout', () => {
    const times = Array.from({ length: 41 }, (_, i) => i / 10);
    const expected = times.map((time) => 3 * (time / 4) ** 2 - 2 * (time / 4) ** 3);
    expectNear(
      lift([
        [0, 0, USER],
        [4, 1],
      ]).heights(...times),
      expected,
      2.7,
    );
  });

  test.each([7100, 7400])('weighted tangents in version %i', (version) => {
    const [packed] = new Float32Array(Uint16Array.of(8000, 1000).buffer);
    const { heights } = lift(
      [
        [0, 0, USER | WEIGHTED, [2, -1, packed]],
        [1, 1],
      ],
      { syntax: { version } },
    );
    // The Bézier curve (0, 0), (0.8, 1.6), (0.9, 1.1), (1, 1) at its parameter 0.5.
    expectNear(heights(0.7625), [1.1375], 2);
  });

  // The middle key is at (1, 1), between (0, 0) and (3, 7): its chords have the slopes 1 and 3.
  test.each([
    ['time-independent', AUTO | TIME_INDEPENDENT, [], 7 / 3],
    ['automatic', AUTO, [], 2],
    ['biased', AUTO, [50], 2.5],
    ['user', USER, [-4], -4],
    ['TCB', TCB, [0, 0, 0], 2],
    ['tense TCB', TCB, [0.5, 0, 0], 1],
    ['broken, biased TCB', TCB, [0, 0.5, 0.5], 1.5],
  ])('%s tangents', (_, flags, data, slope) => {
    const { heights } = lift([
      [0, 0, USER],
      [1, 1, flags, data],
      [3, 7],
    ]);
    expectNear(heights(2), [halfway(1, 7, slope, 0, 2)], 2);
  });

  test.each([
    ['beside an equal value', CLAMP, 0, 0],
    ['at a peak', CLAMP_PROGRESSIVE, 20, 0],
    ['short of overshooting', CLAMP_PROGRESSIVE, -0.1, 0.3],
  ])('clamped tangents flatten %s', (_, clamp, first, slope) => {
    const { heights } = lift([
      [0, first],
      [1, 0, AUTO | TIME_INDEPENDENT | clamp],
      [2, 8],
    ]);
    expectNear(heights(1.5), [halfway(0, 8, slope, 0)], 2);
  });

  test.each([
    [['0,0,U,s,4,-2,n', '1,1,L'], 4005, 0.5, halfway(0, 1, 4, -2)],
    [['0,0,U,s,4,-2', '1,1,L'], 4003, 0.5, halfway(0, 1, 4, -2)],
    [['0,0,U,b,2,-1,a,0.8,0.1', '1,1,L'], 4005, 0.7625, 1.1375],
    [['0,0,U,a,n', '1,1,U,p,0,0,n,n', '2,4,U,t,0,0,0'], 4005, 1.5, halfway(1, 4, 2, 0)],
    [['0,1,C,s', '1,2,C,n', '2,3,L'], 4005, 0.5, 1],
    [['0,1,C,s', '1,2,C,n', '2,3,L'], 4005, 1.5, 3],
    [['0,1,C', '1,2,C'], 4003, 0.5, 1],
  ])('FBX 6 keys %j of version %i', (keys, version, time, height) => {
    const scene = new FbxScene({ version: 6100 });
    scene.legacyTake('Lift', 2, scene.shape('box'), ['Transform', 'T', 'Y'], keys, version);
    expect(open(scene).pose(time)[1]).toBeCloseTo(height, 2);
  });
});

describe('extrapolation', () => {
  test.each([
    ['C', -1, [1, 1, 3, 3]],
    ['K', -1, [-1.5, 0.5, 3.5, 5.5]],
    ['R', -1, [2.5, 2.5, 1.5, 1.5]],
    ['R', 1, [1, 2.5, 1.5, 3]],
    ['R', 0, [1, 1, 3, 3]],
    ['M', -1, [2.5, 1.5, 2.5, 1.5]],
    ['M', 1, [3, 1.5, 2.5, 1]],
    ['A', -1, [-1.5, 0.5, 3.5, 5.5]],
    ['A', 1, [-1, 0.5, 3.5, 5]],
  ])('%s, %i times', (type, count, expected) => {
    const fields = [extrapolation('Pre', type, count), extrapolation('Post', type, count)];
    expectNear(
      lift(
        [
          [2, 1],
          [3, 3],
        ],
        { stop: 5, fields },
      ).heights(0.75, 1.75, 3.25, 4.25),
      expected,
    );
  });
});

describe('long takes', () => {
  test('a hundred hours cost as many keys as a second', async () => {
    const curve = (stop: number) =>
      lift(
        [
          [0, 0, USER],
          [stop / 2, 1, HOLD],
          [stop, 2],
        ],
        { stop },
      );
    const { keyCount, heights, document } = curve(100 * HOUR);
    expect(keyCount).toBe(curve(1).keyCount);
    expectNear(heights(25 * HOUR, 99.99 * HOUR, 100 * HOUR), [0.5, 1, 2]);
    expect(await validatorErrors(document)).toEqual([]);
  });

  test('keys too close for 32-bit times are merged', async () => {
    const late = 100 * HOUR;
    const { document, heights } = lift(
      [
        [0, 0],
        [late, 1, HOLD],
        [late + 0.001, 2],
        [late + 0.002, 3],
      ],
      { stop: late + 1 },
    );
    expectNear(heights(late / 2, late + 1), [0.5, 3]);
    expect(await validatorErrors(document)).toEqual([]);
  });

  test('a short cycle repeated for days stops at a bound, with a warning', () => {
    const { warnings, keyCount } = lift(
      [
        [0, 0],
        [0.1, 1],
      ],
      { stop: 100 * HOUR, fields: [extrapolation('Post', 'M')] },
    );
    expect(warnings).toEqual(['coarse-clip']);
    expect(keyCount).toBeLessThan(200_000);
  });
});
