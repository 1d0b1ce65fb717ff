import { removeEntity } from 'bitecs';
import { liveSocketOf } from './socket.js';
import type { WorldState } from './world-state.js';

/** Removes all that hangs from an entity by `removeWithParent`, each child before its parent, and with no recursion. */
export function removeDependents(state: WorldState, root: number): void {
  const { dependents, world } = state;
  // The game's observers run at each removal. They may attach, detach, remove, and spawn with a freed id.
  for (let first = dependents.take(root); first; first = dependents.take(root)) {
    const stack = Array.from(first, (eid) => ({ eid, parent: root }));
    for (let top = stack.pop(); top; top = stack.pop()) {
      const socket = liveSocketOf(state, top.eid);
      if (!socket?.removeWithParent || socket.parent !== top.parent) continue;
      const children = dependents.take(top.eid);
      if (children) {
        stack.push(top);
        for (const eid of children) stack.push({ eid, parent: top.eid });
      } else {
        // So that it is not removed twice, if an observer removes its parent.
        socket.removeWithParent = false;
        removeEntity(world, top.eid);
      }
    }
  }
}
