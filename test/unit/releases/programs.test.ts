// The declarations in db74138/ are that release's own. See scripts/release/record.ts.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createProgram, exportsOf, ROOT, sourceEntries } from '../../support/public-types.js';
import { findBreaks, prepareRelease } from './compare-types.js';
import { readJson } from './observe.js';

const folder = join(ROOT, 'test/unit/releases/db74138');
const { paths, bin, entries } = readJson(folder, 'names');

const SAMPLE = `
export type Loop = 'once' | 'repeat';
export interface Options { readonly loop?: Loop; readonly fade?: number | string; readonly at?: { x?: 1; y?: 1 } }
export interface Track { readonly time: number; readonly kind: 'a' | 'b' }
export function play(eid: number, options?: Options): Track;
export class View { constructor(width: number | string); zoom: number | string; resize(size: number | string): void; }`;

/** A name, and a text of SAMPLE with its replacement. */
const HARMLESS = [
  ['a new function', 'export class', 'export function stop(): void; export class'],
  ['a new option', 'readonly loop?', 'speed?: number; readonly loop?'],
  ['a new choice', "'repeat'", "'repeat' | 'pingpong' | number"],
  ['a new optional parameter', 'options?: Options', 'options?: Options, more?: number'],
  ['a wider parameter', 'eid: number', 'eid: number | string'],
  ['a new field of a result', 'readonly time', 'weight: number; readonly time'],
  ['a new kind of result', "'b'", "'b' | 'c'"],
  ['new members of a class', 'zoom:', 'private id; pan(): void; zoom:'],
];
const BREAKING = [
  ['a removed function', 'function play', 'function start'],
  ['a removed type', /Loop/g, 'Mode'],
  ['a removed option', 'readonly loop?: Loop;', ''],
  ['a removed nested option', 'y?: 1', ''],
  ['a removed choice', " | 'repeat'", ''],
  ['a narrower option', 'fade?: number | string', 'fade?: number'],
  ['an option made required', 'fade?', 'fade'],
  ['a new required option', 'readonly loop?', 'speed: number; readonly loop?'],
  ['a removed parameter', ', options?: Options', ''],
  ['a parameter made required', 'options?', 'options'],
  ['a removed field of a result', 'readonly time: number;', ''],
  ['a removed kind of result', " | 'b'", ''],
  ['a field of a result made optional', 'time:', 'time?:'],
  ['a result that may be missing', '): Track', '): Track | undefined'],
  ['a narrower method', 'size: number | string', 'size: number'],
  ['a narrower constructor', 'width: number | string', 'width: number'],
  ['a narrower property', 'zoom: number | string', 'zoom: number'],
  ['a property made read-only', 'zoom:', 'readonly zoom:'],
  ['a method made private', 'resize', 'private resize'],
];

const texts = {};
/** Adds a release and what it became to the files to compile, and returns a function that lists what breaks. */
function compare(id, before, names, after) {
  const { text, uses } = prepareRelease(before, names, `./today-${id}.js`);
  // As a .d.ts file it would escape type-checking.
  texts[`release-${id}.ts`] = text.replace(/^export (?=function|class|abstract|const)/gm, 'export declare ');
  texts[`today-${id}.d.ts`] = after;
  return () => findBreaks(program, join(ROOT, `release-${id}.ts`), uses);
}

const exported = Object.entries(entries).flatMap(([entry, names]) =>
  Object.entries(names).map((pair) => [entry, ...pair]),
);
const breaksSinceRelease = compare(
  'db74138',
  readFileSync(join(folder, 'declarations.txt'), 'utf8'),
  exported.map(([, , local]) => local),
  exported.map(([entry, name, local]) => `export { ${name} as ${local} } from '${entry}';`).join('\n'),
);
const [harmless, breaking] = [HARMLESS, BREAKING].map((changes, list) =>
  changes.map(([name, from, to], index) => {
    const after = SAMPLE.replace(from, to as string);
    return {
      name,
      after,
      breaks: compare(`${list}-${index}`, SAMPLE, ['Loop', 'Options', 'Track', 'play', 'View'], after),
    };
  }),
);
const program = createProgram([], texts);

test('the package keeps its entries and its command', () => {
  const today = readJson(ROOT, 'package');
  expect(Object.keys(today.exports)).toEqual(expect.arrayContaining(paths));
  expect(Object.keys(today.bin)).toEqual(expect.arrayContaining(bin));
});

test.each(Object.keys(entries))('%s keeps its names', (entry) => {
  const today = exportsOf(program, Object.fromEntries(sourceEntries)[entry]);
  expect(Object.keys(entries[entry]).filter((name) => !today.has(name))).toEqual([]);
});

test('a program written against the release still compiles', () => {
  expect(breaksSinceRelease()).toEqual([]);
});

test.each(harmless)('the comparison allows $name', ({ after, breaks }) => {
  expect(after).not.toBe(SAMPLE);
  expect(breaks()).toEqual([]);
});

test.each(breaking)('the comparison refuses $name', ({ breaks }) => {
  expect(breaks()).not.toEqual([]);
});
