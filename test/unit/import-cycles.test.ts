import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, it } from 'vitest';

const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));

/** The source files that a file imports, for their types too. */
function importsOf(file: string) {
  const names = ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles.map(({ fileName }) => fileName);
  return names
    .filter((name) => name.startsWith('.') && !name.includes('.generated.'))
    .map((name) => join(dirname(file), name.replace(/\.js$/, '.ts')));
}

function findCycles(files: string[], follow: (file: string) => string[]) {
  const cycles: string[][] = [];
  const done = new Set<string>();
  const visit = (file: string, path: string[]) => {
    if (path.includes(file)) cycles.push(path.slice(path.indexOf(file)));
    else if (!done.has(file)) for (const next of follow(file)) visit(next, [...path, file]);
    done.add(file);
  };
  for (const file of files) visit(file, []);
  return cycles;
}

it('finds a cycle where there is one', () => {
  const graph: Record<string, string[]> = { a: ['b', 'c'], b: ['c'], c: ['d'], d: ['c'] };
  expect(findCycles(['a'], (file) => graph[file])).toEqual([['c', 'd']]);
});

it.each(['systems', 'src/render'])('%s has no import cycles', (folder) => {
  const root = join(REPOSITORY, folder);
  const names = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
  const files = names.map((name) => join(root, name));
  const cycles = findCycles(files, (file) => importsOf(file).filter((next) => files.includes(next)));
  expect(cycles.map((cycle) => cycle.map((file) => relative(root, file)))).toEqual([]);
});
