import { $internal, type InternalWorld } from 'bitecs';
import type { WorldState } from '../../components/world-state.js';
import { IntList } from './columns.js';

const NO_MASKS: readonly number[] = [];

/** Which of our components bitECS knows each entity to have. It reads bitECS's masks, as `hasComponent` is too slow. */
export class SavedMembership {
  /** For each entity, a bit for each of `ComponentChanges.components`. */
  private readonly saved = new IntList();
  private readonly present = new IntList();

  save(state: WorldState, entities: IntList): void {
    readMembership(state, entities, this.saved);
    this.present.resize(entities.count);
  }

  /** The caller has written the components' data, and commits. */
  restore(state: WorldState, entities: IntList): void {
    readMembership(state, entities, this.present);
    const { changes } = state;
    for (let i = 0; i < entities.count; i++) {
      const saved = this.saved.items[i];
      for (let differing = saved ^ this.present.items[i], index = 0; differing !== 0; differing >>= 1, index++) {
        if (!(differing & 1)) continue;
        if (saved & (1 << index)) changes.add(entities.items[i], changes.components[index]);
        else changes.remove(entities.items[i], changes.components[index]);
      }
    }
  }
}

function readMembership({ world, changes }: WorldState, { items, count }: IntList, out: IntList): void {
  const { componentMap, entityMasks } = (world as InternalWorld)[$internal];
  out.resize(count);
  const bits = out.items.fill(0, 0, count);
  for (let index = 0; index < changes.components.length; index++) {
    const component = componentMap.get(changes.components[index]);
    const masks = component ? entityMasks[component.generationId] : NO_MASKS;
    const flag = component?.bitflag ?? 0;
    for (let i = 0; i < count; i++) if (masks[items[i]] & flag) bits[i] |= 1 << index;
  }
}
