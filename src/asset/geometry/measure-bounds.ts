import type { ReadonlyBounds, Mesh, Morph } from '../model-asset.js';
import type { JointTable } from './joint-table.js';

const IDENTITY = Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);

class GrowingBox implements ReadonlyBounds {
  readonly min = [Infinity, Infinity, Infinity];
  readonly max = [-Infinity, -Infinity, -Infinity];

  include(axis: number, low: number, high: number): void {
    this.min[axis] = Math.min(this.min[axis], low);
    this.max[axis] = Math.max(this.max[axis], high);
  }

  toBox(): ReadonlyBounds {
    return { min: this.min, max: this.max };
  }
}

/** One coordinate of the direction at `at`, transformed. */
function transformAxis(matrix: Float64Array, axis: number, vectors: Float32Array, at: number): number {
  return matrix[axis] * vectors[at] + matrix[4 + axis] * vectors[at + 1] + matrix[8 + axis] * vectors[at + 2];
}

/** For each influence and axis of its bone, how far the morph targets together can move the vertex down and up. */
function morphRanges(mesh: Mesh, inverseBinds: readonly Float64Array[]): { down: Float32Array; up: Float32Array } {
  const { influences, joints, weights } = mesh;
  const down = new Float32Array(joints.length * 3);
  const up = new Float32Array(joints.length * 3);
  for (const { vertices, positions } of mesh.morphs) {
    for (let i = 0; i < vertices.length; i++) {
      const first = vertices[i] * influences;
      for (let slot = first; slot < first + influences && weights[slot] > 0; slot++) {
        for (let axis = 0; axis < 3; axis++) {
          const offset = transformAxis(inverseBinds[joints[slot]], axis, positions, i * 3);
          (offset < 0 ? down : up)[slot * 3 + axis] += offset;
        }
      }
    }
  }
  return { down, up };
}

/** Each joint's `bounds`. */
export function measureJoints(meshes: readonly Mesh[], table: JointTable): ReadonlyBounds[] {
  const inverseBinds = table.bindings.map(({ inverseBind }) => Float64Array.from(inverseBind ?? IDENTITY));
  const boxes = inverseBinds.map(() => new GrowingBox());
  for (const mesh of meshes) {
    const { influences, joints, weights, positions } = mesh;
    const ranges = mesh.morphs.length > 0 ? morphRanges(mesh, inverseBinds) : undefined;
    for (let vertex = 0; vertex < mesh.parts.length; vertex++) {
      for (let slot = vertex * influences; slot < (vertex + 1) * influences && weights[slot] > 0; slot++) {
        const matrix = inverseBinds[joints[slot]];
        for (let axis = 0; axis < 3; axis++) {
          const value = transformAxis(matrix, axis, positions, vertex * 3) + matrix[12 + axis];
          const low = ranges ? value + ranges.down[slot * 3 + axis] : value;
          const high = ranges ? value + ranges.up[slot * 3 + axis] : value;
          boxes[joints[slot]].include(axis, low, high);
        }
      }
    }
  }
  return boxes.map((box) => box.toBox());
}

function morphAtRest(mesh: Mesh, morphs: readonly Morph[]): Float32Array {
  const active = mesh.morphs.filter(({ morph }) => morphs[morph].weight !== 0);
  const morphed = active.length > 0 ? mesh.positions.slice() : mesh.positions;
  for (const { morph, vertices, positions } of active) {
    for (let i = 0; i < positions.length; i++) {
      morphed[vertices[Math.floor(i / 3)] * 3 + (i % 3)] += positions[i] * morphs[morph].weight;
    }
  }
  return morphed;
}

/** Around every vertex at rest, in model space. */
export function measureVertices(meshes: readonly Mesh[], morphs: readonly Morph[], table: JointTable): ReadonlyBounds {
  const box = new GrowingBox();
  for (const mesh of meshes) {
    const { influences, joints, weights } = mesh;
    const positions = morphAtRest(mesh, morphs);
    for (let vertex = 0; vertex < mesh.parts.length; vertex++) {
      for (let axis = 0; axis < 3; axis++) {
        let value = 0;
        for (let slot = vertex * influences; slot < (vertex + 1) * influences && weights[slot] > 0; slot++) {
          const matrix = table.restMatrices[joints[slot]];
          value += weights[slot] * (transformAxis(matrix, axis, positions, vertex * 3) + matrix[12 + axis]);
        }
        box.include(axis, value, value);
      }
    }
  }
  return box.toBox();
}

/** Around the origins of bones. */
export function measureBones(matrices: readonly Float64Array[]): ReadonlyBounds {
  const box = new GrowingBox();
  for (const matrix of matrices) {
    for (let axis = 0; axis < 3; axis++) box.include(axis, matrix[12 + axis], matrix[12 + axis]);
  }
  return box.toBox();
}
