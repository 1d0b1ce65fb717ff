export type AttributeFormat =
  'float32x2' | 'float32x3' | 'float32x4' | 'uint32x2' | 'uint32x4' | 'uint16x4' | 'unorm16x4' | 'unorm8x4';

export interface Attribute {
  readonly name: string;
  readonly location: number;
  readonly format: AttributeFormat;
  /** In bytes. */
  readonly offset: number;
}

/** The attributes of one vertex buffer. Both back ends and both shader languages read these tables. */
export interface VertexLayout {
  /** In bytes. */
  readonly stride: number;
  readonly instanced: boolean;
  readonly attributes: readonly Attribute[];
}

export function componentsOf(format: AttributeFormat): number {
  return Number(format.at(-1));
}

export function isInteger(format: AttributeFormat): boolean {
  return format.startsWith('uint');
}

function layout(firstLocation: number, instanced: boolean, formats: Record<string, AttributeFormat>): VertexLayout {
  let stride = 0;
  const attributes = Object.entries(formats).map(([name, format], index) => {
    const offset = stride;
    const bits = parseInt(format.replace(/^[a-z]+/, ''));
    stride += (componentsOf(format) * bits) / 8;
    return { name, location: firstLocation + index, format, offset };
  });
  return { stride, instanced, attributes };
}

const VERTEX: Record<string, AttributeFormat> = {
  position: 'float32x3',
  normal: 'float32x3',
  uv: 'float32x2',
  color: 'unorm16x4',
  /**
   * x holds the vertex's part in its low half, and its number of morph deltas in the high half.
   * y is their first texel, which is even, plus 1 if the vertex rests mirrored.
   */
  lookup: 'uint32x2',
  joints: 'uint16x4',
  weights: 'float32x4',
};

/** Keyed by the number of joint influences per vertex. */
export const VERTEX_LAYOUTS = {
  4: layout(0, false, VERTEX),
  8: layout(0, false, { ...VERTEX, moreJoints: 'uint16x4', moreWeights: 'float32x4' }),
};

/** Set in the parts word of an instance that casts no shadow. No palette is long enough to need this bit. */
export const NO_SHADOW_BIT = 2 ** 30;

/** A draw list's `Instance`. `pose` packs two palette offsets, the float bits of their blend factor, and the parts. */
export const INSTANCE_LAYOUT = layout(9, true, {
  row0: 'float32x4',
  row1: 'float32x4',
  row2: 'float32x4',
  pose: 'uint32x4',
  tint: 'unorm8x4',
});

/** The per-entity `values` that custom shaders read. */
export const VALUES_LAYOUT = layout(14, true, { values: 'float32x4' });

export const LINE_LAYOUT = layout(0, true, { start: 'float32x3', end: 'float32x3', color: 'unorm8x4' });
