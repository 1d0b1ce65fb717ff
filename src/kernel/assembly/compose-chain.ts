import * as L from '../layout';
import { combine, writeBasis } from './hierarchy';
import { madd, word } from './simd';

/**
 * Writes the matrix at `first` times the chain's bones from `entry` on. The arithmetic is that of `composeHierarchy`,
 * so that a bone's matrix has the same bits whichever way it is found.
 */
function multiplyBones(chain: usize, pose: usize, first: usize, entry: usize, target: usize): void {
  const bases = word(word(chain, L.CHAIN_RIG), L.RIG_BASES);
  const start = word(chain, L.CHAIN_START);
  let x = v128.load(first, 0);
  let y = v128.load(first, 16);
  let z = v128.load(first, 32);
  let origin = v128.load(first, 48);
  for (const end = word(chain, L.CHAIN_END); entry < end; entry += 4) {
    const bone = pose + word(entry, 0);
    const basis = bases + ((entry - start) >> 4) * L.BASIS_STRIDE + ((entry - start) & 12);
    const alongXY = madd(x, v128.load32_splat(bone, 0), f32x4.mul(y, v128.load32_splat(bone, 4)));
    origin = f32x4.add(alongXY, madd(z, v128.load32_splat(bone, 8), origin));
    const nextX = combine(x, y, z, basis);
    const nextY = combine(x, y, z, basis + 48);
    z = combine(x, y, z, basis + 96);
    x = nextX;
    y = nextY;
  }
  v128.store(target, x, 0);
  v128.store(target, y, 16);
  v128.store(target, z, 32);
  v128.store(target, origin, 48);
}

/** Writes a bone job's result. */
export function composeChain(chain: usize, pose: usize, result: usize): void {
  const rig = word(chain, L.CHAIN_RIG);
  const start = word(chain, L.CHAIN_START);
  let basis = word(rig, L.RIG_BASES);
  for (let at = start, end = word(chain, L.CHAIN_END); at < end; at += 16, basis += L.BASIS_STRIDE) {
    inline.always(writeBasis(basis, pose + word(at, 0), pose + word(at, 4), pose + word(at, 8), pose + word(at, 12)));
  }
  multiplyBones(chain, pose, word(rig, L.RIG_MATRICES), start, result + L.RESULT_MATRIX);
  multiplyBones(chain, pose, chain + L.CHAIN_BIND, word(chain, L.CHAIN_TAIL), result + L.RESULT_IN_JOINT);
}
