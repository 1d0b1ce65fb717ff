import type { Document, Primitive } from '@gltf-transform/core';
import type { GeometryLevel } from '../../asset/geometry/geometry.js';
import { simplifySurface } from '../../asset/levels/simplify-surface.js';
import { rule } from '../../check/rules.js';
import { fields } from '../../check/schema.js';
import { MESH_LEVELS, MeshLevelsExtension } from '../gltf/mesh-levels-extension.js';
import { loadMeshopt } from '../load-code.js';
import type { Pass } from './pass.js';
import { readSurfaces, readVertices } from './simplify/surfaces.js';

export interface SimplifyMeshesOptions {
  /** For each level, how far its surface may stray from the full one, as a fraction of the model's size. Ascending. */
  readonly errors?: readonly number[];
}

/** Each is about a pixel on a model that is 250, 100, 50 and 22 pixels across. */
const DEFAULT_ERRORS = [0.004, 0.01, 0.02, 0.045];
const MAX_16_BIT_VERTICES = 65535;

function areAscendingFractions(list: unknown): boolean {
  if (!Array.isArray(list) || list.length === 0) return false;
  return list.every(
    (fraction, level) => typeof fraction === 'number' && fraction > (list[level - 1] ?? 0) && fraction <= 1,
  );
}

const OPTIONS = fields({
  errors: rule('ascending numbers above 0 and up to 1, such as [0.005, 0.02]', areAscendingFractions),
});

function storeLevels(document: Document, primitive: Primitive, levels: readonly GeometryLevel[]): void {
  const positions = primitive.getAttribute('POSITION');
  const vertexCount = positions?.getCount() ?? 0;
  const stored = document.createExtension(MeshLevelsExtension).createMeshLevels().setVertexCount(vertexCount);
  for (const { indices, error } of levels) {
    const array = vertexCount > MAX_16_BIT_VERTICES ? new Uint32Array(indices) : new Uint16Array(indices);
    const accessor = array.length > 0 ? document.createAccessor('', positions?.getBuffer()).setArray(array) : null;
    stored.addLevel({ indices: accessor, error });
  }
  primitive.getExtension(MESH_LEVELS)?.dispose();
  primitive.setExtension(MESH_LEVELS, stored);
}

/**
 * Gives every mesh ever simpler triangles over its own vertices, for entities that are small on screen. The full mesh
 * is unchanged. A model gets such levels anyway when a page loads it; this stores them in a converted file, or sets
 * their errors. Run it after any pass that changes vertices.
 *
 * @example simplifyMeshes({ errors: [0.005, 0.03] })
 */
export function simplifyMeshes(options: SimplifyMeshesOptions = {}): Pass {
  OPTIONS(options, 'simplifyMeshes');
  const fractions = [...(options.errors ?? DEFAULT_ERRORS)];
  return async (document) => {
    const simplifier = await loadMeshopt(
      'simplifying meshes',
      async () => (await import('meshoptimizer/simplifier')).MeshoptSimplifier,
    );
    for (const surface of readSurfaces(document)) {
      const levels = simplifySurface(
        simplifier,
        { ...surface, vertices: readVertices(surface) },
        surface.modelSize,
        fractions,
      );
      storeLevels(document, surface.primitive, levels);
    }
  };
}
