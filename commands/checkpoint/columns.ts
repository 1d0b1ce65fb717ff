import type { Column } from '../../components/columns.js';
import type { WorldState } from '../../components/world-state.js';
import { IntList } from './int-list.js';

/** Copying a whole array is so much faster than picking from it that it pays up to this many elements for each wanted. */
const MAX_SPARSENESS = 4;

// Each type has a loop of its own below, since V8 is many times slower in a loop that has met them all.

function gather(saved: Column, column: Column, { items, count }: IntList): void {
  if (column instanceof Float64Array) for (let i = 0; i < count; i++) saved[i] = column[items[i]];
  else if (column instanceof Float32Array) for (let i = 0; i < count; i++) saved[i] = column[items[i]];
  else if (column instanceof Int32Array) for (let i = 0; i < count; i++) saved[i] = column[items[i]];
  else for (let i = 0; i < count; i++) saved[i] = column[items[i]];
}

function scatter(saved: Column, column: Column, { items, count }: IntList): void {
  if (column instanceof Float64Array) for (let i = 0; i < count; i++) column[items[i]] = saved[i];
  else if (column instanceof Float32Array) for (let i = 0; i < count; i++) column[items[i]] = saved[i];
  else if (column instanceof Int32Array) for (let i = 0; i < count; i++) column[items[i]] = saved[i];
  else for (let i = 0; i < count; i++) column[items[i]] = saved[i];
}

function createLike(column: Column, length: number): Column {
  return new (column.constructor as new (length: number) => Column)(length);
}

/** One for each type of array. */
const scratches = new Map<unknown, Column>();

function scratchFor(column: Column, { count, items }: IntList): Column {
  let scratch = scratches.get(column.constructor);
  if (!scratch || scratch.length < count)
    scratches.set(column.constructor, (scratch = createLike(column, items.length)));
  return scratch;
}

/** What a restore must allow for if whole arrays were saved. */
export class Exceptions {
  /** Elements that are in use and were not saved, and so must stay as they are. */
  readonly kept = new IntList();
  /** Elements that go to another index than they were saved from. */
  readonly movedFrom = new IntList();
  readonly movedTo = new IntList();
}

function overwrite(column: Column, saved: Column, { kept, movedFrom, movedTo }: Exceptions): void {
  if (kept.count > 0) gather(scratchFor(column, kept), column, kept);
  column.set(saved);
  if (kept.count > 0) scatter(scratchFor(column, kept), column, kept);
  if (movedTo.count === 0) return;
  const scratch = scratchFor(column, movedTo);
  gather(scratch, saved, movedFrom);
  scatter(scratch, column, movedTo);
}

type Columns = Record<string, Column>;

interface Choice<Store> {
  /** Default: all of its typed arrays. */
  readonly only?: readonly (keyof Store & string)[];
  readonly except?: readonly (keyof Store & string)[];
}

/** Some elements of a store's typed arrays. Few among many are packed, so that high ids cost nothing. */
export class SavedColumns<Store extends object> {
  /** Whether the arrays were copied whole. */
  isWhole = false;
  private names: readonly string[] | undefined;
  private readonly saved: Column[] = [];

  constructor(
    private readonly storeOf: (state: WorldState) => Store,
    private readonly choice: Choice<Store> = {},
  ) {
    this.names = choice.only;
  }

  /** Of each saved array. */
  get length(): number {
    return this.saved[0].length;
  }

  /** Without `mayBeWhole`, a restore touches no other element. */
  save(state: WorldState, indices: IntList, mayBeWhole: boolean): void {
    const store = this.storeOf(state) as Columns;
    const names = (this.names ??= this.listColumns(store));
    const { saved } = this;
    const { length } = store[names[0]];
    const isWhole = (this.isWhole = mayBeWhole && length <= indices.count * MAX_SPARSENESS);
    for (let i = 0; i < names.length; i++) {
      const column = store[names[i]];
      const fits = i < saved.length && (isWhole ? saved[i].length === length : saved[i].length >= indices.count);
      if (!fits) saved[i] = createLike(column, isWhole ? length : indices.items.length);
      if (isWhole) saved[i].set(column);
      else gather(saved[i], column, indices);
    }
  }

  /** There must be as many indices as were saved. */
  restore(state: WorldState, indices: IntList, exceptions: Exceptions): void {
    const store = this.storeOf(state) as Columns;
    const { names, saved } = this;
    for (let i = 0; names && i < names.length; i++) {
      if (this.isWhole) overwrite(store[names[i]], saved[i], exceptions);
      else scatter(saved[i], store[names[i]], indices);
    }
  }

  private listColumns(store: Columns): string[] {
    const except: readonly string[] = this.choice.except ?? [];
    return Object.getOwnPropertyNames(store).filter(
      (name) => ArrayBuffer.isView(store[name]) && !except.includes(name),
    );
  }
}
