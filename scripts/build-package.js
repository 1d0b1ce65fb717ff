// Compiles the entries and what they import into an empty dist/.
import { spawnSync } from 'node:child_process';
import { copyFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildGltfTransform } from './build-gltf-transform.js';
import { buildLevelWorker } from './build-level-worker.js';

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
rmSync('dist', { recursive: true, force: true });
const { status } = spawnSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
if (status !== 0) process.exit(status ?? 1);
buildGltfTransform('dist');
copyFileSync(buildLevelWorker(), 'dist/src/asset/levels/worker.generated.js');
