import type { FbxObject } from '../scene/fbx-object.js';
import type { Curve } from './curve.js';

/** A few numbers as a function of the file's time. */
export interface Signal {
  /** The curves that move it. Without any it is constant. */
  readonly curves: readonly Curve[];
  /** Whether the take has keys for it, even keys that never change. */
  readonly isKeyed: boolean;
  /** The result is valid until the next call. */
  at(time: number): readonly number[];
}

/** The part of the file's time that a take covers. */
export interface SampledRange {
  readonly start: number;
  readonly stop: number;
}

/** Gives a property as it is at rest or in one take. `fallback` is its value where the file has none. */
export type PropertyReader = (object: FbxObject, name: string, fallback: readonly number[]) => Signal;

export function constant(value: readonly number[], isKeyed = false): Signal {
  return { curves: [], isKeyed, at: () => value };
}

export const atRest: PropertyReader = (object, name, fallback) => constant(object.vector(name, fallback));

/** A signal of `size` numbers, which `compute` writes from the values of `inputs`. */
export function derive(
  inputs: readonly Omit<Signal, 'at'>[],
  size: number,
  compute: (out: number[], time: number) => void,
): Signal {
  const isKeyed = inputs.some((input) => input.isKeyed);
  const out = new Array<number>(size).fill(0);
  if (inputs.every(({ curves }) => curves.length === 0)) {
    compute(out, 0);
    return constant(out, isKeyed);
  }
  const curves = new Set<Curve>();
  for (const input of inputs) for (const curve of input.curves) curves.add(curve);
  const at = (time: number): number[] => {
    compute(out, time);
    return out;
  };
  return { curves: [...curves], isKeyed, at };
}

export function isAlways(signal: Signal, value: number): boolean {
  return signal.curves.length === 0 && signal.at(0).every((each) => each === value);
}
