import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const folders = (...names) => ({
  regex: `^(\\.\\./)+(${names.join('|')})/`,
  message: 'Imports point down the layers of docs/architecture.md only.',
});
const entries = {
  regex: '^ossature(/|$)|^(\\.\\./)+(index|import|node|pixi)\\.js$',
  message: 'Import the module itself, not an entry of the package.',
};
const pixi = {
  regex: '^pixi\\.js|/render/|/view/|/render-models\\.js$',
  message: 'Only the render system, systems/view/ and src/render/ know Pixi.',
};
const ecs = { regex: '^bitecs', message: 'src/ knows nothing of the ECS.' };
const importer = { regex: '^@gltf-transform/|/import/', message: 'The runtime needs no importer.' };

const OUTSIDE = ['examples', 'bench', 'test', 'cli'];
const aboveSystems = [entries, folders(...OUTSIDE, 'commands')];
const aboveRuntime = [entries, pixi, importer, folders(...OUTSIDE, 'commands', 'systems')];
const aboveSource = [entries, ecs, folders(...OUTSIDE, 'commands', 'systems', 'runtime', 'components')];
/** The five folders of the top layer of src/ do not import each other, except that a snapshot names machines. */
const PEERS = ['import', 'render', 'kernel', 'machine', 'snapshot'];
const peersOf = (name) => folders(...PEERS.filter((peer) => peer !== name));
const belowPeers = [...aboveSource, pixi, importer, folders(...PEERS)];
const forbid = (files, ...patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

export default defineConfig(
  { ignores: ['dist', 'site', '**/*.generated.{ts,js}'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['test/**', '**/*.js'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'off',
      '@typescript-eslint/no-non-null-assertion': 'off',
    },
  },
  forbid(['examples/**', 'bench/**'], {
    regex: '^(\\.\\./)+((src|components|systems|commands|cli|dist)/|(index|import|node|pixi)\\.js$)',
    message: 'Use the package as an outside user would: import from "ossature".',
  }),
  forbid(['cli/**'], pixi, folders('examples', 'bench', 'test')),
  forbid(['index.ts'], pixi, importer),
  forbid(['commands/**'], entries, pixi, importer, folders(...OUTSIDE)),
  forbid(['systems/**'], ...aboveSystems, pixi, importer),
  forbid(['systems/view/**', 'systems/render-models.ts'], ...aboveSystems),
  forbid(['runtime/**'], ...aboveRuntime),
  forbid(['components/**'], ...aboveRuntime, folders('runtime')),
  // A new folder of src/ may import nothing of the others until it is given its place below.
  forbid(['src/**'], ...belowPeers, folders('asset', 'check', 'math')),
  forbid(['src/import/**'], ...aboveSource, pixi, peersOf('import')),
  forbid(['src/render/**'], ...aboveSource, importer, peersOf('render')),
  ...['kernel', 'machine'].map((name) => forbid([`src/${name}/**`], ...aboveSource, pixi, importer, peersOf(name))),
  forbid(['src/snapshot/**'], ...aboveSource, pixi, importer, folders('kernel')),
  forbid(['src/asset/**'], ...belowPeers),
);
