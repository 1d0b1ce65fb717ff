// The fingerprints of release db74138, which hashed every bit of each number. They are read, and never written.
import type { Clip } from '../asset/clip.js';
import type { Material, ModelAsset } from '../asset/model-asset.js';
import { graphOf } from '../machine/define-state-machine.js';
import type { StateMachine } from '../machine/definition.js';
import { hashClip, hashModel, hashOf, numbersOf, once, sumVertices } from './hash.js';

/** The search for another engine's fingerprint ends after so many tries, or so many bytes hashed. */
const MAX_TRIES = 3 ** 7;
const MAX_BYTES = 2 ** 26;
/** What hashing a vertex costs, in bytes of an image. */
const VERTEX_BYTES = 128;
const NUDGES = [0n, 1n, -1n];

export const unroundedClip = once((clip: Clip) => hashClip(clip));
export const unroundedMachine = once((machine: StateMachine) => hashOf(graphOf(machine).source));
export const unroundedModel = once((model: ModelAsset) => hashWith(model, numbersOf));

function hashWith(model: ModelAsset, materialNumbers: (material: Material) => number[]): string {
  return hashModel(model, sumVertices(model.meshes, undefined, materialNumbers), model.clips.map(unroundedClip));
}

/** The number so many places along in the order of all doubles. */
function nudge(value: number, places: bigint): number {
  const doubles = Float64Array.of(value);
  new BigInt64Array(doubles.buffer)[0] += places;
  return doubles[0];
}

/** What the model's fingerprint may have been on an engine whose `**` gave its materials other last bits. */
export const unroundedElsewhere = once((model: ModelAsset): ReadonlySet<string> => {
  const numbers = new Set(model.meshes.flatMap(({ material }) => numbersOf(material)));
  const inexact = [...numbers].filter((value) => value !== Math.fround(value) && value !== +value.toPrecision(12));
  const bytes = model.meshes.reduce((sum, { positions, material }) => {
    return sum + (positions.length / 3) * VERTEX_BYTES + (material.texture?.bytes.length ?? 0);
  }, 0);
  const tries = Math.min(NUDGES.length ** inexact.length, MAX_TRIES, MAX_BYTES / bytes);
  const fingerprints = new Set<string>();
  for (let attempt = 1; attempt < tries; attempt++) {
    let digits = attempt;
    const nudged = new Map<number, number>();
    for (const value of inexact) {
      nudged.set(value, nudge(value, NUDGES[digits % NUDGES.length]));
      digits = Math.floor(digits / NUDGES.length);
    }
    fingerprints.add(hashWith(model, (material) => numbersOf(material).map((value) => nudged.get(value) ?? value)));
  }
  return fingerprints;
});
