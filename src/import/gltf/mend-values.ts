import type { Accessor, Animation, AnimationChannel, Document, vec4 } from '@gltf-transform/core';
import { addChannel, readKeys, removeChannel, separateTimes } from '../passes/keys.js';
import { sliceKeys } from '../passes/slice-keys.js';

/** Well within what validators allow. */
const UNIT_SLACK = 1e-4;

/** Normalises the `size` numbers at `start` in place, and returns whether that changed them. */
function normalize(values: Float32Array | number[], start: number, size: number): boolean {
  let squares = 0;
  for (let i = start; i < start + size; i++) squares += values[i] ** 2;
  const length = Math.sqrt(squares);
  if (Math.abs(length - 1) <= UNIT_SLACK) return false;
  for (let i = 0; i < size; i++) values[start + i] = length > 0 ? values[start + i] / length : Number(i === size - 1);
  return true;
}

function mendDirections(accessor: Accessor | null): Accessor | null {
  const given = accessor?.getArray();
  if (!accessor || !(given instanceof Float32Array)) return accessor;
  const values = given.slice();
  let changed = false;
  for (let at = 0; at < values.length; at += accessor.getElementSize()) changed = normalize(values, at, 3) || changed;
  return changed ? accessor.clone().setArray(values) : accessor;
}

function mendChannel(document: Document, clip: Animation, channel: AnimationChannel): void {
  const [node, path] = [channel.getTargetNode(), channel.getTargetPath()];
  if (!node || !path) return;
  const keys = readKeys(channel);
  const { times, values } = keys;
  let changed = separateTimes(times) || times[0] < 0;
  // Scaling a spline's keys would bend it.
  if (path === 'rotation' && keys.interpolation !== 'CUBICSPLINE') {
    for (let at = 0; at < values.length; at += 4) changed = normalize(values, at, 4) || changed;
  }
  if (!changed) return;
  removeChannel(channel);
  const end = Math.max(times[times.length - 1], 0);
  addChannel(document, clip, node, path, times[0] < 0 ? sliceKeys(keys, 0, end, path === 'rotation') : keys);
}

/** Repairs common exporter faults: directions and rotations that are not normalised, and bad key times. */
export function mendValues(document: Document): void {
  const root = document.getRoot();
  for (const node of root.listNodes()) {
    const rotation: vec4 = [...node.getRotation()];
    if (normalize(rotation, 0, 4)) node.setRotation(rotation);
  }
  const mended = new Map<Accessor | null, Accessor | null>();
  for (const primitive of root.listMeshes().flatMap((mesh) => mesh.listPrimitives())) {
    for (const semantic of ['NORMAL', 'TANGENT']) {
      const given = primitive.getAttribute(semantic);
      const accessor = mended.get(given) ?? mendDirections(given);
      mended.set(given, accessor);
      if (accessor !== given) primitive.setAttribute(semantic, accessor);
    }
  }
  for (const clip of root.listAnimations()) {
    for (const channel of clip.listChannels()) mendChannel(document, clip, channel);
  }
}
