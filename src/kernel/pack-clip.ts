import type { ChannelPath } from '../asset/clip.js';
import type { KeyFormat, Lane } from './clips/key-format.js';
import type { PlannedCurve } from './clips/plan-clip.js';
import { aligned, type Kernel } from './kernel.js';
import * as L from './layout.js';
import type { Rig } from './rig.js';

export const POSE_FIELD = { translation: L.POSE_TRANSLATION, rotation: L.POSE_ROTATION, scale: L.POSE_SCALE };
export const PATH_CODE: Record<ChannelPath, number> = {
  translation: L.PATH_TRANSLATION,
  rotation: L.PATH_ROTATION,
  scale: L.PATH_SCALE,
  weight: L.PATH_WEIGHT,
};
export const LISTS = [L.CLIP_VECTORS, L.CLIP_SCALARS, L.CLIP_ROTATIONS, L.CLIP_RANGED, L.CLIP_DRIVEN];

/** A clip's header, state and lists in kernel memory. Its keys lie elsewhere. */
export interface PackedClip {
  readonly address: number;
  readonly byteLength: number;
  readonly state: number;
  /** Where its pose differs from the rest pose for good: pairs of a float's index in the pose and its value. */
  readonly constants: number;
  readonly constantsEnd: number;
}

/** The size of an entry of one of the `LISTS`. */
export function strideOf(list: number): number {
  return list === L.CLIP_RANGED ? L.RANGED_STRIDE : L.CHANNEL_STRIDE;
}

/** The byte offset of a channel in a pose. */
export function poseOffsetOf(rig: Rig, path: ChannelPath, index: number): number {
  return path === 'weight' ? rig.morphOffset + index * 4 : rig.slotOfBone[index] * L.POSE_STRIDE + POSE_FIELD[path];
}

function listOf({ curve: { path }, quantisation }: Lane): number {
  if (!quantisation) return path === 'weight' ? L.CLIP_SCALARS : L.CLIP_VECTORS;
  return path === 'rotation' && !quantisation.step.includes(0) ? L.CLIP_ROTATIONS : L.CLIP_RANGED;
}

function listConstants(rig: Rig, curves: readonly PlannedCurve[], targets: readonly number[]): number[] {
  const pairs: number[] = [];
  for (let curve = 0; curve < curves.length; curve++) {
    const { start, extent } = curves[curve];
    for (let i = 0, at = targets[curve] / 4; !extent && i < start.length; i++, at++) {
      if (Math.fround(start[i]) !== rig.restPose[at]) pairs.push(at, start[i]);
    }
  }
  return pairs;
}

/** Writes everything of a clip but its keys. It has no pose and no segment yet. */
export function packClip(kernel: Kernel, rig: Rig, curves: readonly PlannedCurve[], format: KeyFormat): PackedClip {
  const { lanes, keyBytes } = format;
  const targets = curves.map(({ path, index }) => poseOffsetOf(rig, path, index));
  const pairs = listConstants(rig, curves, targets);
  const lists = lanes.map(listOf);
  const entryBytes = lists.reduce((bytes, list) => bytes + strideOf(list), curves.length * L.CHANNEL_STRIDE);
  const byteLength = aligned(L.CLIP_HEADER_BYTES + L.STATE_BYTES + entryBytes + pairs.length * 4);
  const address = kernel.heap.allocate(byteLength);
  const { words, floats } = kernel;
  const state = address + L.CLIP_HEADER_BYTES;
  words.fill(0, state / 4, (state + L.STATE_BYTES) / 4);
  words[(address + L.CLIP_STATE) / 4] = state;
  words[(address + L.CLIP_KEY_BYTES) / 4] = keyBytes;

  let entry = state + L.STATE_BYTES;
  const drawnEnd = rig.drawnCount * L.POSE_STRIDE;
  const addEntries = (list: number, areDrawn: boolean): number => {
    for (let curve = 0, lane = -1; curve < curves.length; curve++) {
      const { path, extent } = curves[curve];
      if (extent) lane++;
      if (list !== L.CLIP_DRIVEN && !(extent && lists[lane] === list)) continue;
      if ((path === 'weight' || targets[curve] < drawnEnd) !== areDrawn) continue;
      words[(entry + L.CHANNEL_TARGET) / 4] = targets[curve];
      words[(entry + L.CHANNEL_SOURCE) / 4] = list === L.CLIP_DRIVEN ? PATH_CODE[path] : lanes[lane].source;
      const range = list === L.CLIP_RANGED && lanes[lane].quantisation;
      if (range) floats.set(range.base, (entry + L.RANGED_BASE) / 4);
      if (range) for (let i = 0; i < 4; i++) floats[(entry + L.RANGED_STEP) / 4 + i] = range.step[i] / L.MAX_STEPS;
      entry += strideOf(list);
    }
    return entry;
  };
  for (const list of LISTS) {
    const isUsed = list === L.CLIP_DRIVEN || lists.includes(list);
    words[(address + list + L.LIST_START) / 4] = entry;
    words[(address + list + L.LIST_DRAWN_END) / 4] = isUsed ? addEntries(list, true) : entry;
    words[(address + list + L.LIST_END) / 4] = isUsed ? addEntries(list, false) : entry;
  }
  floats.set(pairs, entry / 4);
  return { address, byteLength, state, constants: entry, constantsEnd: entry + pairs.length * 4 };
}

/** Makes the pose at an address one that the clip can be sampled into. */
export function fillPose({ floats }: Kernel, rig: Rig, clip: PackedClip, pose: number): void {
  floats.set(rig.restPose, pose / 4);
  for (let pair = clip.constants / 4; pair < clip.constantsEnd / 4; pair += 2) {
    floats[pose / 4 + floats[pair]] = floats[pair + 1];
  }
}
