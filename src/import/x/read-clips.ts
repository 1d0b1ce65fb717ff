import { quote } from '../../check/errors.js';
import type { Conversion } from './conversion.js';
import { Fields } from './fields.js';
import { readTracks, type Tracks } from './read-keys.js';
import { childrenOf, type XFile, type XObject, type XReference } from './x-file.js';

/** The keys of one frame. */
export interface Motion {
  /** A reference to the frame or, in old files, the frame itself. */
  readonly target: XObject | XReference;
  readonly tracks: Tracks;
}

export interface ClipData {
  readonly name: string;
  readonly motions: readonly Motion[];
  /** If the file states it. */
  readonly ticksPerSecond?: number;
}

const SLOWEST_RATE = 1e-3;

/** Undefined for a rate of 0, which some exporters write for none. */
function readRate(file: XFile, object: XObject | undefined): number | undefined {
  const rate = object ? new Fields(file, object).finite('rate', 1)[0] : 0;
  return rate >= SLOWEST_RATE ? rate : undefined;
}

function readMotion(file: XFile, animation: XObject): Motion {
  const target = animation.children.find(({ template }) => template === undefined || template === 'Frame');
  // With no reference, the animation's own name is all there is to go by.
  return { target: target ?? { name: animation.name, at: animation.at }, tracks: readTracks(file, animation) };
}

/** The file's animation sets. Animations that are in no set make one more. */
export function readClips({ file, context }: Conversion): ClipData[] {
  const motions = new Map<XObject, Motion>();
  const loose = new Set(file.objects.filter(({ template }) => template === 'Animation'));
  const readMotions = (children: Iterable<XObject | XReference>): Motion[] => {
    const animations = [...children].flatMap((child) => {
      const animation = file.resolve(child, 'Animation');
      if (!animation && !child.template) {
        context.warn('missing-reference', `The animation ${quote(child.name)} is not in the file.`);
      }
      return animation ?? [];
    });
    return [...new Set(animations)].flatMap((animation) => {
      const motion = motions.get(animation) ?? readMotion(file, animation);
      motions.set(animation, motion);
      loose.delete(animation);
      return motion.tracks.size > 0 ? motion : [];
    });
  };

  const clips: ClipData[] = [];
  const firstRate = file.objects.find(({ template }) => template === 'AnimTicksPerSecond');
  let rate = readRate(file, firstRate);
  for (const object of file.objects) {
    if (object.template === 'AnimTicksPerSecond') rate = readRate(file, object) ?? rate;
    if (object.template !== 'AnimationSet') continue;
    const ticksPerSecond = readRate(file, childrenOf(object, 'AnimTicksPerSecond').at(0)) ?? rate;
    clips.push({ name: object.name, motions: readMotions(object.children), ticksPerSecond });
  }
  if (loose.size > 0) clips.push({ name: '', motions: readMotions(loose), ticksPerSecond: rate });
  return clips;
}
