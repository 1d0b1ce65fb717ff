import type { World } from 'bitecs';
import { ensureComponent } from '../components/defaults.js';
import { liveSocketOf } from '../components/socket.js';
import { stateOf } from '../components/state-of.js';
import type { WorldState } from '../components/world-state.js';
import { addSocket, placeSocket, releaseSocket, writeOffset } from '../runtime/constraints/place-socket.js';
import { OssatureError } from '../src/check/errors.js';
import { checkOptions } from '../src/check/values.js';
import { checkEntity, modelOf, stateWithModel } from './check.js';
import { fillPlacement } from './fill-placement.js';
import { checkPlacement, type Placement, PLACEMENT_OPTIONS } from './spawn.js';

function checkNoCycle(state: WorldState, child: number, parent: number): void {
  if (child === parent) throw new OssatureError(`Entity ${child} cannot be attached to itself: that would be a cycle.`);
  for (let socket = liveSocketOf(state, parent); socket; socket = liveSocketOf(state, socket.parent)) {
    if (socket.parent !== child) continue;
    throw new OssatureError(
      `Entity ${child} cannot be attached to entity ${parent}, which hangs from it: that would be a cycle. ` +
        `Detach entity ${parent} first.`,
    );
  }
}

/**
 * Hangs an entity, with or without a model, from a bone of another, at an `offset` in the bone's space. From now on its
 * `Transform` is written for it. Calling it again changes the parent, the bone or the offset.
 */
export function attach(world: World, child: number, parent: number, bone: string | number, offset?: Placement): void {
  const state = stateWithModel(world, parent);
  checkEntity(world, child);
  const index = modelOf(state, parent).findBone(bone);
  checkOptions('attach', offset, PLACEMENT_OPTIONS);
  if (offset) checkPlacement(offset);
  checkNoCycle(state, child, parent);

  const generation = state.generations[parent];
  if (state.smoothMoves.get(child)) state.smoothMoves.remove(child);
  let socket = state.sockets.get(child);
  if (!socket) {
    ensureComponent(state, child, 'Transform');
    socket = addSocket(state, child, parent, generation, index);
  }
  if (socket.parent !== parent || socket.generation !== generation) state.sockets.touch();
  socket.parent = parent;
  socket.generation = generation;
  socket.bone = index;
  fillPlacement(socket.offset, offset);
  writeOffset(state, socket);
  placeSocket(state, child, socket);
  state.changes.commit();
}

/** Frees an entity from its socket, if it has one, and leaves it where it is. */
export function detach(world: World, child: number): void {
  const state = stateOf(world);
  checkEntity(world, child);
  releaseSocket(state, child);
  state.changes.commit();
}
