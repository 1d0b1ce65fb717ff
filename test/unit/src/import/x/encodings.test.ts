import { describe, expect, test } from 'vitest';
import { clip, HEADER, keys, latin1, read, refusal, SAMPLE, toBinary, toMszip, triangle, validate } from './x-files.js';

const text = HEADER + SAMPLE;
const utf16 = (content: string) => Buffer.from(content, 'utf16le');

test('the sample poses as worked out on paper', async () => {
  const model = read(SAMPLE);
  expect(model.pose()).toEqual([
    [0, 1, -2],
    [0, 2, -2],
    [1, 1, -2.5],
    [1, 2, -2],
  ]);
  // The arm, at (1, 3, 2), is doubled and turned so that Z goes to Y and Y to X.
  expect(model.pose({ clip: 'Wave', time: 1 })).toEqual([
    [0, 3, -2],
    [0, 4, -2],
    [1, 4, -2],
    [2, 3.5, -2],
  ]);
  expect(model.codes).toEqual([]);
  expect(await validate(model.document)).toEqual([]);
});

test.each(
  Object.entries({
    binary: toBinary(SAMPLE),
    'binary with 64-bit floats': toBinary(SAMPLE, 64),
    'binary padded with zeros': Buffer.concat([toBinary(SAMPLE), Buffer.alloc(7)]),
    'compressed text': toMszip(Buffer.from(text)),
    'compressed binary': toMszip(toBinary(SAMPLE)),
    'compressed in full blocks': toMszip(Buffer.from(text.replaceAll(' {', `${' '.repeat(3000)}{`)), 32768),
    'a byte-order mark': Buffer.from(`\ufeff${text}`),
    'UTF-16': utf16(`\ufeff${text}`),
    'UTF-16 with no mark': utf16(text),
    'big-endian UTF-16': utf16(`\ufeff${text}`).swap16(),
    'blank lines first': Buffer.from(`\r\n\r\n${text}`),
    'CRLF and comments': Buffer.from(text.replaceAll('\n', ' // a "comment" {\r\n')),
    'CR and comments': Buffer.from(text.replaceAll('\n', ' # another }\r')),
    'braces on lines of their own': Buffer.from(text.replaceAll(' {', '\n{\n')),
    'no spaces by braces': Buffer.from(text.replace(/\s*([{}])\s*/g, '$1')),
    'doubled separators': Buffer.from(text.replaceAll(';', ';;,')),
    'no separators': Buffer.from(text.replace(/[;,]/g, ' ')),
    exponents: Buffer.from(text.replaceAll('0.500000', '5.0E-01').replaceAll(',1.000000', ',+1e0')),
    'other letter case': Buffer.from(text.replaceAll('Frame ', 'FRAME ').replace('Filename', 'FileName')),
    'a brace too many, and an end-of-file mark': Buffer.from(`${text}}\n\x1a\0`),
  }),
)('%s reads the same', (_name, bytes) => {
  const [model, plain] = [read(bytes), read(SAMPLE)];
  expect(model.names).toEqual(['Hips', 'Arm']);
  expect(model.pose({ clip: 0, time: 0.3 })).toEqual(plain.pose({ clip: 0, time: 0.3 }));
  expect(model.root.listTextures()[0].getURI()).toBe('skin.bmp');
  expect(model.codes).toEqual([]);
});

describe('names', () => {
  const named = (name: string) => `Frame ${name}{ ${triangle()} } ${clip('Go', name, keys(2, [0, 5, 0, 0]))}`;

  test.each(['Bip01 L Hand', '3DSRoot', '12', 'a-b.c:d', 'Object #25', '__proto__', 'constructor', '頭', 'Hüfte'])(
    '%s is a name',
    (name) => {
      const model = read(named(name));
      expect(model.names).toEqual([name]);
      expect(model.pose({ clip: 0 })[0]).toEqual([5, 0, 0]);
      expect(model.codes).toEqual([]);
    },
  );

  test.each([
    ['Latin-1', 'H\xfcfte', 'Hüfte'],
    ['Shift-JIS whose second bytes are braces', '\x83\x7b\x81\x5b\x83\x93\x83\x7d', 'ボーンマ'],
    ['GBK', '\xb9\xc7\xf7\xc0\xca\xd6\xb1\xdb', '骨骼手臂'],
  ])('%s is guessed, with a warning', (_label, bytes, name) => {
    const model = read(latin1(HEADER + named(bytes)));
    expect(model.names).toEqual([name]);
    expect(model.pose({ clip: 0 })[0]).toEqual([5, 0, 0]);
    expect(model.codes).toEqual(['guessed-encoding']);
  });

  test('a binary file is guessed from all its names', () => {
    expect(read(toBinary('Frame \xcd\xb7 { } Frame \xca\xd6\xb1\xdb { }')).names).toEqual(['头', '手臂']);
  });

  test.each([
    ['windows-1251', '\xf0\xf3\xea\xe0', 'рука'],
    ['gbk', '\xcd\xb7', '头'],
    ['shift_jis', '\xe9\xa0\xad', '頭'],
  ])('the option %s settles all but plain UTF-8', (encoding, bytes, name) => {
    const model = read(latin1(HEADER + named(bytes)), { encoding });
    expect([model.names, model.codes]).toEqual([[name], []]);
  });

  test('a byte-order mark wins over the option', () => {
    expect(read(utf16(`\ufeff${HEADER}Frame é {}`), { encoding: 'gbk' }).names).toEqual(['é']);
  });

  test('an unknown encoding is refused', () => {
    expect(refusal(SAMPLE, { encoding: 'klingon' }).message).toContain('"klingon" is unknown');
  });

  test('a Shift-JIS path keeps the character whose second byte is a backslash', () => {
    const path = 'C:\\\x83\x65\x83\x4e\x83\x58\\\x95\x5c.bmp';
    const model = read(latin1(text.replace('skin.bmp', path)));
    expect(model.root.listTextures()[0].getURI()).toBe('C:/テクス/表.bmp');
  });

  test('strings may end in a backslash, and hold escaped quotes and comment marks', () => {
    expect(read('Note { "C:\\art\\"; "a \\"b}"; "// #"; } Frame A {}').names).toEqual(['A']);
  });
});
