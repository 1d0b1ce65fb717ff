import { quote } from '../../../check/errors.js';
import { derive, type PropertyReader, type Signal } from '../animation/signal.js';
import type { FbxFile } from '../fbx-file.js';
import { deformersOf, type FbxObject } from '../scene/fbx-object.js';
import { child, children, type FbxRecord, numberOf, type Numbers, textOf } from '../syntax/record.js';

/** One morph target. */
export interface Shape {
  readonly name: string;
  readonly record: FbxRecord;
  /** The percentage of its channel at which it is fully applied. */
  readonly peak: number;
  /** How much of each offset counts, in percent, where Blender masks the shape by a vertex group. */
  readonly mask?: Numbers;
}

/** A slider that drives a shape, and the in-betweens on the way to it. */
export interface MorphChannel {
  readonly owner: FbxObject;
  readonly property: string;
  /** The percentage where the owner does not have the property. */
  readonly fallback: number;
  /** By ascending peak. */
  readonly shapes: readonly Shape[];
}

const FULL = 100;

function readChannel(deformer: FbxObject, owner: FbxObject): MorphChannel {
  const { file, record } = owner;
  const prefix = `${deformer.name}.`;
  const name = owner.name.startsWith(prefix) ? owner.name.slice(prefix.length) : owner.name;
  const weights = file.finiteNumbers(child(record, 'FullWeights'));
  const stages = owner.attached('Geometry', 'Shape').map(({ record }, i) => {
    return file.isFromBlender ? { record, peak: FULL, mask: weights } : { record, peak: weights.at(i) ?? FULL };
  });
  const shapes = stages
    .sort((a, b) => a.peak - b.peak)
    .map((stage, i) => ({
      ...stage,
      name: i === stages.length - 1 ? name : `${name}@${Number(stage.peak.toFixed(2))}`,
    }));
  return { owner, property: 'DeformPercent', fallback: numberOf(child(record, 'DeformPercent')) || 0, shapes };
}

/** Older files keep the shapes inside the mesh, each driven by a property of its name. */
function readInlineChannel(model: FbxObject, geometry: FbxObject, record: FbxRecord): MorphChannel {
  const property = textOf(record) ?? '';
  const shapes = [{ name: model.file.decode(property), record, peak: FULL }];
  return { owner: geometry.states(property) ? geometry : model, property, fallback: 0, shapes };
}

export function readMorphs(model: FbxObject, geometry: FbxObject): MorphChannel[] {
  const inline = children(geometry.record, 'Shape').map((record) => readInlineChannel(model, geometry, record));
  const linked = deformersOf('BlendShape', geometry).flatMap((deformer) =>
    deformersOf('BlendShapeChannel', deformer).map((each) => readChannel(deformer, each)),
  );
  return [...inline, ...linked].filter(({ shapes }) => shapes.length > 0);
}

/** A shape's `Vertices` or `Normals` as an offset for every control point. Undefined if all are zero. */
export function readOffsets(file: FbxFile, shape: Shape, field: string, pointCount: number): Float32Array | undefined {
  const points = file.finiteNumbers(child(shape.record, 'Indexes'));
  const stored = file.finiteNumbers(child(shape.record, field));
  if (stored.every((value) => value === 0)) return undefined;
  if (stored.length !== points.length * 3) {
    const sizes = `${points.length} vertices, but has ${stored.length} numbers in ${quote(field)}`;
    throw file.error(shape.record, `shape ${quote(shape.name)} moves ${sizes}.`);
  }
  file.reserve(shape.record, pointCount * 3 * Float32Array.BYTES_PER_ELEMENT);
  const offsets = new Float32Array(pointCount * 3);
  const mask = shape.mask?.length === points.length ? shape.mask : undefined;
  for (let i = 0; i < points.length; i++) {
    if (points[i] < 0 || points[i] >= pointCount) continue;
    const maskWeight = mask ? mask[i] / FULL : 1;
    for (let axis = 0; axis < 3; axis++) offsets[points[i] * 3 + axis] += stored[i * 3 + axis] * maskWeight;
  }
  return offsets;
}

/** Splits a channel's weight between the two shapes on either side of `percent`. The mesh itself is a shape at 0. */
function splitWeight(out: number[], first: number, shapes: readonly Shape[], percent: number): void {
  const step = percent > 0 ? 1 : -1;
  let near = -1;
  let far = -1;
  for (let i = step > 0 ? 0 : shapes.length - 1; i >= 0 && i < shapes.length; i += step) {
    if (shapes[i].peak < 0 !== step < 0) continue;
    near = far;
    far = i;
    if (Math.abs(shapes[i].peak) > Math.abs(percent)) break;
  }
  // With no shape on this side of 0, the nearest on the other side is applied in reverse.
  if (far < 0) far = step > 0 ? shapes.length - 1 : 0;
  const from = near < 0 ? 0 : shapes[near].peak;
  if (shapes[far].peak === from) return;
  out[first + far] = (percent - from) / (shapes[far].peak - from);
  if (near >= 0) out[first + near] = 1 - out[first + far];
}

/** The weights of all the channels' shapes. */
export function morphWeights(channels: readonly MorphChannel[], read: PropertyReader): Signal {
  const percents = channels.map(({ owner, property, fallback }) => read(owner, property, [fallback]));
  const count = channels.reduce((sum, { shapes }) => sum + shapes.length, 0);
  return derive(percents, count, (out, time) => {
    out.fill(0);
    let first = 0;
    channels.forEach(({ shapes }, channel) => {
      splitWeight(out, first, shapes, percents[channel].at(time)[0]);
      first += shapes.length;
    });
  });
}
