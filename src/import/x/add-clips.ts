import type { Animation, Document, Node } from '@gltf-transform/core';
import { quote } from '../../check/errors.js';
import { createAccessor, type Conversion } from './conversion.js';
import type { Frame, Frames } from './frames.js';
import { readClips, type ClipData, type Motion } from './read-clips.js';
import { PATHS, type Path, type Track, type Tracks } from './read-keys.js';
import { chooseTickRate, findFrameRate, lastTick } from './tick-rate.js';
import { toSamplerKeys } from './to-sampler-keys.js';
import { IDENTITY } from './transform.js';

const tracksOf = ({ motions }: ClipData): Track[] => motions.flatMap(({ tracks }) => [...tracks.values()]);
const hold = (value: readonly number[]): Track => ({ ticks: [0], values: [...value] });

function addChannel(document: Document, clip: Animation, node: Node, path: Path, track: Track, rate: number): void {
  const { times, values } = toSamplerKeys(path, track, rate);
  const sampler = document
    .createAnimationSampler()
    .setInput(createAccessor(document, 'SCALAR', times))
    .setOutput(createAccessor(document, path === 'rotation' ? 'VEC4' : 'VEC3', values))
    .setInterpolation('LINEAR');
  const channel = document.createAnimationChannel().setTargetNode(node).setTargetPath(path).setSampler(sampler);
  clip.addSampler(sampler).addChannel(channel);
}

function findTargets({ file }: Conversion, frames: Frames, { target }: Motion): readonly Frame[] {
  const object = target.template || target.guid ? file.resolve(target, 'Frame') : undefined;
  return object ? [frames.frameOf(object)] : frames.find(target.name);
}

/** Finds the frames that a clip moves. Where frames share a name, a second set of the same keys goes to the second. */
function bindMotions(conversion: Conversion, frames: Frames, clip: ClipData): Map<Frame, Tracks> {
  const bound = new Map<Frame, Tracks>();
  const places = new Map<readonly Frame[], number>();
  for (const motion of clip.motions) {
    const namesakes = findTargets(conversion, frames, motion);
    if (namesakes.length === 0) {
      conversion.context.warn(
        'unknown-bone',
        `Keys for ${quote(motion.target.name)} are skipped: no frame has that name.`,
      );
      continue;
    }
    let place = places.get(namesakes) ?? 0;
    const isTaken = PATHS.some((path) => motion.tracks.has(path) && bound.get(namesakes[place])?.has(path));
    if (isTaken && place + 1 < namesakes.length) places.set(namesakes, ++place);
    bound.set(namesakes[place], new Map([...(bound.get(namesakes[place]) ?? []), ...motion.tracks]));
  }
  return bound;
}

function addClip(conversion: Conversion, frames: Frames, clip: ClipData, rate: number): void {
  const { document, context } = conversion;
  const bound = bindMotions(conversion, frames, clip);
  if (bound.size === 0) {
    context.warn('empty-clip', `The animation set ${quote(clip.name)} is skipped: it has no keys for any frame.`);
    return;
  }
  const frameRate = findFrameRate(tracksOf(clip), rate);
  const extras = { duration: lastTick(tracksOf(clip)) / rate, ...(frameRate && { frameRate }) };
  const animation = document.createAnimation(clip.name).setExtras(extras);
  for (const [{ node, shear }, tracks] of bound) {
    for (const path of PATHS) {
      // Keys replace a frame's whole matrix, and with it the shear that its extra parent holds.
      const track = tracks.get(path) ?? (shear && hold(shear.plain[path]));
      if (track) addChannel(document, animation, node, path, track, rate);
      if (shear) addChannel(document, animation, shear.node, path, hold(IDENTITY[path]), rate);
    }
  }
}

/** Sets can share animations by reference, so that a small file could stand for any number of keys. */
function checkSize({ file, context }: Conversion, clips: readonly ClipData[]): void {
  const { inflatedBytes } = context.limits;
  const values = clips.flatMap(tracksOf).reduce((sum, track) => sum + track.values.length, 0);
  if (values * Float32Array.BYTES_PER_ELEMENT > inflatedBytes) {
    throw file.blame(`its keys come to more than limits.inflatedBytes, ${inflatedBytes}.`, file.end);
  }
}

/** Adds the animation sets. A file of nothing else gets a bare frame for each name that they move. */
export function addClips(conversion: Conversion, frames: Frames): void {
  const clips = readClips(conversion);
  checkSize(conversion, clips);
  if (frames.isEmpty) {
    const added = new Set<string>();
    for (const { target } of clips.flatMap(({ motions }) => motions)) {
      if (!target.template && target.name !== '' && !added.has(target.name)) frames.addFrame(target.name, target.at);
      added.add(target.name);
    }
  }
  const unrated = clips.filter(({ ticksPerSecond }) => ticksPerSecond === undefined);
  const fallbackRate = chooseTickRate(unrated.flatMap(tracksOf), conversion.context);
  for (const clip of clips) addClip(conversion, frames, clip, clip.ticksPerSecond ?? fallbackRate);
}
