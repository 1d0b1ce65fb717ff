// Checks of nested options. They often come from JSON, where no compiler has seen them.
import { printable } from './errors.js';
import { ARRAY, OBJECT, type Rule } from './rules.js';
import { check, checkKeys } from './values.js';

/** Throws unless `value` is right. `name` is its path, which is empty for the options of an import. */
export type Check = (value: unknown, name: string) => void;
export type Schema = Rule | Check;

/** For a value that is checked where it is used. */
export const ANYTHING: Check = () => undefined;

function apply(schema: Schema, value: unknown, name: string): void {
  if (typeof schema === 'function') schema(value, name);
  else check(name, value, schema);
}

export function listOf(schema: Schema): Check {
  return (value, name) => {
    check(name, value, ARRAY).forEach((item, index) => apply(schema, item, `${name}[${index}]`));
  };
}

export function recordOf(schema: Schema): Check {
  return (value, name) => {
    for (const [key, item] of Object.entries(check(name, value, OBJECT))) {
      apply(schema, item, `${name}.${printable(key)}`);
    }
  };
}

/** An object with no other fields than these. Only the `required` ones must be there. */
export function fields(schemas: Readonly<Record<string, Schema>>, required: readonly string[] = []): Check {
  return (value, name) => {
    const given = check(name || 'The options', value, OBJECT);
    checkKeys(name || 'An import', given, Object.keys(schemas));
    for (const key of new Set([...Object.keys(given), ...required])) {
      if (given[key] === undefined && !required.includes(key)) continue;
      apply(schemas[key], given[key], name ? `${name}.${key}` : key);
    }
  };
}
