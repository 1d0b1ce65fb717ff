import type { ReadonlyVec3 } from 'gl-matrix';

/** The side of the buffer, in cells. */
export const SIDE = 64;
/** How far below the outermost surface a point may lie, in cells. */
const DEPTH_BIAS = 0.2;

/** The least and greatest depth of some triangles in each cell of one view. */
export class DepthRange {
  readonly least = new Float32Array(SIDE * SIDE).fill(Infinity);
  readonly greatest = new Float32Array(SIDE * SIDE).fill(-Infinity);
  /** How many cells have any. */
  covered = 0;
  /** For each cell that has any, the `owner` of the triangle with the greatest depth. */
  private readonly owners = new Uint16Array(SIDE * SIDE);

  clear(): void {
    this.least.fill(Infinity);
    this.greatest.fill(-Infinity);
    this.covered = 0;
  }

  /** Adds `weight` to the count of each cell's owner. */
  countOwners(counts: Float64Array, weight: number): void {
    const { owners, least } = this;
    for (let cell = 0; cell < owners.length; cell++) if (least[cell] < Infinity) counts[owners[cell]] += weight;
  }

  /** `a`, `b` and `c` are where the corners start in `points`. Returns how many cells it visited. */
  addTriangle(points: Float32Array, a: number, b: number, c: number, owner = 0): number {
    const x = points[a];
    const y = points[a + 1];
    const bx = points[b] - x;
    const by = points[b + 1] - y;
    const cx = points[c] - x;
    const cy = points[c + 1] - y;
    const area = bx * cy - by * cx;
    const right = Math.min(x + Math.max(0, bx, cx), SIDE - 1);
    const top = Math.min(y + Math.max(0, by, cy), SIDE - 1);
    let visited = 1;
    for (let row = Math.max(Math.ceil(y + Math.min(0, by, cy)), 0); row <= top; row++) {
      for (let column = Math.max(Math.ceil(x + Math.min(0, bx, cx)), 0); column <= right; column++, visited++) {
        const u = ((column - x) * cy - (row - y) * cx) / area;
        const v = ((row - y) * bx - (column - x) * by) / area;
        if (!(u >= 0 && v >= 0 && u + v <= 1)) continue;
        const depth = points[a + 2] * (1 - u - v) + points[b + 2] * u + points[c + 2] * v;
        const cell = row * SIDE + column;
        if (this.least[cell] === Infinity) this.covered++;
        if (depth < this.least[cell]) this.least[cell] = depth;
        if (depth <= this.greatest[cell]) continue;
        this.greatest[cell] = depth;
        this.owners[cell] = owner;
      }
    }
    return visited;
  }

  /** Whether nothing lies before a point on the side that its normal faces. Both are in the view's space. */
  isOutermost(point: ReadonlyVec3, normal: ReadonlyVec3): boolean {
    const column = Math.round(point[0]);
    const row = Math.round(point[1]);
    const depth = point[2] - ((column - point[0]) * normal[0] + (row - point[1]) * normal[1]) / normal[2];
    const cell = row * SIDE + column;
    return !((normal[2] > 0 ? this.greatest[cell] - depth : depth - this.least[cell]) > DEPTH_BIAS);
  }
}
