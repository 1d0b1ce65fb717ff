import { FINITE } from '../check/rules.js';
import type { Field } from '../check/field.js';

/** The four numbers that JSON would lose are written as text. */
export type SavedNumber = number | string;

const SPECIAL = new Map<unknown, number>([
  ['-0', -0],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
  ['NaN', NaN],
]);

export function saveNumber(value: number): SavedNumber {
  if (Object.is(value, -0)) return '-0';
  return Number.isFinite(value) ? value : String(value);
}

export function saveNumbers(values: ArrayLike<number>): SavedNumber[] {
  return Array.from(values, saveNumber);
}

/** Any number at all, for what a game may write directly. */
export function readAnyNumber(field: Field): number {
  return typeof field.value === 'number' ? field.value : (SPECIAL.get(field.value) ?? field.expected('a number'));
}

/** It may be infinite only if a limit given is. */
export function readNumber(field: Field, least = -Number.MAX_VALUE, most = Number.MAX_VALUE): number {
  const value = readAnyNumber(field);
  if (value >= least && value <= most) return value;
  if (least === -Number.MAX_VALUE) field.expected(FINITE.expected);
  return field.expected(most < Number.MAX_VALUE ? `from ${least} to ${most}` : `a number from ${least}`);
}

export function readNumbers(field: Field, length: number, read: (item: Field) => number = readNumber): number[] {
  const items = field.items();
  return items.length === length ? items.map((item) => read(item)) : field.expected(`${length} numbers`);
}

export function readInteger(field: Field, least: number, most: number): number {
  const value = readNumber(field, least, most);
  return Number.isInteger(value) ? value : field.expected('a whole number');
}

/** The member of a list whose index a field holds. */
export function readMember<T>(field: Field, list: readonly T[], name: string): T {
  const member = typeof field.value === 'number' ? list[field.value] : undefined;
  return member ?? field.expected(`the index of one of the snapshot's ${list.length} ${name}`);
}
