import { describe, expect, test } from 'vitest';
import { FbxScene } from '../../../../support/fbx-scene.js';
import { block, leaf } from '../../../../support/fbx-writer.js';
import { refusal, sampleScene, SYNTAXES, textOf } from './fbx-files.js';

test.each([
  ['text', new FbxScene({ version: 5800 }), '5.8 (5800)'],
  ['binary', new FbxScene({ version: 3000, binary: true }), '3.0 (3000)'],
  ['only a comment', '; Kaydara FBX 5.0.0 project file\nModel: "Box" {', '5.0 (5000)'],
])('an old version in %s is named, with what to do', (_, file, version) => {
  expect(refusal(file).message).toContain(
    `it is FBX version ${version}, and only 6 and later can be read. Export it again`,
  );
});

test.each(SYNTAXES)('%j is refused wherever it is cut', (syntax) => {
  const bytes = sampleScene(syntax).bytes();
  // Text that ends between its sections, after the connections, is a whole file without takes.
  const takes = syntax.binary ? Infinity : Buffer.from(bytes).lastIndexOf('Takes:');
  for (let length = 0; length < bytes.length - 1; length += 3) {
    if (length === takes - 1 || length === takes) continue;
    const error = refusal(bytes.subarray(0, length));
    expect(error.file).toBe('test.fbx');
    expect(error.line ?? error.byte).toBeLessThanOrEqual(length + 1);
  }
});

describe('text', () => {
  const modern = textOf(sampleScene({ version: 7400 }));
  const legacy = textOf(sampleScene({ version: 6100 }));

  test.each([
    ['a count past the end', modern, 'Vertices: *9', 'Vertices: *4000000000', 'which the rest of the file cannot hold'],
    ['a wrong count', modern, 'Vertices: *9', 'Vertices: *12', 'declares 12 numbers, but has 9'],
    ['a word for a number', modern, 'a: 0,1,-3', 'a: 0,one,-3', 'expected a number, but found "one"'],
    ['a missing comma', modern, 'a: 0,1,-3', 'a: 0 1,-3', 'expected "," or "}", but found "1"'],
    ['a stray brace', modern, 'Takes:', '} Takes:', 'expected a name and a colon, but found "}"'],
    ['bad base64', modern, '"AQIDBA=="', '"A*"', 'not valid base64'],
    [
      'a property that is not finite',
      modern,
      '"Lcl Translation", "", "", "", 0',
      '"Lcl Translation", "", "", "", -1.#IND',
      '"Lcl Translation" holds NaN',
    ],
    [
      'a property that is text',
      modern,
      '"Lcl Translation", "", "", "", 0',
      '"Lcl Translation", "", "", "", "far"',
      'holds "far"',
    ],
    [
      'a vertex that is not finite',
      legacy,
      'Vertices: 1, 0, 0, 0',
      'Vertices: 1e999, 0, 0, 0',
      '"Vertices" holds Infinity',
    ],
    ['half a vertex', legacy, 'Vertices: 1, 0, 0, 0', 'Vertices: 1, 0, 0', 'has 8 coordinates'],
    ['an index past the vertices', legacy, 'Index: 0, 1, -3', 'Index: 0, 7, -3', 'uses vertex 7, but has 3'],
    ['an unknown kind of key', legacy, 'U, s', 'U, z', 'must be one of the letters'],
  ])('with %s names the line', (_, text, from, to, reason) => {
    const error = refusal(text.replace(from, to));
    expect(error.reason).toContain(reason);
    expect(error.line).toBe(text.slice(0, text.indexOf(from)).split('\n').length);
  });

  test.each([
    ['too many keys declared', legacy, 'KeyCount: 3', 'KeyCount: 4000000000', 'declares 4000000000 keys'],
    ['too few keys declared', legacy, 'KeyCount: 3', 'KeyCount: 2', 'more than the 2 keys'],
    ['times that go back', legacy, 'Key: 0,', 'Key: 99999999999,', 'go back'],
    ['a key that is not finite', legacy, 'Key: 0, 0', 'Key: 0, nan', 'key 0 of a curve needs a finite'],
    ['weights without vertices', legacy, 'Weights: 1, 0.5', 'Weights: 1', 'has 2 vertices, but 1 weights'],
    ['offsets without vertices', legacy, 'Indexes: 0\n', 'Indexes: 0, 1\n', 'moves 2 vertices, but has 3 numbers'],
    ['values without times', modern, 'KeyTime', 'KeyTim', 'has 0 times, but 2 values'],
    ['keys without attributes', modern, 'KeyAttrFlags', 'KeyAttr', 'attributes for only 0'],
  ])('with %s', (_, text, from, to, reason) => expect(refusal(text.replace(from, to)).reason).toContain(reason));
});

