import { printable, quote } from './errors.js';
import { isList, isObject } from './rules.js';

/** Enough for a matrix. */
const MAX_ITEMS = 16;
const MAX_DEPTH = 2;
const MAX_TEXT_LENGTH = 200;

/** A wrong value as an error shows it: short and printable, however large or cyclic it is. */
export function show(value: unknown, depth = 0): string {
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'string' && value.length > MAX_TEXT_LENGTH)
    return `${quote(value.slice(0, MAX_TEXT_LENGTH))}...`;
  if (!isObject(value)) return quote(value);
  if (isList(value)) {
    if (value.length > MAX_ITEMS || depth >= MAX_DEPTH) return `a list of ${value.length}`;
    return `[${Array.from(value, (item) => show(item, depth + 1)).join(',')}]`;
  }
  if (value instanceof URL || value instanceof RegExp) return show(String(value));
  const type = Object.getPrototypeOf(value)?.constructor?.name;
  if (type && type !== 'Object') return `an instance of ${printable(String(type))}`;
  const keys = Object.keys(value);
  if (keys.length > MAX_ITEMS || depth >= MAX_DEPTH) return 'an object';
  return `{${keys.map((key) => `${show(key)}:${show(value[key], depth + 1)}`).join(',')}}`;
}
