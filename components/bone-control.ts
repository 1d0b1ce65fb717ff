import { VALUE_SIZE } from '../src/asset/clip.js';
import { Feature } from './features.js';
import type { RecordKind } from './records.js';

/** What code does to one part of a bone's local transform, or to one morph weight, after blending. */
export interface Control {
  readonly path: 'translation' | 'rotation' | 'scale' | 'weight';
  /** Of the bone or, for `'weight'`, of the morph target. */
  readonly index: number;
  /** Where that lies in a pose, in floats. */
  readonly offset: number;
  readonly value: Float32Array;
  /** Whether `value` goes on top of the animation and not in its place. */
  additive: boolean;
  weight: number;
}

export const BONE_CONTROL: RecordKind = { tag: {}, feature: Feature.boneControl, needsModel: true };

export function createControl(path: Control['path'], index: number, offset: number): Control {
  return { path, index, offset, value: new Float32Array(VALUE_SIZE[path]), additive: false, weight: 1 };
}
