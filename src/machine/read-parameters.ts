import type { Field } from '../check/field.js';
import { describeUnknown, quote } from '../check/errors.js';
import type { Parameter } from './graph.js';

export type Parameters = ReadonlyMap<string, Parameter>;

/** An object's members, by name. */
export function entriesOf(field: Field): [string, Field][] {
  return Object.keys(field.object().value as object).map((name) => [name, field.get(name)]);
}

/** Fails at a field that names something which the machine does not have. */
export function failUnknown(field: Field, kind: string, given: string, choices: readonly string[]): never {
  field.fail(`is unknown. ${describeUnknown('The machine', kind, given, choices).slice(0, -1)}`);
}

export function readParameters(field: Field): Parameters {
  const parameters = new Map<string, Parameter>();
  for (const [name, member] of field.given ? entriesOf(field) : []) {
    const index = parameters.size;
    const { value } = member;
    if (value === 'trigger') parameters.set(name, { name, index, type: 'trigger', initial: 0 });
    else if (typeof value === 'boolean') parameters.set(name, { name, index, type: 'boolean', initial: +value });
    else if (typeof value === 'number') parameters.set(name, { name, index, type: 'number', initial: member.number() });
    else member.expected('a number, true, false or "trigger"');
  }
  return parameters;
}

export function findParameter(field: Field, name: string, parameters: Parameters): Parameter {
  return parameters.get(name) ?? failUnknown(field, 'parameter', name, [...parameters.keys()]);
}

/** The index of the number parameter that a field names. */
export function readNumberParameter(field: Field, parameters: Parameters): number {
  const { name, type, index } = findParameter(field, field.text(), parameters);
  return type === 'number' ? index : field.fail(`must name a number parameter, but ${quote(name)} is a ${type}`);
}
