import type { Attribute } from './read-layers.js';
import type { Polygons } from './read-polygons.js';

/** The most vertices of one control point to compare, so that the centre of a large triangle fan stays cheap. */
const MAX_COMPARED = 16;

/** Triangles over shared vertices. */
export interface Welded {
  readonly indices: Uint32Array<ArrayBuffer>;
  /** For each vertex, the first corner that it stands for and its control point. */
  readonly corners: Int32Array;
  readonly points: Int32Array;
}

function haveSameValues(attributes: readonly Attribute[], corner: number, other: number): boolean {
  for (const { size, values, offsets } of attributes) {
    const a = offsets[corner];
    const b = offsets[other];
    if (a === b) continue;
    if (a < 0 || b < 0) return false;
    for (let i = 0; i < size; i++) if (values[a + i] !== values[b + i]) return false;
  }
  return true;
}

/** Makes one vertex of the corners that share a control point and all their attributes. */
export class Welder {
  /** For each control point, its latest vertex. */
  private readonly latest: Int32Array;

  constructor(private readonly polygons: Polygons) {
    this.latest = new Int32Array(polygons.points.length / 3).fill(-1);
  }

  /** @param triangles Three corners each. */
  weld(triangles: readonly number[], attributes: readonly Attribute[]): Welded {
    const { latest, polygons } = this;
    const indices = new Uint32Array(triangles.length);
    const corners = new Int32Array(triangles.length);
    const points = new Int32Array(triangles.length);
    const earlier = new Int32Array(triangles.length);
    let count = 0;
    for (let i = 0; i < triangles.length; i++) {
      const corner = triangles[i];
      const point = polygons.corners[corner];
      let vertex = latest[point];
      for (let tries = 1; vertex >= 0 && !haveSameValues(attributes, corner, corners[vertex]); tries++) {
        vertex = tries < MAX_COMPARED ? earlier[vertex] : -1;
      }
      if (vertex < 0) {
        vertex = count++;
        corners[vertex] = corner;
        points[vertex] = point;
        earlier[vertex] = latest[point];
        latest[point] = vertex;
      }
      indices[i] = vertex;
    }
    for (let vertex = 0; vertex < count; vertex++) latest[points[vertex]] = -1;
    return { indices, corners: corners.subarray(0, count), points: points.subarray(0, count) };
  }
}
