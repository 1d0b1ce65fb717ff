import type { Field } from '../check/field.js';
import { describeUnknown, quote } from '../check/errors.js';

/** A name or, for a later one of several with that name, the name and how many come before. */
export type SavedName = string | [string, number];

type NamedList = readonly { readonly name: string }[];

const indexes = new WeakMap<NamedList, Map<string, number[]>>();

function namesakesIn(list: NamedList, name: string): readonly number[] {
  let index = indexes.get(list);
  if (!index) {
    indexes.set(list, (index = new Map()));
    for (const [at, each] of list.entries()) index.set(each.name, [...(index.get(each.name) ?? []), at]);
  }
  return index.get(name) ?? [];
}

/** The list must never change. */
export function saveName(list: NamedList, index: number): SavedName {
  const { name } = list[index];
  const earlier = namesakesIn(list, name).indexOf(index);
  return earlier === 0 ? name : [name, earlier];
}

/** The index of what a field names in one of the lists of `owner`. */
export function readName(field: Field, owner: { readonly name: string }, list: NamedList, kind: string): number {
  const isPair = Array.isArray(field.value) && field.value.length === 2;
  const name = (isPair ? field.get(0) : field).text();
  const index = namesakesIn(list, name)[isPair ? field.get(1).number() : 0];
  if (index !== undefined) return index;
  const names = list.map((each) => each.name);
  const given = isPair ? `${name} #${field.get(1).number() + 1}` : name;
  return field.fail(`does not fit. ${describeUnknown(quote(owner.name), kind, given, names).slice(0, -1)}`);
}
