import fc from 'fast-check';
import { expect, test } from 'vitest';
import { StreamBuffer } from '../../../../src/render/stream-buffer.js';

/** A stream over a buffer in plain memory. `frame` returns the lengths of the writes that it took. */
function open() {
  let writes = [];
  const createBuffer = (_use, byteLength) => ({ byteLength, words: new Int32Array(byteLength / 4), destroy() {} });
  const write = (buffer, data, byteOffset, start, length) => {
    buffer.words.set(new Int32Array(data.buffer, data.byteOffset + start * 4, length), byteOffset / 4);
    writes.push(length);
  };
  const stream = new StreamBuffer({ device: { createBuffer }, write } as never);
  const frame = (...lists: Int32Array[]) => {
    writes = [];
    stream.reserve(lists.reduce((sum, list) => sum + list.byteLength, 0));
    let at = 0;
    for (const list of lists) {
      stream.write(at * 4, new Float32Array(list.buffer, list.byteOffset, list.length), list.length);
      at += list.length;
    }
    return writes;
  };
  return { frame, held: () => Reflect.get(stream.buffer, 'words') as Int32Array };
}

test('the buffer holds what was written, however the lists change, move, shrink and come back', () => {
  const length = fc.constantFrom(0, 5, 1024, 1500, 3000);
  // The bits of 0, -0 and two NaNs, which are equal or unequal as numbers when they should not be.
  const edit = fc.tuple(fc.nat(2), fc.constantFrom(0, 4, 1023, 1024, 1400, 2999), fc.constantFrom(0, 1 << 31, -1, -2));
  const change = fc.record({
    lengths: fc.option(fc.tuple(length, length, length), { freq: 2 }),
    edits: fc.array(edit, { maxLength: 3 }),
    repeats: fc.constantFrom(1, 1, 1, 3, 40),
  });
  fc.assert(
    fc.property(fc.array(change, { minLength: 4, maxLength: 16 }), (changes) => {
      const { frame, held } = open();
      const sources = [1, 2, 3].map((fill) => new Int32Array(3000).fill(fill));
      let lengths = [3000, 1500, 5];
      for (const { edits, repeats, ...change } of changes) {
        lengths = change.lengths ?? lengths;
        for (let repeat = 0; repeat < repeats; repeat++) {
          for (const [list, at, bits] of edits) sources[list][at] = repeat % 2 ? 7 : bits;
          const lists = sources.map((source, list) => source.subarray(0, lengths[list]));
          frame(...lists);
          let at = 0;
          if (!lists.every((list) => list.every((word) => word === held()[at++]))) return false;
        }
      }
    }),
  );
});

test('only the blocks that changed are sent, in a bounded number of writes', () => {
  const { frame } = open();
  const words = new Int32Array(1024 * 1000);
  expect([frame(words), frame(words)]).toEqual([[words.length], []]);
  words[5000] = words[900_000] = 1;
  expect([frame(words), frame(words)]).toEqual([[1024, 1024], []]);
  for (const step of [2, 15, 17, 40]) {
    for (let at = 0; at < words.length; at += 1024 * step) words[at]++;
    expect(frame(words).length).toBeLessThanOrEqual(65);
    frame(words);
  }
});

test('what changed in every frame stops being sent within 16 frames of coming to rest', () => {
  for (const busyFrames of [3, 17, 33, 300]) {
    const { frame } = open();
    const words = new Int32Array(2000);
    for (let i = 0; i < busyFrames; i++) frame(words.fill(i));
    expect(Array.from({ length: 16 }, () => frame(words)).at(-1)).toEqual([]);
  }
});
