import { describeUnknown, OssatureError, printable, quote } from './errors.js';

/** Throws unless `value` is right. Options often come from JSON, where no compiler has seen them. */
export type Check = (value: unknown, name: string) => void;

function show(value: unknown): string {
  try {
    return typeof value === 'object' ? printable(JSON.stringify(value)).slice(0, 120) : quote(value);
  } catch {
    return quote(value);
  }
}

export function is(expected: string, test: (value: unknown) => boolean): Check {
  return (value, name) => {
    if (!test(value)) throw new OssatureError(`The option ${quote(name)} is ${show(value)}. Expected ${expected}.`);
  };
}

export const TEXT = is('a string', (value) => typeof value === 'string');
export const FLAG = is('true or false', (value) => typeof value === 'boolean');
export const FUNCTION = is('a function', (value) => typeof value === 'function');
export const POSITIVE = is('a number above 0', (value) => Number.isFinite(value) && (value as number) > 0);
export const NOT_NEGATIVE = is('a number, 0 or more', (value) => Number.isFinite(value) && (value as number) >= 0);
export const CLIP = is("a clip's name or index", (value) => typeof value === 'string' || Number.isInteger(value));
/** For a value that is checked where it is used. */
export const ANYTHING: Check = () => undefined;

const LIST = is('an array', Array.isArray);
const OBJECT = is('an object', (value) => typeof value === 'object' && value !== null && !Array.isArray(value));

export function listOf(check: Check): Check {
  return (value, name) => {
    LIST(value, name);
    (value as unknown[]).forEach((item, index) => check(item, `${name}[${index}]`));
  };
}

export function recordOf(check: Check): Check {
  return (value, name) => {
    OBJECT(value, name);
    for (const [key, item] of Object.entries(value as object)) check(item, `${name}.${key}`);
  };
}

/** An object with no other fields than these. Only the `required` ones must be there. */
export function fields(checks: Readonly<Record<string, Check>>, required: readonly string[] = []): Check {
  return (value, name) => {
    OBJECT(value, name || 'options');
    const given = value as Record<string, unknown>;
    for (const key of new Set([...Object.keys(given), ...required])) {
      if (!Object.hasOwn(checks, key)) {
        throw new OssatureError(describeUnknown(name ? quote(name) : 'An import', 'option', key, Object.keys(checks)));
      }
      if (given[key] !== undefined || required.includes(key)) checks[key](given[key], name ? `${name}.${key}` : key);
    }
  };
}
