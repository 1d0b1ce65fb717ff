import { describe, expect, it } from 'vitest';
import { Field } from '../../../../src/check/field.js';
import { BOOLEAN, FINITE, float32, LIMIT, NOT_NEGATIVE, oneOf } from '../../../../src/check/rules.js';
import { fields } from '../../../../src/check/schema.js';
import { show } from '../../../../src/check/show.js';
import { checkBoolean, checkChoice, checkNotNegative, checkOptions } from '../../../../src/check/values.js';

const fieldOf = (x: unknown) => new Field({ x }, 'Thing').get('x');

describe('an argument, a nested option and a field of a definition', () => {
  it.each([
    [-1, 'x must be a finite number, 0 or more, but is -1.', checkNotNegative, NOT_NEGATIVE, 'notNegative'],
    ['yes', 'x must be true or false, but is "yes".', checkBoolean, BOOLEAN, 'flag'],
    [[1], 'x must be one of "a", "b", but is [1].', checkChoice, oneOf(['a', 'b']), 'choice'],
  ] as const)('refuse %j in the same words', (x, message, checkArgument, rule, method) => {
    expect(() => checkArgument('x', x as never, ['a', 'b'])).toThrow(message);
    expect(() => fields({ x: rule })({ x }, '')).toThrow(message);
    expect(() => fieldOf(x)[method](['a', 'b'] as never)).toThrow(`Thing: ${message}`);
  });

  it('refuse an unknown key in the same words', () => {
    const message = 'has no option "sped". Did you mean "speed"? It has: speed.';
    expect(() => checkOptions('play', { sped: 1 }, ['speed'])).toThrow(`play ${message}`);
    expect(() => fields({ speed: FINITE })({ sped: 1 }, 'play')).toThrow(`play ${message}`);
    expect(() => fieldOf({ sped: 1 }).object(['speed'])).toThrow(`Thing: x ${message}`);
  });
});

it('tells numbers of 32 bits from finite ones, and those from limits', () => {
  const values = [0, 1e38, 1e300, Infinity, NaN, -1, '1', null];
  expect(values.filter(float32(NOT_NEGATIVE).test)).toEqual([0, 1e38]);
  expect(values.filter(NOT_NEGATIVE.test)).toEqual([0, 1e38, 1e300]);
  expect(values.filter(LIMIT.test)).toEqual([0, 1e38, 1e300, Infinity]);
});

describe('show', () => {
  const cyclic: Record<string, unknown> = {};
  cyclic.self = cyclic;
  it.each<[unknown, string]>([
    [new Float32Array([1, NaN]), '[1,NaN]'],
    [new Uint8Array(1000), 'a list of 1000'],
    [{ at: ['1', 2] }, '{"at":["1",2]}'],
    [cyclic, '{"self":{"self":an object}}'],
    [Object.create(null), '{}'],
    [new Map(), 'an instance of Map'],
    [() => 1, 'a function'],
    ['a\x1b', '"a\\u001b"'],
    ['a'.repeat(1000), `"${'a'.repeat(200)}"...`],
  ])('keeps value %# short and printable', (value, text) => expect(show(value)).toBe(text));
});
