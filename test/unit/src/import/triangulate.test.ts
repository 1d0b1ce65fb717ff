import { vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { triangulate } from '../../../../src/import/triangulate.js';

/** An L of area 3, counter-clockwise. */
const OUTLINE = [0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2];

test.each([0, 1, 2].flatMap((axis) => [1, -1].map((facing) => [axis, facing])))(
  'a concave polygon across axis %i, facing %i, is covered once from any first corner',
  (axis, facing) => {
    const points = [0, 1, 2, 3, 4, 5].map((corner) => {
      const point = [0, 0, 0];
      point[(axis + 1) % 3] = OUTLINE[corner * 2] * facing;
      point[(axis + 2) % 3] = OUTLINE[corner * 2 + 1];
      return point;
    });
    for (let first = 0; first < points.length; first++) {
      const indices = [99, ...points.map((_, i) => (first + i) % points.length)];
      const corners: number[] = [];
      triangulate(points.flat(), indices, 1, points.length, corners);
      let area = 0;
      for (let i = 0; i < corners.length; i += 3) {
        const [a, b, c] = corners.slice(i, i + 3).map((corner) => points[indices[corner]]);
        const signed = (vec3.cross([], vec3.subtract([], b, a), vec3.subtract([], c, a))[axis] * facing) / 2;
        expect(signed).toBeGreaterThanOrEqual(0);
        area += signed;
      }
      expect(area).toBe(3);
    }
  },
);

test.each([
  ['crosses itself', [0, 0, 2, 2, 2, 0, 0, 2]],
  ['has a spike with no area', [0, 0, 2, 0, 2, 1, 5, 1, 2, 1, 1, 1, 1, 2, 0, 2]],
  ['repeats its first corner', [0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2, 0, 0]],
])('a polygon that %s keeps all its corners', (_, outline) => {
  const points = outline.flatMap((value, i) => (i % 2 ? [value, 0] : [value]));
  const indices = Array.from({ length: outline.length / 2 }, (_, corner) => corner);
  const corners: number[] = [];
  triangulate(points, indices, 0, indices.length, corners);
  expect(new Set(corners)).toEqual(new Set(indices));
  expect(corners.length).toBeLessThanOrEqual((indices.length - 2) * 3);
});
