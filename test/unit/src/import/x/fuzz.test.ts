// Seeded. FUZZ_RUNS sets the number of damaged files for each encoding.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ImportError } from '../../../../../src/check/errors.js';
import { HEADER, latin1, read, SAMPLE, toBinary, toMszip, validate } from './x-files.js';

const numRuns = Number(process.env.FUZZ_RUNS ?? 200);
const TIMEOUT = 60_000 + numRuns * 50;
const WORDS = ['0', '0.0', '1', '-1.0', '2', '3', '4', '16', '0.00001', '4294967295', '99999999999999.0', '{', '}', ''];
const NAMES = ['Hips', 'Arm', 'Frame', 'Mesh', 'Skin', '__proto__', '{ Hips }', 'Frame Arm { }', '"\x83\x7b"'];

const place = fc.noBias(fc.nat(1e6));
const editsOf = <T>(value: fc.Arbitrary<T>) => fc.array(fc.tuple(place, value), { minLength: 1, maxLength: 4 });

const withWrongWords = editsOf(fc.constantFrom(...WORDS, ...NAMES)).map((edits) => {
  const pieces = SAMPLE.split(/([\s;,]+)/);
  for (const [at, word] of edits) pieces[(at % pieces.length) & ~1] = word;
  return pieces.join('');
});

const withWrongBytes = (file: Buffer) =>
  editsOf(fc.nat(255)).map((edits) => {
    const bytes = Buffer.from(file);
    for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
    return bytes;
  });

async function expectSoundOrRefused(bytes: Uint8Array) {
  let model;
  try {
    model = read(bytes);
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    expect(error.line ?? error.byte).toBeTypeOf('number');
    return;
  }
  const request = model.root.listAnimations().length > 0 ? { clip: 0, phase: 0.4 } : {};
  expect(model.pose(request).flat().every(Number.isFinite)).toBe(true);
  expect(await validate(model.document)).toEqual([]);
}

test.each([
  ['words of text', withWrongWords.map((body) => latin1(HEADER + body))],
  ['bytes of text', withWrongBytes(latin1(HEADER + SAMPLE))],
  ['bytes of binary', withWrongBytes(toBinary(SAMPLE))],
  ['bytes of 64-bit binary', withWrongBytes(toBinary(SAMPLE, 64))],
  ['compressed bytes', withWrongBytes(toMszip(toBinary(SAMPLE)))],
])(
  'wrong %s give a valid document or an ImportError',
  (_name, files) => fc.assert(fc.asyncProperty(files, expectSoundOrRefused), { seed: 1, numRuns }),
  TIMEOUT,
);
