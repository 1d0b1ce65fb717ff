import type { GLTF } from '@gltf-transform/core';
import { isObject } from '../../check/rules.js';
import { MESHOPT } from './create-io.js';

const RATIFIED = 'KHR_meshopt_compression';

/**
 * Gives Khronos's meshopt extension the older name, which glTF-Transform reads. The two have the same fields, and the
 * decoder knows the newer one's bitstream and filters. The file's fields have not been checked yet.
 */
export function renameMeshopt(json: GLTF.IGLTF): void {
  for (const key of ['extensionsUsed', 'extensionsRequired'] as const) {
    const names = json[key];
    if (Array.isArray(names)) json[key] = names.map((name) => (name === RATIFIED ? MESHOPT : name));
  }
  for (const item of [json.buffers, json.bufferViews].flat()) {
    if (isObject(item?.extensions) && RATIFIED in item.extensions) item.extensions[MESHOPT] = item.extensions[RATIFIED];
  }
}
