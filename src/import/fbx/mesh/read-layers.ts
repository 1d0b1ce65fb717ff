import { quote } from '../../../check/errors.js';
import type { FbxObject } from '../scene/fbx-object.js';
import { child, children, type FbxRecord, numberOf, type Numbers, numbersOf, textOf } from '../syntax/record.js';
import type { Polygons } from './read-polygons.js';

/** Normals, texture coordinates or colours. */
export interface Attribute {
  readonly size: number;
  readonly values: Numbers;
  /** For each corner, where its numbers start in `values`, or -1 if it has none. */
  readonly offsets: Int32Array;
}

export interface AttributeKind {
  readonly element: string;
  readonly values: string;
  readonly indices: string;
  readonly size: number;
}

export const NORMALS: AttributeKind = {
  element: 'LayerElementNormal',
  values: 'Normals',
  indices: 'NormalsIndex',
  size: 3,
};
export const UVS: AttributeKind = { element: 'LayerElementUV', values: 'UV', indices: 'UVIndex', size: 2 };
export const COLORS: AttributeKind = { element: 'LayerElementColor', values: 'Colors', indices: 'ColorIndex', size: 4 };

/** From the lowest layer up. */
function listElements(geometry: FbxObject, type: string): FbxRecord[] {
  return children(geometry.record, type).sort((a, b) => (numberOf(a) ?? 0) - (numberOf(b) ?? 0));
}

/** The layer element of that name, or else the one of the lowest layer. */
function findElement(geometry: FbxObject, type: string, name?: string): FbxRecord | undefined {
  const elements = listElements(geometry, type);
  return (name ? elements.find((element) => textOf(child(element, 'Name')) === name) : undefined) ?? elements.at(0);
}

/** For each corner, which entry of a layer element it takes. */
function mapCorners(mapping: string | undefined, { corners, starts }: Polygons): Int32Array | undefined {
  if (mapping === 'ByVertice' || mapping === 'ByVertex' || mapping === 'ByControlPoint') return corners.slice();
  const entries = new Int32Array(corners.length);
  if (mapping === 'ByPolygonVertex') {
    for (let corner = 0; corner < entries.length; corner++) entries[corner] = corner;
  } else if (mapping === 'ByPolygon') {
    for (let polygon = 0; polygon + 1 < starts.length; polygon++)
      entries.fill(polygon, starts[polygon], starts[polygon + 1]);
  } else if (mapping !== 'AllSame') {
    return undefined;
  }
  return entries;
}

export function readAttribute(
  geometry: FbxObject,
  polygons: Polygons,
  kind: AttributeKind,
  name?: string,
): Attribute | undefined {
  const element = findElement(geometry, kind.element, name);
  const values = numbersOf(child(element, kind.values));
  if (values.length === 0) return undefined;
  const isDirect = textOf(child(element, 'ReferenceInformationType')) === 'Direct';
  const indices = numbersOf(isDirect ? undefined : child(element, kind.indices));
  const count = Math.floor(values.length / kind.size);
  const stated = textOf(child(element, 'MappingInformationType'));
  // Some exporters say "ByPolygon" of what they write for each corner.
  const isMisnamed = stated === 'ByPolygon' && (indices.length || count) === polygons.corners.length;
  const offsets = mapCorners(isMisnamed ? 'ByPolygonVertex' : stated, polygons);

  let isSound = offsets !== undefined;
  for (let corner = 0; offsets && corner < offsets.length; corner++) {
    const entry = indices.length > 0 ? indices[offsets[corner]] : offsets[corner];
    offsets[corner] = entry >= 0 && entry < count ? Math.floor(entry) * kind.size : -1;
    // An index of -1 is how a corner is left unmapped.
    if (!(entry < count)) isSound = false;
  }
  if (!isSound) {
    const problem = `The ${quote(kind.values)} of mesh ${quote(geometry.name)} do not cover its polygons`;
    geometry.file.warn('bad-attribute', `${problem}. Defaults stand in for those that are missing.`);
  }
  return offsets && { size: kind.size, values, offsets };
}

/**
 * Gives each polygon's number in a list of the node's, such as its materials, or -1 if the mesh does not say.
 * Exporters spread the choices over layers, each with -1 for the others' polygons, so the lowest that has one counts.
 */
export function readPolygonChoices(geometry: FbxObject, type: string, list: string): (polygon: number) => number {
  const layers = listElements(geometry, type).map((element) => {
    const choices = numbersOf(child(element, list));
    const isAllSame = textOf(child(element, 'MappingInformationType')) === 'AllSame';
    return { choices, last: isAllSame ? 0 : choices.length - 1 };
  });
  return (polygon) => {
    for (const { choices, last } of layers) {
      const choice = choices[Math.min(polygon, last)];
      if (choice >= 0) return choice;
    }
    return -1;
  };
}
