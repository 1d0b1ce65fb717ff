import type { FbxFile } from '../fbx-file.js';
import { child, type FbxRecord, numberOf, numbersOf } from '../syntax/record.js';
import { CUBIC, type Curve, HOLD, HOLD_NEXT, Keys, LINEAR } from './curve.js';
import { finishCurve } from './read-curve.js';
import { CLAMP_PROGRESSIVE, setAutoTangents, setSlopes, setWeights, TIME_INDEPENDENT } from './tangents.js';

/** A time, a value and a letter. */
const MIN_KEY_LENGTH = 3;
const NEXT = 'n'.charCodeAt(0);
/** Of `KeyVer`. Each added fields to a key. */
const FIRST_WEIGHTED_VERSION = 4004;
const USUAL_VERSION = 4005;
/** Numbers after the letter of an automatic tangent, whose meaning is not documented. */
const UNUSED_FIELDS: Readonly<Record<string, number>> = { a: 0, d: 1, p: 2, q: 2, t: 3 };

/** The `Key` list of FBX 6: numbers mixed with letters that say how many more follow. */
class KeyList {
  private readonly fields: ArrayLike<number>;
  private at = 0;

  constructor(
    private readonly file: FbxFile,
    private readonly record: FbxRecord,
  ) {
    this.fields = numbersOf(record);
  }

  get left(): number {
    return this.fields.length - this.at;
  }

  number(): number {
    if (this.left > 0) return this.fields[this.at++];
    throw this.file.error(this.record, 'a curve ends before the last of the keys that it declares.');
  }

  /** Reads one of the `allowed` letters. */
  letter(allowed: string): string {
    const letter = String.fromCharCode(this.number());
    if (allowed.includes(letter)) return letter;
    const expected = [...allowed].join(', ');
    throw this.file.error(this.record, `value ${this.at} of a curve's keys must be one of the letters ${expected}.`);
  }
}

function readWeights(list: KeyList, keys: Keys, key: number): void {
  const sides = list.letter('nalrc');
  const leaving = sides === 'a' || sides === 'r' ? list.number() : undefined;
  const arriving = sides === 'a' || sides === 'l' ? list.number() : undefined;
  setWeights(keys, key, leaving, arriving);
}

/** Returns whether the slopes are left to be worked out from the neighbouring keys. */
function readTangents(list: KeyList, keys: Keys, key: number, version: number): boolean {
  const kind = list.letter('sbapqtd');
  if (kind === 's' || kind === 'b') {
    setSlopes(keys, key, list.number(), list.number());
    if (version >= FIRST_WEIGHTED_VERSION) readWeights(list, keys, key);
    return false;
  }
  for (let field = 0; field < UNUSED_FIELDS[kind]; field++) list.number();
  const isBiased = kind === 'p' || kind === 'q';
  if (isBiased || kind === 'd') readWeights(list, keys, key);
  if (version >= USUAL_VERSION && (isBiased || kind === 'a')) readWeights(list, keys, key);
  return true;
}

/** Reads a `Channel` of an FBX 6 take. */
export function readTakeCurve(file: FbxFile, channel: FbxRecord, ticksPerSecond: number): Curve | undefined {
  const record = child(channel, 'Key');
  if (!record) return undefined;
  const list = new KeyList(file, record);
  const count = numberOf(child(channel, 'KeyCount')) ?? 0;
  if (!Number.isInteger(count) || count < 0 || count * MIN_KEY_LENGTH > list.left) {
    throw file.error(record, `a curve declares ${count} keys, which its ${list.left} values cannot hold.`);
  }

  const version = numberOf(child(channel, 'KeyVer')) ?? USUAL_VERSION;
  const keys = new Keys(count);
  const automatic: number[] = [];
  for (let key = 0; key < count; key++) {
    keys.times[key] = list.number() / ticksPerSecond;
    keys.values[key] = list.number();
    const shape = list.letter('ULC');
    if (shape === 'C')
      keys.shapes[key] = version >= FIRST_WEIGHTED_VERSION && list.number() === NEXT ? HOLD_NEXT : HOLD;
    else keys.shapes[key] = shape === 'L' ? LINEAR : CUBIC;
    if (shape === 'U' && readTangents(list, keys, key, version)) automatic.push(key);
  }
  if (list.left > 0) throw file.error(record, `a curve has more than the ${count} keys that it declares.`);

  for (let key = 0; key < count; key++) {
    if (keys.shapes[key] === LINEAR) setSlopes(keys, key, keys.chord(key), keys.chord(key));
  }
  for (const key of automatic) setAutoTangents(keys, key, CLAMP_PROGRESSIVE | TIME_INDEPENDENT, 0, 0);
  return finishCurve(file, channel, keys);
}
