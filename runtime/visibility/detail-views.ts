import type { WorldState } from '../../components/world-state.js';

const counts = new WeakMap<WorldState, number>();

/** Notes that one more view, or one fewer, poses a world's entities by level of detail. */
export function countDetailView(state: WorldState, change: number): void {
  counts.set(state, (counts.get(state) ?? 0) + change);
}

export function hasDetailView(state: WorldState): boolean {
  return (counts.get(state) ?? 0) > 0;
}
