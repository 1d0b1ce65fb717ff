import * as L from '../layout';
import { word } from './simd';

/** The chain whose slots alone the running job poses, or 0. */
export let chain: usize = 0;

export function selectChain(selected: usize): void {
  chain = selected;
}

/** Whether the running job poses a slot. Without a chain it poses the first `slots`. */
export function isSelected(slot: usize, slots: usize): bool {
  return chain ? load<bool>(chain + slot, L.CHAIN_MEMBERS) : slot < slots;
}

/** A slot's parent, or -1. */
export function parentOf(rig: usize, slot: i32): i32 {
  const matrix = word(word(rig, L.RIG_PARENTS) + (slot << 2), 0);
  return <i32>((matrix - word(rig, L.RIG_MATRICES)) / L.MATRIX_STRIDE) - 1;
}
