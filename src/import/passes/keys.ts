import type {
  Accessor,
  Animation,
  AnimationChannel,
  AnimationSampler,
  Document,
  GLTF,
  Node,
} from '@gltf-transform/core';

/** A sampler's content. Passes replace keys and never edit them, since channels and clips may share arrays. */
export interface Keys {
  readonly times: Float32Array;
  /** For a cubic spline, an in-tangent, a value and an out-tangent a key. */
  readonly values: Float32Array;
  readonly interpolation: GLTF.AnimationSamplerInterpolation;
}

export type KeyPath = GLTF.AnimationChannelTargetPath;

/** A new array of an accessor's values, with normalised integers decoded. */
export function copyFloats(accessor: Accessor | null | undefined): Float32Array<ArrayBuffer> {
  const floats = new Float32Array(accessor?.getArray() ?? []);
  if (accessor?.getNormalized()) {
    const element: number[] = [];
    const size = accessor.getElementSize();
    for (let i = 0; i < accessor.getCount(); i++) floats.set(accessor.getElement(i, element), i * size);
  }
  return floats;
}

export function createAccessor(
  document: Document,
  type: GLTF.AccessorType,
  array: Float32Array | Uint16Array,
): Accessor {
  const buffer = document.getRoot().listBuffers()[0] ?? document.createBuffer();
  return document
    .createAccessor('', buffer)
    .setType(type)
    .setArray(array as Float32Array<ArrayBuffer>);
}

export function readKeys(channel: AnimationChannel): Keys {
  const sampler = channel.getSampler();
  return {
    times: copyFloats(sampler?.getInput()),
    values: copyFloats(sampler?.getOutput()),
    interpolation: sampler?.getInterpolation() ?? 'LINEAR',
  };
}

export function constantKeys(value: readonly number[]): Keys {
  return { times: Float32Array.of(0), values: Float32Array.from(value), interpolation: 'LINEAR' };
}

/** glTF has no two keys at one time. Moves the first key of such a pair slightly earlier, and returns whether it did. */
export function separateTimes(times: Float32Array): boolean {
  let moved = false;
  for (let key = times.length - 2; key >= 0; key--) {
    const next = times[key + 1];
    if (times[key] < next) continue;
    times[key] = next - Math.max(Math.abs(next) * 2 ** -23, 2 ** -126);
    moved = true;
  }
  return moved;
}

function createSampler(document: Document, path: KeyPath | null, keys: Keys): AnimationSampler {
  const type = path === 'weights' ? 'SCALAR' : path === 'rotation' ? 'VEC4' : 'VEC3';
  return document
    .createAnimationSampler()
    .setInput(createAccessor(document, 'SCALAR', keys.times))
    .setOutput(createAccessor(document, type, keys.values))
    .setInterpolation(keys.interpolation);
}

export function addChannel(document: Document, clip: Animation, node: Node, path: KeyPath, keys: Keys): void {
  const sampler = createSampler(document, path, keys);
  const channel = document.createAnimationChannel().setTargetNode(node).setTargetPath(path).setSampler(sampler);
  clip.addSampler(sampler).addChannel(channel);
}

/** Removes a channel, and its sampler unless another channel has it too. */
export function removeChannel(channel: AnimationChannel): void {
  const sampler = channel.getSampler();
  channel.dispose();
  if (!sampler?.listParents().some(({ propertyType }) => propertyType === channel.propertyType)) sampler?.dispose();
}

/** The channels of every clip that drive a node. */
export function listChannelsOf(node: Node): AnimationChannel[] {
  return node.listParents().filter((parent): parent is AnimationChannel => parent.propertyType === 'AnimationChannel');
}

/** Gives a channel new values: `change` edits each one of three or four numbers in place. */
export function changeKeys(
  document: Document,
  channel: AnimationChannel,
  change: (value: Float32Array, isTangent: boolean) => void,
): void {
  const [node, path] = [channel.getTargetNode(), channel.getTargetPath()];
  const clip = channel.listParents().find((parent): parent is Animation => parent.propertyType === 'Animation');
  if (!node || !path || !clip) return;
  const keys = readKeys(channel);
  const size = path === 'rotation' ? 4 : 3;
  for (let i = 0; i * size < keys.values.length; i++) {
    change(keys.values.subarray(i * size, (i + 1) * size), keys.interpolation === 'CUBICSPLINE' && i % 3 !== 1);
  }
  removeChannel(channel);
  addChannel(document, clip, node, path, keys);
}
