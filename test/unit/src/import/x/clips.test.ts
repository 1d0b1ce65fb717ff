import { describe, expect, test } from 'vitest';
import { clip, keys, matrix, moved, read, triangle, validate } from './x-files.js';

const RATE = 'AnimTicksPerSecond { 10; }';
const FRAME = `Frame A { ${triangle()} }`;
const slide = (...ticks: number[]) => keys(2, ...ticks.map((tick, i) => [tick, i, 0, 0]));
const animate = (...lists: string[]) => read(RATE + FRAME + clip('Go', 'A', ...lists));
const clipsOf = ({ root }: ReturnType<typeof read>) =>
  root.listAnimations().map((a) => [a.getName(), a.getExtras().duration]);
const xAt = (model: ReturnType<typeof read>, time: number) => model.pose({ clip: 0, time })[0][0];

describe('keys', () => {
  const [cos, sin] = [Math.SQRT1_2, Math.SQRT1_2];
  // Doubled along X, which a quarter turn about Y takes to -Z in the file.
  const TURNED = [0, 0, -2, 0, 0, 1, 0, 0, 1, 0, 0, 0, 1, 2, 3, 1];

  test.each([
    ['separate', keys(0, [0, cos, 0, -sin, 0]) + keys(1, [0, 2, 1, 1]) + keys(2, [0, 1, 2, 3])],
    ['matrix', keys(4, [0, ...TURNED])],
    ['matrix, as type 3', keys(3, [0, ...TURNED])],
    ['matrix, before separate ones', keys(4, [0, ...TURNED]) + slide(0)],
    ['unnormalised', keys(0, [0, -3, 0, 3, 0]) + keys(1, [0, 2, 1, 1, 0]) + keys(2, [0, 1, 2, 3])],
  ])('%s', async (_name, lists) => {
    const model = animate(lists);
    expect(model.pose({ clip: 0 })).toEqual([
      [1, 2, -3],
      [1, 2, -1],
      [1, 3, -3],
    ]);
    expect(await validate(model.document)).toEqual([]);
  });

  test('that declare four values and give three', () => {
    expect(xAt(animate('AnimationKey { 2; 2; 0;4;0,0,0;;, 10;4;6,0,0;;; }'), 0.5)).toBe(3);
  });

  test('that mirror keep the mirror', () => {
    expect(xAt(animate(keys(4, [0, ...moved().with(0, -1)])), 0)).toBe(-1);
  });

  test("leave an unnamed child's offset in place", () => {
    const frames = `Frame A { Frame { ${matrix(moved(4))} ${triangle()} } }`;
    expect(xAt(read(frames + clip('', 'A', keys(4, [0, ...moved(1)]))), 0)).toBe(5);
  });

  test.each([
    ['out of order', slide(10, 0), [1, 0.5, 0]],
    ['twice on a tick', slide(0, 0, 6, 6), [0, 1.833, 3]],
    ['before 0', slide(-20, -10, 10), [1.5, 1.75, 2]],
    ['before 0, unsigned', slide(2 ** 32 - 10, 10), [0.5, 0.75, 1]],
    ['in two lists', keys(2, [0, 0, 0, 0]) + keys(2, [10, 4, 0, 0]), [0, 2, 4]],
    ['with a rotation of zeros', keys(0, [0, 0, 0, 0, 0]), [0, 0, 0]],
  ])('%s', async (_name, lists, wanted) => {
    const model = animate(lists);
    expect([0, 0.5, 1].map((time) => xAt(model, time))).toEqual(wanted);
    expect(await validate(model.document)).toEqual([]);
  });
});

describe('the tick rate', () => {
  const untimed = (ticks: number[], options = {}) => read(FRAME + clip('Go', 'A', slide(...ticks)), options);

  test.each([
    [[0, 160, 320, 480, 640, 800, 960, 1120, 1280, 1440], 0.3],
    [[0, 320], 1 / 15],
    [[0, 4801], 4801 / 4800],
    [[0, 1, 2, 3], 0.1],
    [[0, 15, 30, 60], 2],
    [[0, 150, 300], 10],
  ])('of keys at %j is guessed', (ticks, duration) => {
    const model = untimed(ticks);
    expect([clipsOf(model), model.codes]).toEqual([[['Go', duration]], ['guessed-tick-rate']]);
  });

  test('is the option, if the file has none', () => {
    const model = untimed([0, 1, 48], { ticksPerSecond: 24 });
    expect([model.root.listAnimations()[0].getExtras(), model.codes]).toEqual([{ duration: 2, frameRate: 24 }, []]);
    expect(clipsOf(read(RATE + FRAME + clip('Go', 'A', slide(0, 5)), { ticksPerSecond: 24 }))).toEqual([['Go', 0.5]]);
  });

  test('is the last one stated, or else the first', () => {
    const [a, b, c] = ['a', 'b', 'c'].map((name) => clip(name, 'A', slide(0, 20)));
    const model = read(`${FRAME} ${a} ${RATE} ${b} AnimTicksPerSecond { 40; } ${c}`);
    expect(clipsOf(model).flat()).toEqual(['a', 2, 'b', 2, 'c', 0.5]);
  });

  test('of 0 is none', () => {
    expect(read(`AnimTicksPerSecond { 0; }${FRAME}${clip('', 'A', slide(0, 1))}`).codes).toEqual(['guessed-tick-rate']);
  });
});

describe('sets', () => {
  test('of a file with nothing else get bare frames', async () => {
    const model = read(RATE + clip('Walk', 'Hips', slide(0, 10)) + clip('Run', 'Hips', slide(0, 5)));
    expect([model.names, clipsOf(model).flat(), model.codes]).toEqual([['Hips'], ['Walk', 1, 'Run', 0.5], []]);
    expect(await validate(model.document)).toEqual([]);
  });

  test('with no keys, or none for a known frame, are skipped', async () => {
    const model = read(`${RATE}${FRAME} AnimationSet {} ${clip('b', 'A', keys(2))} ${clip('c', 'Lost', slide(0))}`);
    expect([clipsOf(model), model.codes]).toEqual([[], ['empty-clip', 'empty-clip', 'unknown-bone', 'empty-clip']]);
    expect(await validate(model.document)).toEqual([]);
  });

  test.each([
    ['outside any set', `${FRAME} Animation { {A} ${slide(0, 10)} }`],
    ['by reference', `${FRAME} Animation Move { {A} ${slide(0, 10)} } AnimationSet { {Move} }`],
    ['around its frame', `AnimationSet { Animation { ${FRAME} ${slide(0, 10)} } }`],
    [
      'in parts',
      `${FRAME} AnimationSet { Animation { {A} ${slide(0, 10)} } Animation { {A} ${keys(1, [0, 2, 2, 2])} } }`,
    ],
  ])('take an animation %s', (_name, body) => {
    const model = read(RATE + body);
    expect([clipsOf(model).length, xAt(model, 0.5)]).toEqual([1, 0.5]);
  });

  test('move frames of one name in turn', () => {
    const animations = [3, 7].map((x) => `Animation { {A} ${keys(2, [0, x, 0, 0])} }`).join('');
    const model = read(`${FRAME}${FRAME} AnimationSet { ${animations} }`);
    expect(model.pose({ clip: 0 }).map(([x]) => x)).toEqual([3, 3, 4, 7, 7, 8]);
  });
});
