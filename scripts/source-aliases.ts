import { fileURLToPath } from 'node:url';
import type { Alias } from 'vite';
import { buildLevelWorker } from './build-level-worker.js';

// The source cannot run without this one bundle of itself.
buildLevelWorker();

const entries = {
  ossature: 'index.ts',
  'ossature/import': 'import.ts',
  'ossature/node': 'node.ts',
  'ossature/pixi': 'pixi.ts',
  'ossature/vite': 'cli/vite.ts',
};

/** Points the package's own name at its source, so that examples and tests see an edit without a build. */
export const sourceAliases: Alias[] = Object.entries(entries).map(([name, file]) => ({
  find: new RegExp(`^${name}$`),
  replacement: fileURLToPath(new URL(`../${file}`, import.meta.url)),
}));
