import { describeUnknown, OssatureError, quote } from './errors.js';

/** Numbers in one flat list, or in rows: `[0, 0, 0, 1, 1, 1]` or `[[0, 0, 0], [1, 1, 1]]`. */
export type NumberList = ArrayLike<number> | readonly ArrayLike<number>[];

const DEFINITION_VERSION = 1;

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** Finite as a 32-bit float too, which is how most numbers are stored. */
function isNumber(value: unknown): value is number {
  return typeof value === 'number' && Number.isFinite(Math.fround(value));
}

function describe(value: unknown): string {
  if (value === undefined) return 'missing';
  if (isList(value)) return `a list of ${value.length}`;
  return typeof value === 'object' && value !== null ? 'an object' : quote(value);
}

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
      version.expected(`${DEFINITION_VERSION}. A later version needs a later release of Ossature`);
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

  expected(what: string): never {
    this.fail(`is ${describe(this.value)}, but must be ${what}`);
  }

  unknown(kind: string, given: unknown, choices: readonly string[]): never {
    throw new OssatureError(describeUnknown(this.place, kind, given, choices));
  }

  get(key: string | number): Field {
    const step = typeof key === 'number' ? `[${key}]` : this.path ? `.${key}` : key;
    return new Field((this.value as Record<string, unknown> | undefined)?.[key], this.owner, this.path + step);
  }

  /** Checks that this is an object, with no keys but those given. */
  object(keys?: readonly string[]): this {
    const { value } = this;
    if (typeof value !== 'object' || value === null || isList(value)) this.expected('an object');
    const stray = keys && Object.keys(value).find((key) => !keys.includes(key));
    if (keys && stray !== undefined) this.unknown('option', stray, keys);
    return this;
  }

  items(): Field[] {
    if (!isList(this.value)) this.expected('a list');
    return Array.from(this.value, (_, index) => this.get(index));
  }

  optionalItems(): Field[] {
    return this.given ? this.items() : [];
  }

  text(fallback?: string): string {
    const value = this.value ?? fallback;
    return typeof value === 'string' ? value : this.expected('text');
  }

  flag(fallback: boolean): boolean {
    const value = this.value ?? fallback;
    return typeof value === 'boolean' ? value : this.expected('true or false');
  }

  choice<T extends string>(choices: readonly T[], fallback?: T): T {
    const value = this.value ?? fallback;
    return choices.find((choice) => choice === value) ?? this.expected(`one of ${choices.map(quote).join(', ')}`);
  }

  number(fallback?: number, least = -Infinity): number {
    const value = this.value ?? fallback;
    if (!isNumber(value)) this.expected('a finite number');
    return value >= least ? value : this.expected(`${least} or more`);
  }

  positive(fallback: number): number {
    const value = this.number(fallback);
    return value > 0 ? value : this.expected('more than 0');
  }

  vector(fallback: ArrayLike<number>): number[] {
    if (!this.given) return Array.from(fallback);
    if (!isList(this.value) || this.value.length !== fallback.length) this.expected(`${fallback.length} numbers`);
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
        if (!row.given) row.expected(`${size} numbers`);
        flat.set(row.vector(flat.subarray(0, length)), index * size);
      });
      return flat;
    }
    const list = this.value as ArrayLike<unknown>;
    if (list.length % size !== 0) this.fail(`has ${list.length} numbers, but must have a multiple of ${size}`);
    return Float64Array.from(list, (value, index) => (isNumber(value) ? value : this.get(index).number()));
  }
}
