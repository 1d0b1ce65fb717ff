// The rules that values are held to. `values.ts` applies them to arguments, `schema.ts` to nested options, and
// `field.ts` to definitions that are read as they are checked.
import { quote } from './errors.js';

export interface Rule<T = unknown> {
  /** Completes the sentence "X must be ...". */
  readonly expected: string;
  readonly test: (value: unknown) => value is T;
}

export function rule<T = unknown>(expected: string, test: (value: unknown) => boolean): Rule<T> {
  return { expected, test: test as Rule<T>['test'] };
}

export const MAX_FLOAT32 = 3.4028234663852886e38;

/** Finite in 32 bits too, as poses are. So no sum or product of two such numbers overflows a double. */
export function isNumber(value: unknown): value is number {
  return typeof value === 'number' && Number.isFinite(Math.fround(value));
}

/** An array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** Anything with fields, lists included. */
export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

export const TEXT = rule<string>('a string', (value) => typeof value === 'string');
export const BOOLEAN = rule<boolean>('true or false', (value) => typeof value === 'boolean');
export const FUNCTION = rule('a function', (value) => typeof value === 'function');
export const ARRAY = rule<unknown[]>('an array', Array.isArray);
export const OBJECT = rule<Record<string, unknown>>('an object', (value) => isObject(value) && !Array.isArray(value));
export const CLIP = rule("a clip's name or index", (value) => TEXT.test(value) || Number.isInteger(value));

export const FINITE = rule<number>('a finite number', Number.isFinite);
export const NOT_NEGATIVE = rule<number>(
  'a finite number, 0 or more',
  (value) => typeof value === 'number' && value >= 0 && value < Infinity,
);
export const POSITIVE = rule<number>(
  'a finite number above 0',
  (value) => typeof value === 'number' && value > 0 && value < Infinity,
);
export const FRACTION = rule<number>(
  'a number from 0 to 1',
  (value) => typeof value === 'number' && value >= 0 && value <= 1,
);

// For limits, where Infinity means that there is none.
export const LIMIT = rule<number>('a number, 0 or more', (value) => typeof value === 'number' && value >= 0);
export const POSITIVE_LIMIT = rule<number>('a number above 0', (value) => typeof value === 'number' && value > 0);

/** The same rule for a number that is stored in 32 bits. */
export function float32({ expected, test }: Rule<number>): Rule<number> {
  return rule(expected, (value) => isNumber(value) && test(value));
}

export function oneOf<T>(choices: readonly T[]): Rule<T> {
  return rule(`one of ${choices.map(quote).join(', ')}`, (value) => choices.includes(value as T));
}

/** A list of `length` numbers, each finite in 32 bits. */
export function vectorOf(length: number): Rule<number[]> {
  return rule(`${length} finite numbers`, (value) => {
    return isList(value) && value.length === length && Array.from(value).every(isNumber);
  });
}
