import type { World } from 'bitecs';
import { getComponents } from '../../components/world-state.js';
import { NO_SHADOW_BIT } from '../../src/render/vertex-layout.js';
import { Instance, type Batch } from '../../runtime/visibility/draw-list.js';

/** Tells the shader which of a batch's entities cast no shadow, and returns whether any casts one. */
export function markCasters(world: World, { count, entities, words }: Batch): boolean {
  const { castShadow } = getComponents(world).Appearance;
  let hasCasters = false;
  for (let index = 0; index < count; index++) {
    if (castShadow[entities[index]]) hasCasters = true;
    else words[index * Instance.stride + Instance.parts] |= NO_SHADOW_BIT;
  }
  return hasCasters;
}
