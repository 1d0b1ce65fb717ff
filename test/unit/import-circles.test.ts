import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { findImportCircles } from '../support/import-circles.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url)).replaceAll('\\', '/');

describe('circles of imports', () => {
  it('are nowhere in the project', () => {
    const paths = ts.sys
      .readDirectory(ROOT, ['.ts'], ['**/node_modules', 'dist', 'site'], ['**/*'])
      .map((path) => posix.relative(ROOT, path));
    expect(paths).toEqual(expect.arrayContaining(['index.ts', 'src/check/errors.ts', 'src/kernel/assembly/index.ts']));
    const sources = new Map(paths.map((path) => [path, readFileSync(join(ROOT, path), 'utf8')]));
    expect(findImportCircles(sources)).toEqual([]);
  });

  it.each([
    "import { a } from '../a.js';",
    "import type { A } from '../a.js';",
    "export * from '../a.js';",
    "type A = import('../a.js').A;",
    "await import('../a.js');",
  ])('are found through %s', (line) => {
    const sources = new Map([
      ['a.ts', "import './b.js'; import './deep/c.js';"],
      ['b.ts', "import './deep/c.js';"],
      ['deep/c.ts', line],
    ]);
    expect(findImportCircles(sources)).toEqual(['a.ts -> b.ts -> deep/c.ts -> a.ts']);
  });
});
