// Seeded. FUZZ_RUNS sets the number of damaged files for each kind of damage.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ImportError } from '../../../../../src/check/errors.js';
import type { Syntax } from '../../../../support/fbx-writer.js';
import { open, sampleScene, textOf, validatorErrors } from './fbx-files.js';

const numRuns = Number(process.env.FUZZ_RUNS ?? 150);
const TIMEOUT = 60_000 + numRuns * 50;
const NUMBERS = ['0', '1', '-1', '2', '3', '0.5', '-3', '100', '1e-30', '1e17', '-1e17', '1e300', 'nan', '4294967295'];
const WORDS = [
  '{',
  '}',
  '',
  '*2',
  'U',
  'a',
  'R',
  '"Model::hip"',
  '"Model::knee"',
  '"OP"',
  '"__proto__"',
  '"ByPolygon"',
  '"Lcl Scaling"',
  '"Lcl Rotation"',
  '1152921504606846976',
  '1152921504606846977',
];

const editsOf = <T>(value: fc.Arbitrary<T>) =>
  fc.array(fc.tuple(fc.noBias(fc.nat(1e6)), value), { minLength: 1, maxLength: 5 });

/** Replaces what `pattern` captures in a text file. */
function withWrongPieces(version: number, pattern: RegExp, replacements: string[]) {
  const original = textOf(sampleScene({ version })).split(pattern);
  return editsOf(fc.constantFrom(...replacements)).map((edits) => {
    const pieces = [...original];
    for (const [at, word] of edits) pieces[(at % (pieces.length - 1)) | 1] = word;
    return pieces.join('');
  });
}

function withWrongBytes(syntax: Syntax) {
  const original = sampleScene(syntax).bytes();
  return editsOf(fc.nat(255)).map((edits) => {
    const bytes = original.slice();
    for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
    return bytes;
  });
}

async function expectSoundOrRefused(file: Uint8Array | string) {
  let model;
  try {
    model = open(file);
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    expect(error.line ?? error.byte).toBeTypeOf('number');
    return;
  }
  expect(model.pose(model.root.listAnimations().length > 0 ? 0.4 : undefined).every(Number.isFinite)).toBe(true);
  expect(await validatorErrors(model.document)).toEqual([]);
}

const NUMBER = /((?<=[:,] ?)-?[\d.]+)/;
const VALUE = /("[^"]*"|[\w.*-]+(?=[,\s])|[{}])/;

test.each<[string, fc.Arbitrary<Uint8Array | string>]>([
  ['numbers of FBX 6', withWrongPieces(6100, NUMBER, NUMBERS)],
  ['numbers of FBX 7', withWrongPieces(7400, NUMBER, NUMBERS)],
  ['words of FBX 6', withWrongPieces(6100, VALUE, WORDS)],
  ['words of FBX 7', withWrongPieces(7400, VALUE, WORDS)],
  ['bytes of text', withWrongBytes({ version: 7400 })],
  ['bytes of binary FBX 6', withWrongBytes({ version: 6100, binary: true, bigEndian: true })],
  ['bytes of binary FBX 7', withWrongBytes({ version: 7400, binary: true })],
  ['compressed bytes', withWrongBytes({ version: 7500, binary: true, compressed: true })],
])(
  'wrong %s give a valid document or an ImportError',
  (_, files) => fc.assert(fc.asyncProperty(files, expectSoundOrRefused), { seed: 1, numRuns }),
  TIMEOUT,
);
