export type Column = Float32Array | Float64Array | Int32Array | Uint32Array | Uint16Array | Uint8Array;

/** Replaces each of a store's typed arrays with a longer copy. */
export function growColumns(store: object, length: number): void {
  const columns = store as Record<string, unknown>;
  for (const field of Object.getOwnPropertyNames(store)) {
    const column = columns[field];
    if (!ArrayBuffer.isView(column)) continue;
    const longer = new (column.constructor as new (length: number) => Column)(length);
    longer.set(column as Column);
    columns[field] = longer;
  }
}

/** Hides all other fields from bitECS's serializers, which copy whatever a store enumerates into another world. */
export function enumerateOnly<Store extends object>(store: Store, copyable: readonly (keyof Store)[]): void {
  for (const field of Object.keys(store)) {
    if (!copyable.includes(field as keyof Store)) Object.defineProperty(store, field, { enumerable: false });
  }
}
