import type { Field } from '../check/field.js';
import { quote } from '../check/errors.js';
import { findTwin, type SampleSet } from './blend-space.js';
import { NO_PARAMETER, type State } from './graph.js';
import { entriesOf, type Parameters, readNumberParameter } from './read-parameters.js';

const SHARED_KEYS = ['loop', 'speed', 'sync', 'step'];
const CLIP_KEYS = ['clip', 'range', 'frames', ...SHARED_KEYS];
const BLEND_KEYS = ['blend', 'by', ...SHARED_KEYS];

function checkKeys(field: Field): void {
  field.object([...new Set([...CLIP_KEYS, ...BLEND_KEYS])]);
  const allowed = field.get('blend').given ? BLEND_KEYS : field.get('clip').given ? CLIP_KEYS : [];
  const kind = allowed === BLEND_KEYS ? 'a blend space' : allowed === CLIP_KEYS ? 'one clip' : 'nothing';
  for (const [key, member] of entriesOf(field)) {
    if (member.given && !allowed.includes(key)) member.fail(`has no meaning in a state that plays ${kind}`);
  }
}

function readAxes(by: Field, parameters: Parameters): number[] {
  if (typeof by.value === 'string') return [readNumberParameter(by, parameters)];
  if (!Array.isArray(by.value) || by.value.length !== 2) by.expected("a parameter's name, or a list of two");
  const [x, y] = by.items().map((axis) => readNumberParameter(axis, parameters));
  return x !== y ? [x, y] : by.fail('names one parameter twice');
}

function readSamples(blend: Field, isPlane: boolean): SampleSet {
  const entries = entriesOf(blend);
  if (entries.length === 0) blend.fail('has no clips');
  const samples: SampleSet = { count: entries.length, isPlane, x: [], y: [] };
  entries.forEach(([, place], sample) => {
    if (!place.given) place.expected("the clip's place");
    [samples.x[sample], samples.y[sample]] = isPlane ? place.vector([0, 0]) : [place.number(), 0];
    const twin = findTwin(samples, sample);
    if (twin >= 0) place.fail(`is at the same place as ${quote(entries[twin][0])}`);
  });
  return samples;
}

function readSync(sync: Field, clips: readonly string[], isDefault: boolean): boolean[] {
  if (!Array.isArray(sync.value)) return clips.map(() => sync.flag(isDefault));
  const chosen = sync.items().map((item) => item.choice(clips));
  return clips.map((clip) => chosen.includes(clip));
}

function readLoop(loop: Field): State['options']['loop'] {
  if (typeof loop.value !== 'number') return loop.choice(['repeat', 'once', 'pingpong'] as const, 'repeat');
  return Number.isInteger(loop.value) && loop.value >= 1 ? loop.value : loop.expected('a whole count from 1');
}

function readRange(range: Field): [number, number] | undefined {
  if (!range.given) return undefined;
  const [start, end] = range.vector([0, 0]);
  return start >= 0 && end >= start ? [start, end] : range.expected('a start from 0 and a later end');
}

function readOptions(field: Field): State['options'] {
  if (field.get('range').given && field.get('frames').given) field.fail('has both range and frames. Give one');
  const speed = field.get('speed');
  return {
    speed: typeof speed.value === 'string' ? 1 : speed.number(1),
    loop: readLoop(field.get('loop')),
    step: field.get('step').flag(false),
    range: readRange(field.get('range')),
    frames: readRange(field.get('frames')),
  };
}

/** A state without its transitions. The clips that it plays are added to `clipNames`. */
export function readState(name: string, field: Field, parameters: Parameters, clipNames: string[]): State {
  checkKeys(field);
  const [clip, blend, speed] = ['clip', 'blend', 'speed'].map((key) => field.get(key));
  const clips = blend.given ? entriesOf(blend).map(([key]) => key) : clip.given ? [clip.text()] : [];
  const [x = NO_PARAMETER, y = NO_PARAMETER] = blend.given ? readAxes(field.get('by'), parameters) : [];
  clipNames.push(...clips.filter((each) => !clipNames.includes(each)));
  return {
    name,
    clips: clips.map((each) => clipNames.indexOf(each)),
    sync: readSync(field.get('sync'), clips, blend.given),
    options: readOptions(field),
    samples: blend.given ? readSamples(blend, y !== NO_PARAMETER) : undefined,
    x,
    y,
    speed: typeof speed.value === 'string' ? readNumberParameter(speed, parameters) : NO_PARAMETER,
    transitions: [],
    isTimed: false,
  };
}
