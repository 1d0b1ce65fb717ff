import type { MeshoptSimplifier, SimplifierFlags } from 'meshoptimizer/simplifier';
import type { GeometryLevel } from '../../../asset/geometry/geometry.js';
import type { Surface } from './surfaces.js';
import { describeVertices, findTextureSeams } from './vertex-traits.js';

/** Split vertices may be collapsed, which is what a flat-shaded mesh needs, and small loose pieces dropped. */
const FLAGS: SimplifierFlags[] = ['ErrorAbsolute', 'ErrorClamped', 'Permissive', 'Prune'];
/** Past this fraction of the model's size a texture is too small to read, and its seams need not be kept. */
const MAX_ERROR_WITH_SEAMS = 0.015;

/** For each error, as a fraction of the model's size, the fewest triangles within that error of the full surface. */
export function simplifySurface(
  simplifier: typeof MeshoptSimplifier,
  surface: Surface,
  fractions: readonly number[],
): GeometryLevel[] {
  const { values, weights } = describeVertices(surface);
  const seams = findTextureSeams(surface, simplifier.generatePositionRemap(surface.positions, 3));
  let finer: GeometryLevel = { indices: surface.indices, error: 0 };
  return fractions.map((fraction) => {
    const [indices, error] = simplifier.simplifyWithAttributes(
      surface.indices,
      surface.positions,
      3,
      values,
      weights.length,
      weights,
      fraction <= MAX_ERROR_WITH_SEAMS ? seams : null,
      0,
      fraction * surface.modelSize,
      FLAGS,
    );
    if (indices.length < finer.indices.length) finer = { indices, error: Math.max(error, finer.error) };
    return finer;
  });
}
