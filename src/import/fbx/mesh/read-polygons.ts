import { quote } from '../../../check/errors.js';
import type { FbxObject } from '../scene/fbx-object.js';
import { child, type Numbers, numbersOf } from '../syntax/record.js';

export interface Polygons {
  /** x, y, z of each control point, as the file gives them. */
  readonly points: Numbers;
  /** The control point of each corner. */
  readonly corners: Int32Array;
  /** The first corner of each polygon, and then the count of corners. */
  readonly starts: readonly number[];
}

export function readPolygons(geometry: FbxObject): Polygons {
  const { file, record } = geometry;
  const vertices = child(record, 'Vertices');
  const points = file.finiteNumbers(vertices);
  if (vertices && points.length % 3 !== 0) {
    throw file.error(vertices, `mesh ${quote(geometry.name)} has ${points.length} coordinates, which are not triples.`);
  }

  const indices = child(record, 'PolygonVertexIndex');
  const stored = numbersOf(indices);
  const pointCount = points.length / 3;
  const corners = new Int32Array(stored.length);
  const starts = [0];
  for (let corner = 0; corner < stored.length; corner++) {
    // The last corner of a polygon is stored with its bits inverted.
    const isLast = stored[corner] < 0;
    const point = isLast ? -stored[corner] - 1 : stored[corner];
    corners[corner] = point;
    if (!(point < pointCount) || corners[corner] !== point) {
      throw file.error(indices ?? record, `mesh ${quote(geometry.name)} uses vertex ${point}, but has ${pointCount}.`);
    }
    if (isLast || corner === stored.length - 1) starts.push(corner + 1);
  }
  return { points, corners, starts };
}
