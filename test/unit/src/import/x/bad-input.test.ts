import { expect, test } from 'vitest';
import {
  clip,
  HEADER,
  keys,
  latin1,
  matrix,
  moved,
  refusal,
  SAMPLE,
  toBinary,
  toMszip,
  triangle,
  weights,
} from './x-files.js';

test.each([
  ['Mesh M { 4000000000; 0;0;0;; }', 'Mesh "M" declares 4000000000 vertices, but only 3 numbers follow'],
  ['Mesh { -1; }', 'has -1 as its number of vertices'],
  ['Mesh { 1; 0;0;0;; }', 'ends before its number of faces'],
  [triangle().replace('0,1,2', '0,1,3'), 'uses index 3, but there are 3 vertices'],
  [triangle().replace('1.0', '1.#QNAN0'), 'has NaN in its vertices'],
  [triangle().replace('1.0', '1e39'), 'has 1e+39 in its vertices'],
  [triangle().replace('1.0', '1.0.0'), '"1.0.0" is not a number'],
  [triangle().replace('1.0', 'one'), 'expected "{" after "one"'],
  [triangle().replaceAll('.', ','), 'decimals are written with commas'],
  [triangle('MeshNormals { 9; 0;0;1;; }'), 'declares 9 normals'],
  [triangle(weights('A', [3], [1])), 'SkinWeights uses index 3'],
  [triangle('SkinWeights { 0; }'), "lacks its frame's name"],
  [`Frame { ${matrix([1, 0, 0])} }`, 'needs 16 numbers for its matrix, but has 3'],
  [clip('', 'A', keys(7)), 'has the key type 7'],
  [clip('', 'A', keys(4, [0, 1, 2, 3])), 'declares 1 keys'],
  ['Frame A { Frame B { {A} } } Frame { {A} }', 'Frame "A" contains itself'],
  ['Frame A { Frame B {}', 'ends inside Frame "A"'],
  ['Frame A {} Unknown { {}', 'ends inside Unknown'],
  ['Frame A {} Fra', 'the file ends'],
  ['Frame A { "open }', 'no closing quote'],
  ['Frame A {} 1;', 'outside any object'],
  ['template A { }', 'no frame, mesh or animation'],
])('%s is refused', (body, reason) => {
  const error = refusal(`\r\n\r${body}`);
  expect(error.message).toMatch(/^Cannot open "test.x", line 4: /);
  expect(error.message).toContain(reason);
});

test.each(['', 'xof 0303', 'xof 0303zzz 0032', 'xof 0303bin 0016'])('the header %j is refused', (header) => {
  expect(refusal(latin1(header)).message).toContain(`byte 0: its header is "${header}"`);
});

const oneFrame = SAMPLE.slice(SAMPLE.indexOf('Frame Hips'), SAMPLE.indexOf('AnimationSet')).trim();
test.each([
  ['text', latin1(HEADER + oneFrame)],
  ['binary', toBinary(oneFrame)],
  ['compressed', toMszip(toBinary(SAMPLE))],
])('a %s file that is cut anywhere is refused', (_name, bytes) => {
  for (let length = 0; length < bytes.length; length++) {
    const error = refusal(bytes.subarray(0, length));
    expect(error.line ?? error.byte).toBeTypeOf('number');
  }
});

test('a binary count is checked against the bytes left', () => {
  const bytes = toBinary('Mesh { 3; }');
  bytes.writeUInt32LE(0xffffffff, 30);
  expect(refusal(bytes).message).toContain('byte 28: a token needs 17179869180 bytes, but 6 are left');
});

test('an unknown token is refused', () => {
  expect(refusal(Buffer.concat([toBinary('Frame { }'), latin1('\x63\0')])).message).toContain('99 is not a token');
});

test.each([
  ['size', 20, 'block is damaged'],
  ['signature', 24, 'damaged header'],
])("a compressed block's wrong %s is refused", (_name, at, reason) => {
  const bytes = toMszip(toBinary(SAMPLE));
  bytes[at]++;
  expect(refusal(bytes)).toMatchObject({ byte: 20, reason: expect.stringContaining(reason) });
});

const doubling = Array.from({ length: 40 }, (_, i) => `Frame N${i} { {N${i + 1}} {N${i + 1}} }`).join('');
const sharedKeys = `Animation M { {A} ${keys(4, [0, ...moved()])} } ${'AnimationSet { {M} }'.repeat(30)}`;
test.each([
  ['nesting', 1024, 'Frame {'.repeat(100_000)],
  ['nesting', 1024, 'Unknown {'.repeat(100_000)],
  ['nesting', 1024, toBinary('Unknown { '.repeat(2000))],
  ['nesting', 10, doubling],
  ['bones', 3, 'Frame {}'.repeat(4)],
  ['bones', 100, doubling],
  ['inflatedBytes', 1000, toMszip(toBinary(SAMPLE))],
  ['inflatedBytes', 1000, sharedKeys],
])('limits.%s holds (%#)', (limit, most, input) => {
  expect(refusal(input, { limits: { [limit]: most } }).message).toContain(`limits.${limit}, ${most}`);
});
