import type { Mesh } from '../asset/model-asset.js';

/** The bit that stands for a morph in a vertex's or an instance's mask. Morphs that lie 32 apart share one. */
export function morphBit(morph: number): number {
  return 1 << (morph & 31);
}

/** A mesh's morph deltas by vertex, so that a vertex pays only for the morphs that move it and have weight. */
export interface PackedMorphs {
  /** For each vertex, the bits of the morphs that move it. */
  readonly masks: Uint32Array;
  /** For each vertex, the first texel of its deltas: one for each bit of its mask, lowest first, and then the rest. */
  readonly firstTexels: Uint32Array;
  /**
   * Two for each delta: its position with the morph's index in w, and its normal. The normal's w is the signed distance in
   * texels to the vertex's next delta of the same bit, or 0.
   */
  readonly texels: Float32Array;
}

const TEXELS_PER_DELTA = 2;

/** A vertex's normal deltas are multiplied by its entry in `normalScales`. */
export function packMorphs({ morphs }: Mesh, normalScales: Float32Array): PackedMorphs {
  const vertexCount = normalScales.length;
  const masks = new Uint32Array(vertexCount);
  const firstTexels = new Uint32Array(vertexCount + 1);
  for (const { vertices } of morphs) {
    for (const vertex of vertices) firstTexels[vertex + 1] += TEXELS_PER_DELTA;
  }
  for (let vertex = 0; vertex < vertexCount; vertex++) firstTexels[vertex + 1] += firstTexels[vertex];

  const texels = new Float32Array(firstTexels[vertexCount] * 4);
  // A bit's first delta takes the next place from the start of the vertex's range, and the others from its end.
  const [fromStart, fromEnd] = [firstTexels.slice(), firstTexels.slice(1)];
  const previous = new Uint32Array(vertexCount);
  for (const { morph, vertices, positions, normals } of morphs.toSorted((a, b) => (a.morph & 31) - (b.morph & 31))) {
    vertices.forEach((vertex, delta) => {
      let texel = fromStart[vertex];
      if (masks[vertex] & morphBit(morph)) {
        texel = fromEnd[vertex] -= TEXELS_PER_DELTA;
        texels[previous[vertex] * 4 + 7] = texel - previous[vertex];
      } else {
        fromStart[vertex] += TEXELS_PER_DELTA;
      }
      masks[vertex] |= morphBit(morph);
      previous[vertex] = texel;
      for (let axis = 0; axis < 3; axis++) {
        texels[texel * 4 + axis] = positions[delta * 3 + axis];
        texels[texel * 4 + 4 + axis] = (normals?.[delta * 3 + axis] ?? 0) * normalScales[vertex];
      }
      texels[texel * 4 + 3] = morph;
    });
  }
  return { masks, firstTexels, texels };
}
