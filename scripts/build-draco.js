// Wraps Draco's own decoder as one ES module. As published it needs `require` and a .wasm file beside it, which every
// user's bundler would have to be told about.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { deflateRawSync } from 'node:zlib';

const require = createRequire(import.meta.url);
const read = (name) => readFileSync(require.resolve(`draco3d/${name}`));
const { version } = require('draco3d/package.json');

function replace(text, pattern, replacement) {
  if (!pattern.test(text)) throw new Error(`draco3d ${version} has no ${pattern}: update scripts/build-draco.js.`);
  return text.replace(pattern, replacement);
}

let glue = read('draco_decoder_nodejs.js').toString();
glue = replace(glue, /globalThis\.process\b/g, 'void 0');
glue = replace(glue, /require\("node:fs"\)/, 'void 0');
// webpack takes any mention of these for a use, and leaves `typeof` true and the name undefined.
glue = replace(glue, /\b__(filename|dirname)\b/g, '(void 0)');
glue = replace(glue, /typeof exports==="object"&&typeof module==="object".*$/s, '');

const source = `// @ts-nocheck
/*! Draco ${version} decoder. Copyright The Draco Authors. Apache License 2.0: https://www.apache.org/licenses/LICENSE-2.0
    Changed: it is an ES module and does not use Node's file system. */
${glue}
export const createDecoder: (options: { wasmBinary: Uint8Array }) => Promise<unknown> = DracoDecoderModule;
export const DEFLATED_WASM: string = '${deflateRawSync(read('draco_decoder.wasm'), { level: 9 }).toString('base64')}';
`;
writeFileSync(new URL('../src/import/gltf/draco.generated.ts', import.meta.url), source);
