import { type FbxFile, MAX_NUMBER } from '../fbx-file.js';
import { child, type FbxRecord, numberOf, numbersOf, textOf } from '../syntax/record.js';
import { CUBIC, Curve, type Extrapolation, HOLD, HOLD_NEXT, Keys, LINEAR } from './curve.js';
import { setAutoTangents, setSlopes, setTcbTangents, setWeights } from './tangents.js';

const IS_CONSTANT = 0x2;
const IS_CUBIC = 0x8;
const TAKES_NEXT = 0x100;
const TCB = 0x200;
const USER = 0x400;
const WEIGHTED_OUT = 0x1000000;
const WEIGHTED_NEXT_IN = 0x2000000;

/** Two slopes, two weights in the bits of one float, and two velocities, which change no value. */
const ATTRIBUTE_SIZE = 4;
const WEIGHT_UNIT = 1e-4;
/** From this version a text file prints the bits of the attributes as integers. */
const FIRST_BITS_VERSION = 7200;

const MODES = new Map<string, Extrapolation['mode']>([
  ['K', 'slope'],
  ['R', 'repeat'],
  ['M', 'mirror'],
  ['A', 'accumulate'],
]);

function readExtrapolation(record: FbxRecord | undefined): Extrapolation {
  const type = child(record, 'Type');
  const mode = MODES.get(textOf(type) ?? String.fromCharCode(numberOf(type) ?? 0)) ?? 'hold';
  const stated = Math.floor(numberOf(child(record, 'Repetition')) ?? -1);
  return { mode: stated === 0 && mode !== 'slope' ? 'hold' : mode, cycles: stated > 0 ? stated : Infinity };
}

/** Checks a record's keys and adds its extrapolation. Without keys there is no curve. */
export function finishCurve(file: FbxFile, record: FbxRecord, keys: Keys): Curve | undefined {
  const { count, times, values, slopesIn, slopesOut, weightsIn, weightsOut } = keys;
  for (let key = 0; key < count; key++) {
    const tangents = Math.abs(slopesIn[key] * weightsIn[key]) + Math.abs(slopesOut[key] * weightsOut[key]);
    if (!(Math.abs(times[key]) + Math.abs(values[key]) + tangents <= MAX_NUMBER)) {
      throw file.error(record, `key ${key} of a curve needs a finite time, value and tangents of a usable size.`);
    }
    if (key > 0 && times[key] < times[key - 1]) {
      throw file.error(
        record,
        `the times of a curve go back from ${times[key - 1]} s to ${times[key]} s at key ${key}.`,
      );
    }
  }
  if (count === 0) return undefined;
  const before = readExtrapolation(child(record, 'Pre-Extrapolation'));
  return new Curve(keys, before, readExtrapolation(child(record, 'Post-Extrapolation')));
}

/** The attributes of runs of keys, as floats and as their bits. */
interface Attributes {
  readonly floats: Float32Array;
  readonly bits: Uint32Array;
}

function readAttributes(file: FbxFile, record: FbxRecord): Attributes {
  const stored = numbersOf(child(record, 'KeyAttrDataFloat'));
  const areBits = !file.isBinary && file.version >= FIRST_BITS_VERSION && stored.every(Number.isInteger);
  const { buffer } = areBits ? new Uint32Array(stored) : new Float32Array(stored);
  return { floats: new Float32Array(buffer), bits: new Uint32Array(buffer) };
}

function shapeKey(keys: Keys, key: number, flags: number, { floats, bits }: Attributes, at: number): void {
  if (flags & IS_CONSTANT) {
    keys.shapes[key] = flags & TAKES_NEXT ? HOLD_NEXT : HOLD;
    return;
  }
  if (!(flags & IS_CUBIC)) {
    keys.shapes[key] = LINEAR;
    setSlopes(keys, key, keys.chord(key), keys.chord(key));
    return;
  }
  keys.shapes[key] = CUBIC;
  if (flags & TCB) {
    setTcbTangents(keys, key, floats[at], floats[at + 1], floats[at + 2]);
    return;
  }
  const leaving = flags & WEIGHTED_OUT ? (bits[at + 2] & 0xffff) * WEIGHT_UNIT : undefined;
  const arriving = flags & WEIGHTED_NEXT_IN ? (bits[at + 2] >>> 16) * WEIGHT_UNIT : undefined;
  setWeights(keys, key, leaving, arriving);
  setSlopes(keys, key, floats[at], floats[at + 1]);
  // Where the slopes are automatic, their fields hold biases.
  if (!(flags & USER)) setAutoTangents(keys, key, flags, -keys.slopesIn[key], keys.slopesOut[key]);
}

/** Reads an `AnimationCurve` of FBX 7. */
export function readCurve(file: FbxFile, record: FbxRecord, ticksPerSecond: number): Curve | undefined {
  const ticks = numbersOf(child(record, 'KeyTime'));
  const values = numbersOf(child(record, 'KeyValueFloat') ?? child(record, 'KeyValueDouble'));
  if (ticks.length !== values.length) {
    throw file.error(record, `a curve has ${ticks.length} times, but ${values.length} values.`);
  }
  file.reserve(record, ticks.length * Keys.BYTES_PER_KEY);
  const keys = new Keys(ticks.length);
  keys.values.set(values);
  for (let key = 0; key < keys.count; key++) keys.times[key] = ticks[key] / ticksPerSecond;

  const flags = numbersOf(child(record, 'KeyAttrFlags'));
  const runs = numbersOf(child(record, 'KeyAttrRefCount'));
  const attributes = readAttributes(file, record);
  const runCount = Math.min(runs.length, flags.length, Math.floor(attributes.floats.length / ATTRIBUTE_SIZE));
  let key = 0;
  for (let run = 0; run < runCount; run++) {
    const end = Math.min(keys.count, key + runs[run]);
    for (; key < end; key++) shapeKey(keys, key, flags[run], attributes, run * ATTRIBUTE_SIZE);
  }
  if (key < keys.count) throw file.error(record, `a curve has ${keys.count} keys, but attributes for only ${key}.`);
  return finishCurve(file, record, keys);
}
