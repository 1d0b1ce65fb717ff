import { mat4 } from 'gl-matrix';
import { OssatureError } from '../../check/errors.js';
import { isMirroredAtRest } from '../mirrored-at-rest.js';
import type { Binding } from './geometry.js';

/** Vertices name their joints and their part in 16 bits. */
export const MAX_INDICES = 65536;

/** The model's joints, in order of first use. Skins that bind a bone alike share one. */
export class JointTable {
  readonly bindings: Binding[] = [];
  /** For each joint, what takes its vertices to their rest positions in model space. */
  readonly restMatrices: Float64Array[] = [];
  /** For each joint, whether that turns its triangles inside out. */
  readonly mirrored: boolean[] = [];
  private readonly byValue = new Map<string, number>();
  private readonly byIdentity = new Map<Binding, number>();

  constructor(private readonly boneMatrices: readonly Float64Array[]) {}

  indexOf(binding: Binding): number {
    const known = this.byIdentity.get(binding);
    if (known !== undefined) return known;
    const key = `${binding.bone} ${Array.from(binding.inverseBind ?? []).join()}`;
    const index = this.byValue.get(key) ?? this.add(binding);
    this.byValue.set(key, index);
    this.byIdentity.set(binding, index);
    return index;
  }

  private add(binding: Binding): number {
    if (this.bindings.length === MAX_INDICES) {
      throw new OssatureError(`The model binds its vertices to more than ${MAX_INDICES} joints. Split it up.`);
    }
    const matrix = this.boneMatrices[binding.bone].slice();
    if (binding.inverseBind) mat4.multiply(matrix, matrix, binding.inverseBind);
    this.restMatrices.push(matrix);
    this.mirrored.push(isMirroredAtRest(this.boneMatrices[binding.bone], binding.inverseBind));
    return this.bindings.push(binding) - 1;
  }
}
