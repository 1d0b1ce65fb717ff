import type { Resource } from './device.js';

/** Reference-counted resources: each is created for its first owner and destroyed after its last. */
export class SharedResources<Key, Value extends Resource> {
  private readonly entries = new Map<Key, { value: Value; owners: number }>();

  acquire(key: Key, create: () => Value): Value {
    const entry = this.entries.get(key) ?? { value: create(), owners: 0 };
    this.entries.set(key, entry);
    entry.owners++;
    return entry.value;
  }

  release(key: Key): void {
    const entry = this.entries.get(key);
    if (!entry || --entry.owners > 0) return;
    this.entries.delete(key);
    entry.value.destroy();
  }
}
