// Bundles the worker that builds mesh levels into a string. A worker file would need a setting in some bundlers.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const pathOf = (file) => fileURLToPath(new URL(`../src/asset/levels/${file}`, import.meta.url));
const NOTICE =
  '/*! Includes meshoptimizer, by Arseny Kapoulkine, and gl-matrix, by Brandon Jones and Colin MacKenzie IV. MIT License. */';

/** Brings the bundle up to date, and returns its path. */
export function buildLevelWorker() {
  const { outputFiles } = buildSync({
    entryPoints: [pathOf('worker.ts')],
    bundle: true,
    minify: true,
    target: 'es2022',
    write: false,
  });
  const source = `${NOTICE}\nexport const WORKER_SOURCE = ${JSON.stringify(outputFiles[0].text)};\n`;
  const path = pathOf('worker.generated.js');
  if (existsSync(path) && readFileSync(path, 'utf8') === source) return path;
  // Several test processes may be at it.
  const draft = pathOf(`${process.pid}.generated.js`);
  writeFileSync(draft, source);
  renameSync(draft, path);
  return path;
}
