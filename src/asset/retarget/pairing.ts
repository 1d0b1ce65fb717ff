import { quat, type ReadonlyQuat, vec3 } from 'gl-matrix';
import type { ModelAsset } from '../model-asset.js';
import { findFacing } from './find-facing.js';
import type { Match } from './match-bones.js';
import { findNeutralStance } from './neutral-stance.js';
import { between, compose, NO_ROTATION, rotate, type Stance, undo } from './stance.js';

/** A bone that rests below this fraction of the skeleton's height is a foot or a root, which stands on the ground. */
const GROUND_FRACTION = 0.15;
/** A bone that points this nearly straight up, as a cosine, is a spine or a neck. */
const UPRIGHT = Math.cos(0.6);
/** Bones nearer than this fraction of the model's size give no direction. */
const MIN_LENGTH = 1e-4;
/** The hips carry more than this fraction of the matched bones below their parent. */
const HIPS_FRACTION = 0.75;

function countBelow({ children }: Match): number {
  return children.reduce((sum, child) => sum + 1 + countBelow(child), 0);
}

function isUpright(direction: vec3): boolean {
  return direction[1] > UPRIGHT * vec3.length(direction);
}

/** The offsets from a bone to its skinned children. */
function findLimbs({ bones, joints }: ModelAsset, { positions }: Stance, bone: number): vec3[] {
  const children = joints.filter((joint) => joint.inverseBind && bones[joint.bone].parent === bone);
  return Array.from(new Set(children.map((joint) => joint.bone)), (child) =>
    between(positions[bone], positions[child]),
  );
}

/** The mapping from one skeleton's motion to the other's, derived from their rest poses. */
export class Pairing {
  readonly sourceRest: Stance;
  readonly targetRest: Stance;
  /** From the source's model space to the target's. */
  readonly facing: ReadonlyQuat;
  /** The first match of each leg that stands on the ground. */
  readonly feet: readonly Match[];
  private readonly grounded: ReadonlySet<Match>;

  constructor(
    readonly source: ModelAsset,
    readonly target: ModelAsset,
    readonly matches: readonly Match[],
    facing?: ReadonlyQuat,
  ) {
    this.sourceRest = findNeutralStance(
      source,
      matches.map((match) => match.source),
    );
    this.targetRest = findNeutralStance(
      target,
      matches.map((match) => match.target),
    );
    const from = matches.map((match) => this.sourceRest.positions[match.source]);
    const to = matches.map((match) => this.targetRest.positions[match.target]);
    // A single chain is a limb, whose direction is its pose and says nothing of how the model stands.
    const branches = matches.some(({ children }) => children.length > 1);
    this.facing = facing ?? (branches ? findFacing(from, to) : NO_ROTATION);

    const heights = [from.map((point) => rotate(point, this.facing)[1]), to.map((point) => point[1])];
    const [lowInSource, lowInTarget] = heights.map((ofModel) => {
      const ground = Math.min(0, ...ofModel);
      const limit = ground + GROUND_FRACTION * (Math.max(...ofModel) - ground);
      return ofModel.map((height) => height < limit);
    });
    this.grounded = new Set(matches.filter((_, index) => lowInSource[index] && lowInTarget[index]));
    this.feet = [...this.grounded].filter(({ parent }) => parent && !this.grounded.has(parent));
  }

  /** Whether toes point opposite ways once the left sides are aligned, as in a file of the wrong handedness. */
  isMirrored(): boolean {
    const toes = this.feet.flatMap((foot) => foot.children.map((toe) => this.restOffsets(foot, toe)));
    return toes.length > 1 && toes.every(([from, to]) => from[0] * to[0] + from[2] * to[2] < 0);
  }

  isAboveGround(match: Match): boolean {
    return !this.grounded.has(match);
  }

  /** For each match, the target bone's rotation in model space is `facing`, the source bone's, and then this. */
  measureOffsets(): Map<Match, quat> {
    const swings = new Map<Match | undefined, ReadonlyQuat>();
    const offsets = new Map<Match, quat>();
    for (const match of this.matches) {
      const swing = this.swingToSource(match, swings.get(match.parent) ?? NO_ROTATION);
      const sourceRotation = compose(this.facing, this.sourceRest.rotations[match.source]);
      swings.set(match, swing);
      offsets.set(match, compose(undo(sourceRotation), swing, this.targetRest.rotations[match.target]));
    }
    return offsets;
  }

  /** How many times as long the target's legs are or, without legs, its bones. */
  measureScale(): number {
    const legs = new Set<Match>();
    for (const foot of this.feet) {
      for (let link = foot; link.parent?.children.length === 1; link = link.parent) legs.add(link);
    }
    for (const links of [legs, this.matches]) {
      let [sourceLength, targetLength] = [0, 0];
      for (const link of links) {
        const [from, to] = this.restOffsets(link.parent ?? link, link);
        sourceLength += vec3.length(from);
        targetLength += vec3.length(to);
      }
      if (sourceLength > 0 && targetLength > 0) return targetLength / sourceLength;
    }
    return this.target.size / this.source.size;
  }

  /** The matches whose travel is carried over: the topmost, and from a root down to the hips. */
  findCarriers(slides: (sourceBone: number) => boolean): Set<Match> {
    const carriers = new Set(this.matches.filter(({ parent }) => !parent));
    for (const carrier of carriers) {
      const hips = carrier.children.find((child) => 1 + countBelow(child) > HIPS_FRACTION * countBelow(carrier));
      if (hips && (this.grounded.has(carrier) || slides(hips.source))) carriers.add(hips);
    }
    return carriers;
  }

  /** The offset from one match to another at rest, in the source and in the target, both in the target's space. */
  private restOffsets(from: Match, to: Match): [vec3, vec3] {
    const [source, target] = [this.sourceRest.positions, this.targetRest.positions];
    return [
      rotate(between(source[from.source], source[to.source]), this.facing),
      between(target[from.target], target[to.target]),
    ];
  }

  /** Where a bone points at rest, as `restOffsets` gives it, or zeros if it has no one direction. */
  private findDirections(match: Match): [vec3, vec3] {
    if (match.children.length === 1) return this.restOffsets(match, match.children[0]);
    // A forearm still points at its hand where the hands do not match. A head does not point at its jaw.
    const own = findLimbs(this.target, this.targetRest, match.target);
    const isLimb = match.parent && !this.restOffsets(match.parent, match).every(isUpright);
    if (match.children.length > 0 || own.length !== 1 || !isLimb) return [vec3.create(), vec3.create()];
    const wanted = vec3.create();
    for (const limb of findLimbs(this.source, this.sourceRest, match.source)) vec3.add(wanted, wanted, limb);
    return [rotate(wanted, this.facing), own[0]];
  }

  /**
   * The rotation from a target bone's rest pose to the source's, as from an A-pose to a T-pose. Feet and spines get
   * none, since they differ by build and not by pose. A bone with no single direction follows its parent.
   */
  private swingToSource(match: Match, ofParent: ReadonlyQuat): ReadonlyQuat {
    if (this.grounded.has(match)) return NO_ROTATION;
    const [wanted, own] = this.findDirections(match);
    if (vec3.length(wanted) < MIN_LENGTH * this.source.size) return ofParent;
    if (vec3.length(own) < MIN_LENGTH * this.target.size) return ofParent;
    if (isUpright(wanted) && isUpright(own)) return ofParent;
    vec3.normalize(wanted, wanted);
    vec3.normalize(own, own);
    return compose(quat.rotationTo([0, 0, 0, 1], rotate(own, ofParent), wanted), ofParent);
  }
}
