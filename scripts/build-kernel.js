// Compiles the AssemblyScript kernel and embeds it in a module, so that users serve no .wasm file.
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const flags =
  '-O3 --converge --noAssert --runtime stub --enable simd --importMemory --noExportMemory --use abort= --memoryBase 16 --disableWarning 112';
let binary;
const { error } = await asc.main(['src/kernel/assembly/index.ts', '--outFile', 'kernel.wasm', ...flags.split(' ')], {
  stderr: process.stderr,
  writeFile(_name, contents) {
    binary = contents;
  },
});
if (error) throw error;

const base64 = Buffer.from(binary).toString('base64');
writeFileSync('src/kernel/kernel.generated.ts', `export const KERNEL_BASE64: string = '${base64}';\n`);
