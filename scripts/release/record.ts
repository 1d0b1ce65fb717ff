// Records what a release promises to its users, for the tests in test/unit/releases/:
//   npx tsx scripts/release/record.ts <a checkout of the release, after npm ci> <name>
// Users hold files like these, so a recording is never made anew. A later release gets a folder beside it.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { listEntries, ROOT } from '../../test/support/public-types.js';
import { listFlags, observeModel, observeSnapshot, readDefinitions } from '../../test/unit/releases/observe.js';
import { flattenDeclarations } from './declarations.js';
import { clip, config, machine, model, writeSource } from './inputs.js';
import { saveScene } from './scene.js';

const [checkout, name] = process.argv.slice(2);
if (!name) throw new Error('Give the folder of a built release, and a name for the recording.');
const folder = join(ROOT, 'test/unit/releases', name);
mkdirSync(folder);

const load = (path: string): Promise<object> => import(pathToFileURL(resolve(checkout, path)).href);
const modules = ['dist/index.js', 'dist/node.js', 'node_modules/bitecs/dist/core/index.min.mjs'];
const api = Object.assign({}, ...(await Promise.all(modules.map(load))));
const write = (file: string, data: string | Uint8Array): void => writeFileSync(join(folder, file), data);
const writeJson = (file: string, value: unknown): void => write(file, `${JSON.stringify(value)}\n`);
const cli = (...args: string[]): string =>
  execFileSync(process.execPath, [resolve(checkout, 'dist/cli/main.js'), ...args], { cwd: folder, encoding: 'utf8' });

const { text, entries } = flattenDeclarations(listEntries(resolve(checkout)));
write('declarations.txt', text);
const { exports, bin } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const commands = [...cli('--help').matchAll(/\$ ossature (\w+) --help/g)].map(([, command]) => command);
const helps = ['--help', ...commands.map((command) => `${command} --help`)];
const flags = Object.fromEntries(helps.map((line) => [line, listFlags(cli(...line.split(' ')))]));
writeJson('names.json', { paths: Object.keys(exports), bin: Object.keys(bin), entries, flags });

for (const [file, value] of Object.entries({ model, clip, machine, config })) writeJson(`${file}.json`, value);
write('source.glb', await writeSource());
cli('convert', 'source.glb', '-o', 'converted.glb', '--config', 'config.json');
write('inspect.json', cli('inspect', 'converted.glb', '--json'));
writeJson('snapshot.json', saveScene(api, readDefinitions(api, folder)));

const seen = {
  definition: observeModel(api, readDefinitions(api, folder).model),
  converted: observeModel(api, await api.readModel(join(folder, 'converted.glb'))),
  snapshot: observeSnapshot(api, folder),
};
const round = (_: string, value: unknown): unknown => (typeof value === 'number' ? +value.toFixed(6) : value);
write('observed.json', `${JSON.stringify(seen, round)}\n`);
