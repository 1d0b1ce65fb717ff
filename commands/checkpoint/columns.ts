import type { Column } from '../../components/columns.js';
import type { WorldState } from '../../components/world-state.js';

/** A list of integers that keeps its memory when it is emptied. */
export class IntList {
  count = 0;
  /** The first `count` are in use. */
  items = new Int32Array(16);

  push(item: number): void {
    if (this.count === this.items.length) this.resize(this.count + 1);
    else this.count++;
    this.items[this.count - 1] = item;
  }

  /** Sets `count`, and may replace `items`. */
  resize(count: number): void {
    this.count = count;
    if (count <= this.items.length) return;
    const longer = new Int32Array(Math.ceil(count * 1.5));
    longer.set(this.items);
    this.items = longer;
  }
}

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

type Columns = Record<string, Column>;

/** Some elements of a store's typed arrays, packed, so that the cost does not depend on how high the ids are. */
export class SavedColumns<Store extends object> {
  private names: readonly string[] | undefined;
  private readonly saved: Column[] = [];

  /** Without `names`, it takes every typed array that is not among `except`. */
  constructor(
    private readonly storeOf: (state: WorldState) => Store,
    names?: readonly (keyof Store & string)[],
    private readonly except: readonly string[] = [],
  ) {
    this.names = names;
  }

  save(state: WorldState, indices: IntList): void {
    const store = this.storeOf(state) as Columns;
    const names = (this.names ??= this.listColumns(store));
    const { saved } = this;
    for (let i = 0; i < names.length; i++) {
      const column = store[names[i]];
      if (i === saved.length || saved[i].length < indices.count) {
        saved[i] = new (column.constructor as new (length: number) => Column)(indices.items.length);
      }
      gather(saved[i], column, indices);
    }
  }

  /** There must be as many indices as were saved. */
  restore(state: WorldState, indices: IntList): void {
    const store = this.storeOf(state) as Columns;
    const { names, saved } = this;
    for (let i = 0; names && i < names.length; i++) scatter(saved[i], store[names[i]], indices);
  }

  private listColumns(store: Columns): string[] {
    return Object.getOwnPropertyNames(store).filter(
      (name) => ArrayBuffer.isView(store[name]) && !this.except.includes(name),
    );
  }
}
