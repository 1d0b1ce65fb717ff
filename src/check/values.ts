// Checks of what a game passes in. They allocate nothing unless they throw.
import { describeUnknown, OssatureError, quote } from './errors.js';

export function invalid(name: string, expected: string, given: unknown): OssatureError {
  const shown =
    Array.isArray(given) || ArrayBuffer.isView(given) ? `[${quote(String(given)).slice(1, -1)}]` : quote(given);
  return new OssatureError(`${name} must be ${expected}, but is ${shown}.`);
}

/** Finite in 32 bits too, as poses are. So no sum or product of two such numbers overflows a double. */
export function isNumber(value: unknown): boolean {
  return typeof value === 'number' && Number.isFinite(Math.fround(value));
}

// Each of the following lets `undefined` through, as an option that was left out.

export function checkFinite(name: string, value: number | undefined): void {
  if (value !== undefined && !isNumber(value)) throw invalid(name, 'a finite number', value);
}

export function checkNotNegative(name: string, value: number | undefined): void {
  if (value === undefined || (isNumber(value) && value >= 0)) return;
  throw invalid(name, 'a finite number, 0 or more', value);
}

export function checkFraction(name: string, value: number | undefined): void {
  if (value === undefined || (Number.isFinite(value) && value >= 0 && value <= 1)) return;
  throw invalid(name, 'a number from 0 to 1', value);
}

export function checkBoolean(name: string, value: boolean | undefined): void {
  if (value !== undefined && typeof value !== 'boolean') throw invalid(name, 'true or false', value);
}

export function checkChoice<T extends string>(name: string, value: T | undefined, choices: readonly T[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw invalid(name, `one of ${choices.map(quote).join(', ')}`, value);
}

export function checkVector(name: string, value: ArrayLike<number> | undefined, length: number): void {
  if (value === undefined) return;
  let isValid = value?.length === length;
  for (let i = 0; isValid && i < length; i++) isValid = Number.isFinite(value[i]);
  if (!isValid) throw invalid(name, `${length} finite numbers`, value);
}

/** Any length but 0 will do, since rotations are normalised. */
export function checkRotation(name: string, value: ArrayLike<number> | undefined): void {
  checkVector(name, value, 4);
  if (!value || Math.fround(value[0] ** 2 + value[1] ** 2 + value[2] ** 2 + value[3] ** 2) > 0) return;
  throw invalid(name, 'a quaternion other than 0', value);
}

/** Any length but 0 will do. */
export function checkDirection(name: string, value: ArrayLike<number> | undefined): void {
  checkVector(name, value, 3);
  if (value && !(value[0] || value[1] || value[2])) throw invalid(name, 'a vector other than 0', value);
}

/** Refuses an option that the command does not have, which is most often a typing mistake. */
export function checkOptions(command: string, options: object | undefined, known: readonly string[]): void {
  if (options === undefined) return;
  if (typeof options !== 'object' || options === null) throw invalid(`The options of ${command}`, 'an object', options);
  for (const key in options) {
    if (!known.includes(key)) throw new OssatureError(describeUnknown(command, 'option', key, known));
  }
}
