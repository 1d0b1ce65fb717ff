import { OssatureError, quote } from './errors.js';
import {
  ARRAY,
  BOOLEAN,
  FINITE,
  float32,
  isList,
  isNumber,
  NOT_NEGATIVE,
  OBJECT,
  oneOf,
  POSITIVE,
  TEXT,
  vectorOf,
  type Rule,
} from './rules.js';
import { checkKeys, invalid } from './values.js';

/** Numbers in one flat list, or in rows: `[0, 0, 0, 1, 1, 1]` or `[[0, 0, 0], [1, 1, 1]]`. */
export type NumberList = ArrayLike<number> | readonly ArrayLike<number>[];

const FLOAT = float32(FINITE);
const NOT_NEGATIVE_FLOAT = float32(NOT_NEGATIVE);
const POSITIVE_FLOAT = float32(POSITIVE);

const DEFINITION_VERSION = 1;
export const LATER_VERSION = 'A later version needs a later release of Ossature.';

/** An unchecked value of a definition that knows its place, so that every error can name it. */
export class Field {
  constructor(
    readonly value: unknown,
    private readonly owner: string,
    private readonly path = '',
  ) {}

  /** A whole definition, which errors call by its kind and name. */
  static root(definition: unknown, kind: string, keys: readonly string[]): Field {
    const name = (definition as { name?: unknown } | null | undefined)?.name;
    const root = new Field(definition, typeof name === 'string' ? `${kind} ${quote(name)}` : kind);
    // The version comes first: it explains any unknown field.
    const version = root.object().get('version');
    if (version.given && version.value !== DEFINITION_VERSION) {
      version.expected(`${DEFINITION_VERSION}`, LATER_VERSION);
    }
    return root.object(['version', ...keys]);
  }

  get given(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  private get place(): string {
    return `${this.owner}: ${this.path || 'the definition'}`;
  }

  fail(problem: string): never {
    throw new OssatureError(`${this.place} ${problem}.`);
  }

  expected(what: string, advice?: string): never {
    throw invalid(this.place, what, this.value, advice);
  }

  /** The value, or the fallback if none is given, once it is known to keep a rule. */
  read<T>({ expected, test }: Rule<T>, fallback?: T): T {
    const value = this.value ?? fallback;
    return test(value) ? value : this.expected(expected);
  }

  get(key: string | number): Field {
    const step = typeof key === 'number' ? `[${key}]` : this.path ? `.${key}` : key;
    return new Field((this.value as Record<string, unknown> | undefined)?.[key], this.owner, this.path + step);
  }

  /** Checks that this is an object, with no keys but those given. */
  object(keys?: readonly string[]): this {
    if (isList(this.value)) this.expected(OBJECT.expected);
    const value = this.read(OBJECT);
    if (keys) checkKeys(this.place, value, keys);
    return this;
  }

  items(): Field[] {
    if (!isList(this.value)) this.expected(ARRAY.expected);
    return Array.from(this.value, (_, index) => this.get(index));
  }

  optionalItems(): Field[] {
    return this.given ? this.items() : [];
  }

  text(fallback?: string): string {
    return this.read(TEXT, fallback);
  }

  flag(fallback: boolean): boolean {
    return this.read(BOOLEAN, fallback);
  }

  choice<T extends string>(choices: readonly T[], fallback?: T): T {
    return this.read(oneOf(choices), fallback);
  }

  number(fallback?: number): number {
    return this.read(FLOAT, fallback);
  }

  notNegative(fallback?: number): number {
    return this.read(NOT_NEGATIVE_FLOAT, fallback);
  }

  positive(fallback: number): number {
    return this.read(POSITIVE_FLOAT, fallback);
  }

  vector(fallback: ArrayLike<number>): number[] {
    if (!this.given) return Array.from(fallback);
    if (!isList(this.value) || this.value.length !== fallback.length) this.expected(vectorOf(fallback.length).expected);
    return this.items().map((item) => item.number());
  }

  /** The length of the longest row, or 0 if the list is flat. */
  rowLength(): number {
    if (!isList(this.value)) this.expected('a list of numbers');
    if (!isList(this.value[0])) return 0;
    return Array.from(this.value).reduce<number>((most, row) => Math.max(most, isList(row) ? row.length : 0), 0);
  }

  /** A flat copy of a `NumberList` whose rows are `size` long. Shorter ones are padded with zeros if `ragged`. */
  numbers(size: number, ragged = false): Float64Array {
    if (this.rowLength() > 0) {
      const rows = this.items();
      const flat = new Float64Array(rows.length * size);
      rows.forEach((row, index) => {
        const length = ragged ? Math.min(size, row.items().length) : size;
        if (!row.given) row.expected(vectorOf(size).expected);
        flat.set(row.vector(flat.subarray(0, length)), index * size);
      });
      return flat;
    }
    const list = this.value as ArrayLike<unknown>;
    if (list.length % size !== 0) this.fail(`has ${list.length} numbers, but must have a multiple of ${size}`);
    return Float64Array.from(list, (value, index) => (isNumber(value) ? value : this.get(index).number()));
  }
}
