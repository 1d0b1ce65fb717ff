import type { GLTF } from '@gltf-transform/core';
import { ImportError, quote } from '../../check/errors.js';
import type { ReaderContext } from '../reader.js';

/** Checks that the nodes form trees within the limits, and leaves only the trees' roots in each scene. */
export function checkHierarchy(
  { nodes = [], scenes = [], skins = [] }: GLTF.IGLTF,
  { file, limits }: ReaderContext,
): void {
  if (nodes.length > limits.bones) {
    throw new ImportError(file, `it has ${nodes.length} nodes, over limits.bones, ${limits.bones}.`);
  }
  const label = (index: number): string => `node ${index}${nodes[index].name ? ` (${quote(nodes[index].name)})` : ''}`;

  // glTF-Transform would keep one of the two, and shift the joints after it.
  const doubled = skins.findIndex(({ joints }) => new Set(joints).size < joints.length);
  if (doubled >= 0) throw new ImportError(file, `skin ${doubled} lists a joint twice. Export it again.`);

  const parents = new Int32Array(nodes.length).fill(-1);
  nodes.forEach(({ children = [] }, parent) => {
    for (const child of new Set(children)) {
      if (parents[child] >= 0) {
        throw new ImportError(
          file,
          `${label(child)} is a child of both ${label(parents[child])} and ${label(parent)}.`,
        );
      }
      parents[child] = parent;
    }
  });

  const roots = new Int32Array(nodes.length).fill(-1);
  let level = [...nodes.keys()].filter((index) => parents[index] < 0);
  for (let depth = 1; level.length > 0; depth++) {
    if (depth > limits.nesting) {
      throw new ImportError(file, `its nodes nest deeper than limits.nesting, ${limits.nesting}.`);
    }
    for (const index of level) roots[index] = depth === 1 ? index : roots[parents[index]];
    level = level.flatMap((index) => [...new Set(nodes[index].children)]);
  }

  let stray = roots.indexOf(-1);
  if (stray >= 0) {
    // So many steps up always end inside the cycle.
    for (let step = 0; step < nodes.length; step++) stray = parents[stray];
    throw new ImportError(file, `${label(stray)} is its own ancestor. Nodes must form a tree, with no cycle.`);
  }
  for (const scene of scenes) scene.nodes = [...new Set(scene.nodes?.map((index) => roots[index]))];
}
