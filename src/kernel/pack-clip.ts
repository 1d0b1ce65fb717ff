import { type ChannelPath, VALUE_SIZE } from '../asset/clip.js';
import type { Timeline, TimelineChannel } from '../asset/timeline.js';
import { aligned, type Kernel } from './kernel.js';
import * as L from './layout.js';
import type { Rig } from './rig.js';

const POSE_FIELD = { translation: L.POSE_TRANSLATION, rotation: L.POSE_ROTATION, scale: L.POSE_SCALE };
export const PATH_CODE: Record<ChannelPath, number> = {
  translation: L.PATH_TRANSLATION,
  rotation: L.PATH_ROTATION,
  scale: L.PATH_SCALE,
  weight: L.PATH_WEIGHT,
};
export const LISTS = [L.CLIP_VECTORS, L.CLIP_SCALARS, L.CLIP_DRIVEN];
const POINTERS = [
  L.CLIP_TIMES,
  L.CLIP_KEYS,
  L.CLIP_POSE,
  ...LISTS.flatMap((list) => [list + L.LIST_START, list + L.LIST_DRAWN_END, list + L.LIST_END]),
];

/** The byte offset of a channel in a pose. */
export function poseOffsetOf(rig: Rig, path: ChannelPath, index: number): number {
  return path === 'weight' ? rig.morphOffset + index * 4 : rig.slotOfBone[index] * L.POSE_STRIDE + POSE_FIELD[path];
}

/** A clip as the kernel reads it, but with pointers that count from its own start. */
export function packClip(rig: Rig, timeline: Timeline): Int32Array {
  const targetOf = ({ path, index }: TimelineChannel): number => poseOffsetOf(rig, path, index);
  const isDrawn = ({ path, index }: TimelineChannel): boolean =>
    path === 'weight' || rig.slotOfBone[index] < rig.drawnCount;
  const channels = timeline.channels.toSorted((a, b) => +isDrawn(b) - +isDrawn(a) || targetOf(a) - targetOf(b));
  const moving = channels.filter(({ path, values }) => values.length > VALUE_SIZE[path]);
  const keyCount = moving.length > 0 ? timeline.times.length : 0;

  let keyBytes = 0;
  const sources = new Map<TimelineChannel, number>();
  for (const channel of moving) {
    sources.set(channel, keyBytes);
    keyBytes += VALUE_SIZE[channel.path] * 4;
  }

  const pose = L.CLIP_HEADER_BYTES;
  const times = pose + rig.restPose.byteLength;
  const lists = times + keyCount * 8;
  const keys = lists + (moving.length + channels.length) * L.CHANNEL_STRIDE;
  // The kernel loads four floats even where a channel has three.
  const words = new Int32Array(aligned(keys + keyCount * keyBytes + 4) / 4);
  const floats = new Float32Array(words.buffer);
  words[L.CLIP_KEY_COUNT / 4] = keyCount;
  words[L.CLIP_KEY_BYTES / 4] = keyBytes;
  words[L.CLIP_POSE / 4] = pose;
  words[L.CLIP_TIMES / 4] = times;
  words[L.CLIP_KEYS / 4] = keys;

  new Float64Array(words.buffer, times, keyCount).set(timeline.times.subarray(0, keyCount));
  floats.set(rig.restPose, pose / 4);
  for (const channel of channels) {
    floats.set(channel.values.subarray(0, VALUE_SIZE[channel.path]), (pose + targetOf(channel)) / 4);
  }
  for (const [{ path, values }, source] of sources) {
    const size = VALUE_SIZE[path];
    for (let key = 0; key < keyCount; key++) {
      const at = (keys + key * keyBytes + source) / 4;
      for (let i = 0; i < size; i++) floats[at + i] = values[key * size + i];
    }
  }

  let entry = lists;
  const writeList = (list: number, members: TimelineChannel[]): void => {
    words[(list + L.LIST_START) / 4] = entry;
    words[(list + L.LIST_DRAWN_END) / 4] = entry + members.filter(isDrawn).length * L.CHANNEL_STRIDE;
    for (const channel of members) {
      const source = list === L.CLIP_DRIVEN ? PATH_CODE[channel.path] : (sources.get(channel) ?? 0);
      words[(entry + L.CHANNEL_TARGET) / 4] = targetOf(channel);
      words[(entry + L.CHANNEL_SOURCE) / 4] = source;
      entry += L.CHANNEL_STRIDE;
    }
    words[(list + L.LIST_END) / 4] = entry;
  };
  const vectors = moving.filter(({ path }) => path !== 'weight');
  const scalars = moving.filter(({ path }) => path === 'weight');
  writeList(L.CLIP_VECTORS, vectors);
  writeList(L.CLIP_SCALARS, scalars);
  writeList(L.CLIP_DRIVEN, channels);
  return words;
}

/** Copies a packed clip into kernel memory, and returns its address. */
export function loadPackedClip(kernel: Kernel, packed: Int32Array): number {
  const address = kernel.heap.allocate(packed.byteLength);
  kernel.words.set(packed, address / 4);
  for (const pointer of POINTERS) kernel.words[(address + pointer) / 4] += address;
  return address;
}