describe('binary', () => {
  /** Changes the bytes that follow the name of the first record called `Vertices`. */
  function damaged(compressed: boolean, change: (array: Buffer) => void) {
    const bytes = Buffer.from(sampleScene({ version: 7400, binary: true, compressed }).bytes());
    const offset = bytes.indexOf('Vertices') + 'Vertices'.length;
    change(bytes.subarray(offset));
    return { error: refusal(bytes), offset };
  }

  test.each<[string, boolean, (array: Buffer) => void, string]>([
    ['an unknown type', false, (array) => array.write('?'), 'unknown type "?"'],
    [
      'a count past its bytes',
      false,
      (array) => array.writeUInt32LE(10, 1),
      'declares 80 bytes, which its 72 cannot hold',
    ],
    ['a count that nothing inflates to', true, (array) => array.writeUInt32LE(2 ** 31, 1), 'cannot hold'],
    ['a count above what it inflates to', true, (array) => array.writeUInt32LE(12, 1), 'compressed array is damaged'],
    ['a count below what it inflates to', true, (array) => array.writeUInt32LE(6, 1), 'compressed array is damaged'],
    ['a changed byte in its stream', true, (array) => (array[18] ^= 4), 'compressed array is damaged'],
    ['an unknown encoding', false, (array) => array.writeUInt32LE(7, 5), 'unknown encoding 7'],
  ])('an array with %s names the byte', (_, compressed, change, reason) => {
    const { error, offset } = damaged(compressed, change);
    expect(error.reason).toContain(reason);
    expect(error.byte).toBe(offset);
  });

  test('a record that ends before it starts', () => {
    const bytes = Buffer.from(sampleScene({ version: 7400, binary: true }).bytes());
    bytes.writeUInt32LE(27, 27);
    expect(refusal(bytes)).toMatchObject({ byte: 27, reason: expect.stringContaining('do not fit') });
  });
});

test('objects that have spilled out of their block', () => {
  const text = textOf(sampleScene({ version: 6100 }))
    .replace(/Objects: +\{/, 'Objects: 1')
    .replace('}\nConnections', 'Connections');
  expect(refusal(text).reason).toContain('no "Objects"');
});

test('a cycle of parents', () => {
  const scene = new FbxScene();
  const [hen, egg] = ['hen', 'egg'].map((name) => scene.add('Model', name, 'Null'));
  scene.connect(hen, egg);
  scene.connect(egg, hen);
  expect(refusal(scene).reason).toBe('the ancestors of node "hen" form a cycle.');
});

test('scales that overflow together', () => {
  const scene = new FbxScene();
  const huge = { 'Lcl Scaling': [1e15, 1e15, 1e15] };
  scene.shape('c', huge, scene.node('b', huge, scene.node('a', huge)));
  expect(refusal(scene).reason).toContain('too large for 32 bits');
});

describe('limits', () => {
  test.each([false, true])('on blocks, binary: %s', (binary) => {
    const scene = new FbxScene({ version: 7400, binary });
    scene.header.push(
      Array.from({ length: 20 }).reduce<ReturnType<typeof leaf>>((inner) => block('Deep', [], inner), leaf('End', 1)),
    );
    expect(refusal(scene, { nesting: 16 }).reason).toContain('blocks nest deeper than the limit of 16');
  });

  test('on the depth and count of nodes', () => {
    const scene = new FbxScene();
    let node = scene.node('top');
    for (let i = 0; i < 9; i++) node = scene.node(`link${i}`, {}, node);
    expect(refusal(scene, { nesting: 9 }).reason).toContain('nodes nest deeper than the limit of 9');
    expect(refusal(scene, { bones: 9 }).reason).toContain('it has 10 nodes, but the limit is 9');
  });

  test('on what is inflated', () => {
    const scene = new FbxScene({ version: 7400, binary: true, compressed: true });
    scene.mesh(scene.node('bomb'), new Array(30_000).fill(0));
    expect(refusal(scene, { inflatedBytes: 100_000 }).reason).toContain('Raise limits.inflatedBytes');
  });
});
