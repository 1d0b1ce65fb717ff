import { vec3 } from 'gl-matrix';
import { atRest, constant, derive, type PropertyReader, type Signal } from '../animation/signal.js';
import type { Branch } from './hierarchy.js';
import { ONES, type Pose, readScale } from './local-transform.js';

/** Of `InheritType`: the parent's scale applies along the child's own axes, as in glTF, or not at all. */
const ALONG_OWN_AXES = 0;
const PLAIN = 1;
const IGNORED = 2;

/** Scales whose axes differ by less than this fraction are uniform. Exporters leave noise of about a tenth of it. */
const UNIFORM = 2e-4;
/** A scale that shrinks below this fraction of its largest is too near to zero to be divided out. */
const VANISHING = 0.01;

function modeOf({ model, parent }: Branch): number {
  const mode = parent ? model.number('InheritType', PLAIN) : PLAIN;
  return mode === ALONG_OWN_AXES || mode === IGNORED ? mode : PLAIN;
}

function multiply(a: Signal, b: Signal): Signal {
  return derive([a, b], 3, (out, time) => vec3.multiply(out, a.at(time), b.at(time)));
}

/** Whether a scale is uniform and well away from zero, at rest and at every key. */
function isEven(signals: readonly Signal[]): boolean {
  let least = Infinity;
  let most = -Infinity;
  for (const signal of signals) {
    for (const times of [[0], ...signal.curves.map(({ keys }) => keys.times)]) {
      for (const time of times) {
        const [x, y, z] = signal.at(time);
        if (Math.max(Math.abs(y - x), Math.abs(z - x)) > UNIFORM * Math.abs(x)) return false;
        least = Math.min(least, x);
        most = Math.max(most, x);
      }
    }
  }
  return least > VANISHING * most || most < VANISHING * least;
}

/**
 * Expresses FBX's three ways to inherit scale in glTF's one. A child that does not plainly inherit an even scale just
 * divides it out. Any other scale is moved to a helper below its node, and such children do not hang from the helper.
 */
export class Inheritance {
  /** The ancestor whose scale multiplies a node's own, axis by axis. */
  private readonly donors = new Map<Branch, Branch | undefined>();
  private readonly evenness = new Map<Branch, boolean>();
  private readonly helped = new Set<Branch>();

  /**
   * @param branches Parents first.
   * @param takes Every take of the file, since all of them share one hierarchy.
   */
  constructor(
    branches: readonly Branch[],
    private readonly takes: readonly PropertyReader[],
  ) {
    for (const branch of branches) {
      const { parent } = branch;
      const mode = modeOf(branch);
      if (!parent || mode === PLAIN) continue;
      this.donors.set(branch, mode === IGNORED ? this.donors.get(parent) : parent);
      if (!this.hasEvenScale(parent)) this.helped.add(parent);
    }
  }

  hasHelper(branch: Branch): boolean {
    return this.helped.has(branch);
  }

  inheritsPlainly(branch: Branch): boolean {
    return !this.donors.has(branch);
  }

  /** The scale that is applied last to a node's mesh: its own and its donors'. */
  fullScale(branch: Branch, read: PropertyReader): Signal {
    const own = readScale(branch.model, read);
    const donor = this.donors.get(branch);
    return donor ? multiply(own, this.fullScale(donor, read)) : own;
  }

  /** The pose that gives a node the same place under glTF's rule. */
  adjust(branch: Branch, local: Pose, read: PropertyReader): Pose {
    const { parent } = branch;
    const isHelped = this.hasHelper(branch);
    if (!parent || this.inheritsPlainly(branch)) return isHelped ? { ...local, scale: constant(ONES) } : local;
    if (!isHelped && !this.hasHelper(parent) && this.donors.get(branch) === parent) return local;

    const above = this.fullScale(parent, read);
    const scale = isHelped ? constant(ONES) : this.fullScale(branch, read);
    if (this.hasHelper(parent)) return { ...local, translation: multiply(local.translation, above), scale };
    return {
      ...local,
      scale: derive([scale, above], 3, (out, time) => vec3.divide(out, scale.at(time), above.at(time))),
    };
  }

  private hasEvenScale(branch: Branch): boolean {
    let even = this.evenness.get(branch);
    if (even === undefined) {
      const donor = this.donors.get(branch);
      const scales = [atRest, ...this.takes].map((read) => readScale(branch.model, read));
      even = isEven(scales) && (!donor || this.hasEvenScale(donor));
      this.evenness.set(branch, even);
    }
    return even;
  }
}
