import { mat4 } from 'gl-matrix';
import type { ModelAsset } from '../asset/model-asset.js';
import { chainOf } from './clips/traced-chain.js';
import { aligned, type Kernel } from './kernel.js';
import * as L from './layout.js';
import { LISTS, strideOf } from './pack-clip.js';
import type { LoadedRig } from './rig.js';

/** A block of kernel memory. */
export interface Allocation {
  readonly address: number;
  readonly byteLength: number;
}

/** A bone and its ancestors, which is all that its matrix takes. */
export interface BoneChain extends Allocation {
  readonly bone: number;
  /** By slot: 1 if it is in the chain. */
  readonly members: Uint8Array;
  /** The joint of the lowest bone in the chain that has one, or -1. */
  readonly joint: number;
}

/** The first joint of a bone from whose matrix the bone's own can be had, and the matrix that does it. */
function findJoint({ joints }: ModelAsset, bone: number): { joint: number; bind: mat4 } | undefined {
  for (const [joint, { bone: own, inverseBind }] of joints.entries()) {
    const bind = own === bone && (inverseBind ? mat4.invert(mat4.create(), inverseBind) : mat4.create());
    if (bind) return { joint, bind };
  }
  return undefined;
}

export function loadChain(kernel: Kernel, asset: ModelAsset, rig: LoadedRig, bone: number): BoneChain {
  const bones = chainOf(asset, bone);
  const slots = bones.map((link) => rig.slotOfBone[link]);
  const members = new Uint8Array(Math.ceil(asset.bones.length / 4) * 4);
  for (const slot of slots) members[slot] = 1;
  const anchor = bones.findLastIndex((link) => findJoint(asset, link));
  const { joint = -1, bind = mat4.create() } = findJoint(asset, bones[anchor]) ?? {};

  const paddedCount = Math.ceil(slots.length / 4) * 4;
  const byteLength = aligned(L.CHAIN_MEMBERS + members.length + paddedCount * 4);
  const address = kernel.heap.allocate(byteLength);
  const { words, floats } = kernel;
  const start = address + L.CHAIN_MEMBERS + members.length;
  words[(address + L.CHAIN_RIG) / 4] = rig.address;
  words[(address + L.CHAIN_START) / 4] = start;
  words[(address + L.CHAIN_END) / 4] = start + slots.length * 4;
  words[(address + L.CHAIN_TAIL) / 4] = start + (anchor + 1) * 4;
  floats.set(bind, (address + L.CHAIN_BIND) / 4);
  words.set(new Int32Array(members.buffer), (address + L.CHAIN_MEMBERS) / 4);
  for (let i = 0; i < paddedCount; i++) words[start / 4 + i] = (slots[i] ?? slots.at(-1)) * L.POSE_STRIDE;
  return { address, byteLength, bone, members, joint };
}

/** A clip that shares the keys and the pose of the one at `clip`, but lists only a chain's channels. */
export function filterClip(kernel: Kernel, clip: number, { members }: BoneChain): Allocation {
  const read = (address: number): number => kernel.words[address / 4];
  const kept = LISTS.map((list) => {
    const entries: number[] = [];
    for (
      let entry = read(clip + list + L.LIST_START);
      entry < read(clip + list + L.LIST_END);
      entry += strideOf(list)
    ) {
      if (members[Math.floor(read(entry + L.CHANNEL_TARGET) / L.POSE_STRIDE)]) entries.push(entry);
    }
    return entries;
  });
  const byteLength = aligned(
    LISTS.reduce((bytes, list, index) => bytes + kept[index].length * strideOf(list), L.CLIP_HEADER_BYTES),
  );
  const address = kernel.heap.allocate(byteLength);
  const { words } = kernel;
  let end = address;
  const append = (from: number, bytes: number): void => {
    words.copyWithin(end / 4, from / 4, (from + bytes) / 4);
    end += bytes;
  };
  append(clip, L.CLIP_HEADER_BYTES);
  LISTS.forEach((list, index) => {
    words[(address + list + L.LIST_START) / 4] = end;
    for (const entry of kept[index]) append(entry, strideOf(list));
    words[(address + list + L.LIST_DRAWN_END) / 4] = words[(address + list + L.LIST_END) / 4] = end;
  });
  return { address, byteLength };
}
