// glTF-Transform imports node:fs and node:path, which esbuild and webpack refuse to bundle for a browser. They get a
// copy without those imports. Node and Vite get the installed library, since a user's transforms rely on `instanceof`.
//
// The conditions of `ossature/gltf-transform/*` in package.json choose: Vite sets "development" or "production", and
// esbuild neither. These are exports and not `#imports`, which Vite's dev server resolves without its conditions.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const LIBRARY_IMPORT = /(\bfrom |\bimport\()(['"])@gltf-transform\/(core|extensions)\2/g;
const NODE_IMPORTS = 'Promise.all([import("node:fs"), import("node:path")])';
const NO_NODE_IO = 'Promise.reject(new Error("NodeIO does not run in a browser. Use WebIO."))';

const redirect = (code) => code.replace(LIBRARY_IMPORT, '$1$2ossature/gltf-transform/$3$2');

function copyForBrowser(name) {
  const entry = import.meta.resolve(`@gltf-transform/${name}`);
  const read = (path) => readFileSync(new URL(path, entry), 'utf8');
  const { version, dependencies } = JSON.parse(read('../package.json'));
  const ours = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')).dependencies;
  for (const [dependency, range] of Object.entries(dependencies)) {
    if (ours[dependency] !== range)
      throw new Error(`package.json must depend on ${dependency} ${range}, as ${name} does.`);
  }

  const code = redirect(read(entry))
    .replace(NODE_IMPORTS, NO_NODE_IO)
    .replace(/^\/\/# sourceMappingURL=.*$/m, '');
  if (/import\(["']node:|^import .*["']node:/m.test(code)) {
    throw new Error(
      `@gltf-transform/${name} ${version} still imports from Node: update scripts/build-gltf-transform.js.`,
    );
  }
  const notice = `@gltf-transform/${name} ${version}, changed to import nothing from Node.\n\n${read('../LICENSE.md')}`;
  return `/*! ${notice}*/\n${code}`;
}

/** Points the compiled code in `dist` at `ossature/gltf-transform/*`, and writes those modules. Types are untouched. */
export function buildGltfTransform(dist) {
  for (const file of readdirSync(dist, { recursive: true }).filter((name) => name.endsWith('.js'))) {
    writeFileSync(join(dist, file), redirect(readFileSync(join(dist, file), 'utf8')));
  }
  const folder = join(dist, 'gltf-transform');
  mkdirSync(folder);
  for (const name of ['core', 'extensions']) {
    const installed = `export * from '@gltf-transform/${name}';\n`;
    writeFileSync(join(folder, `${name}.js`), installed);
    writeFileSync(join(folder, `${name}.d.ts`), installed);
    writeFileSync(join(folder, `${name}.browser.js`), copyForBrowser(name));
  }
}
