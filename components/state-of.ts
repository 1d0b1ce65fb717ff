import { $internal, type InternalWorld, type World } from 'bitecs';
import { OssatureError } from '../src/check/errors.js';
import { invalid } from '../src/check/values.js';
import { observeComponents } from './observers.js';
import { WorldState } from './world-state.js';

/** By the world's component map, which `resetWorld` replaces as it drops our observers. */
const states = new WeakMap<object, WorldState>();

/** A world's state, which is made on first use. */
export function stateOf(world: World): WorldState {
  const context = (world as Partial<InternalWorld> | undefined)?.[$internal];
  if (!context) throw invalid('The first argument', "a world from bitECS's createWorld", world);
  let state = states.get(context.componentMap);
  if (!state) {
    if (context.entityIndex.versioning) {
      throw new OssatureError(
        'This world uses versioned entity ids, which cannot index typed arrays. Create it without withVersioning.',
      );
    }
    states.set(context.componentMap, (state = new WorldState(world)));
    observeComponents(state);
  }
  return state;
}
