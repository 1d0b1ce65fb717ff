import { posix } from 'node:path';
import ts from 'typescript';

/** The files that `source` imports or re-exports by a relative path, for their values or only for their types. */
function importsOf(path: string, source: string): string[] {
  return ts
    .preProcessFile(source)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => posix.join(posix.dirname(path), fileName).replace(/\.js$/, '.ts'));
}

/** Circles of imports among sources by path, each as `a.ts -> b.ts -> a.ts`. Empty only if there is none. */
export function findImportCircles(sources: ReadonlyMap<string, string>): string[] {
  const circles = new Set<string>();
  const visited = new Set<string>();
  const visit = (path: string, importers: string[]): void => {
    const start = importers.indexOf(path);
    if (start >= 0) circles.add([...importers.slice(start), path].join(' -> '));
    if (visited.has(path)) return;
    visited.add(path);
    for (const imported of importsOf(path, sources.get(path) ?? '')) visit(imported, [...importers, path]);
  };
  for (const path of sources.keys()) visit(path, []);
  return [...circles];
}
