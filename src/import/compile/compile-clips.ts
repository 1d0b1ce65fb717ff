import type { Animation, AnimationChannel, Root } from '@gltf-transform/core';
import { type Channel, type Clip, type Interpolation, type Marker, VALUE_SIZE } from '../../asset/clip.js';
import { OssatureError, quote } from '../../check/errors.js';
import { isNumber } from '../../check/rules.js';
import { lastKeyTime } from '../../asset/sample-channel.js';
import { readFloats } from './accessors.js';
import type { Hierarchy } from './compile-bones.js';
import type { CompiledParts } from './compile-parts.js';
import { type CompileContext, fillNames } from './context.js';
import { inferFrameRate } from './infer-frame-rate.js';
import { createChannel, holdUntil, type KeyTimes, TimeReader } from './read-keys.js';

/** What channels can drive. */
type Targets = Hierarchy & CompiledParts;

/** How far past the end a marker may be, as a fraction of the duration, by the rounding of times to 32 bits. */
const MARKER_SLACK = 1e-6;

function readInterpolation(source: AnimationChannel): Interpolation {
  const name = source.getSampler()?.getInterpolation();
  return name === 'STEP' ? 'step' : name === 'CUBICSPLINE' ? 'cubic' : 'linear';
}

/** One channel for a bone and one for each morph target, or none if the model lacks what it drives. */
function compileChannel(source: AnimationChannel, times: KeyTimes, targets: Targets, what: () => string): Channel[] {
  const node = source.getTargetNode();
  const path = source.getTargetPath();
  const bone = node ? targets.indices.get(node) : undefined;
  if (!node || bone === undefined) return [];
  const interpolation = readInterpolation(source);
  const valueCount = times.all.length * (interpolation === 'cubic' ? 3 : 1);

  function readValues(size: number): Float32Array {
    const output = source.getSampler()?.getOutput();
    const values = output ? readFloats(output, () => `the values of ${what()}`) : new Float32Array();
    if (values.length === valueCount * size) return values;
    const needed = `its ${times.all.length} keys need ${valueCount * size}`;
    throw new OssatureError(`${what()} has ${values.length} numbers, but ${needed}.`);
  }

  if (path === 'translation' || path === 'rotation' || path === 'scale') {
    const target = targets.bones[bone].name;
    return [createChannel({ target, index: bone, path, interpolation }, times, readValues(VALUE_SIZE[path]))];
  }
  const morphs = path === 'weights' ? targets.nodeMorphs.get(node) : undefined;
  if (!morphs?.length) return [];
  const weights = readValues(morphs.length);
  const own = new Float32Array(valueCount);
  return morphs.map((index, column) => {
    for (let row = 0; row < valueCount; row++) own[row] = weights[row * morphs.length + column];
    return createChannel({ target: targets.morphs[index].name, index, path: 'weight', interpolation }, times, own);
  });
}

function readMarkers(given: unknown, clip: string, duration: number, context: CompileContext): Marker[] {
  const markers: Marker[] = [];
  for (const marker of Array.isArray(given) ? given : []) {
    const { name, time } = (marker ?? {}) as Partial<Record<keyof Marker, unknown>>;
    if (typeof name === 'string' && isNumber(time) && time >= 0 && time <= duration * (1 + MARKER_SLACK)) {
      markers.push({ name, time: Math.min(time, duration) });
    } else {
      const needs = `a name and a time from 0 to ${duration}`;
      context.warn('invalid-marker', `Marker ${quote(name)} of clip ${quote(clip)} is skipped: it needs ${needs}.`);
    }
  }
  return markers.sort((a, b) => a.time - b.time);
}

function compileClip(
  animation: Animation,
  name: string,
  targets: Targets,
  reader: TimeReader,
  context: CompileContext,
): Clip {
  const channels: Channel[] = [];
  const unknown = new Set<string>();
  let densest: Float32Array = new Float32Array();
  let lastKey = 0;
  for (const source of animation.listChannels()) {
    const input = source.getSampler()?.getInput();
    const nodeName = (): string => quote(source.getTargetNode()?.getName() ?? 'no node');
    const what = (): string => `the ${quote(source.getTargetPath())} channel of ${nodeName()} in clip ${quote(name)}`;
    const times = input && reader.read(input, what);
    if (!times?.all.length) continue;
    lastKey = Math.max(lastKey, times.last[0]);
    if (times.all.length > densest.length) densest = times.all;
    const compiled = compileChannel(source, times, targets, what);
    if (compiled.length === 0) unknown.add(nodeName());
    for (const channel of compiled) channels.push(channel);
  }

  if (unknown.size > 0) {
    const skipped = [...unknown].join(', ');
    context.warn(
      'unknown-bone',
      `Clip ${quote(name)} has keys for what the model lacks, which are skipped: ${skipped}.`,
    );
  }
  if (channels.length === 0) context.warn('empty-clip', `Clip ${quote(name)} has no keys.`);
  // Where a skipped channel was the longest, the others hold until it ends and do not blend back early.
  else if (lastKeyTime(channels) < lastKey) channels[0] = holdUntil(channels[0], lastKey);

  const extras = animation.getExtras();
  const duration = isNumber(extras.duration) && extras.duration >= 0 ? extras.duration : lastKey;
  const frameRate = isNumber(extras.frameRate) && extras.frameRate > 0 ? extras.frameRate : inferFrameRate(densest);
  const markers = readMarkers(extras.markers, name, duration, context);
  return { name, duration, frameRate, markers, relative: false, channels };
}

/** The document's animations, in its order and under its names. */
export function compileClips(root: Root, targets: Targets, context: CompileContext): Clip[] {
  const animations = root.listAnimations();
  const givenNames = animations.map((animation) => animation.getName());
  const reader = new TimeReader();
  return fillNames(givenNames, 'clip').map((name, clip) =>
    compileClip(animations[clip], name, targets, reader, context),
  );
}
