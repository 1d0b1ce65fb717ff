import { randomUUID } from 'node:crypto';
import { mkdir, open, rename, rm, stat } from 'node:fs/promises';
import { dirname, extname, join, resolve } from 'node:path';
import { OssatureError, quote } from '../src/check/errors.js';
import { invalid } from '../src/check/values.js';
import { fold, stem } from '../src/import/files/paths.js';

/** Where each input goes: to `out` if that names a `.glb` file, and otherwise into the folder `out`. */
export async function planOutputs(inputs: readonly string[], out: string): Promise<string[]> {
  const existing = await stat(out).catch(() => undefined);
  const isFolder = existing ? existing.isDirectory() : /[\\/]$/.test(out) || extname(out) === '';
  if (!isFolder) {
    if (extname(out).toLowerCase() !== '.glb' || existing?.isFile() === false) {
      throw invalid('The output', 'a .glb file, or a folder such as "models/"', out);
    }
    if (inputs.length > 1) {
      throw new OssatureError(`${inputs.length} models cannot all be written to ${quote(out)}. Name a folder.`);
    }
    return [out];
  }

  const takenBy = new Map<string, string>();
  return inputs.map((input) => {
    const output = join(out, `${stem(input)}.glb`);
    // On Windows and macOS, names that differ in case are one file.
    const other = takenBy.get(fold(output));
    if (other !== undefined) {
      throw new OssatureError(`${quote(other)} and ${quote(input)} would both be written to ${quote(output)}.`);
    }
    takenBy.set(fold(output), input);
    return output;
  });
}

/** The same for every path to one file, whether by a link or in another letter case. */
async function identify(path: string): Promise<string> {
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  return stats?.ino ? `${stats.dev}:${stats.ino}` : resolve(path);
}

/** The files that a conversion reads, which it must never write over. */
export class Inputs {
  private readonly paths = new Map<string, string>();

  async add(paths: Iterable<string>): Promise<void> {
    for (const path of paths) this.paths.set(await identify(path), path);
  }

  async checkOutput(output: string): Promise<void> {
    const input = this.paths.get(await identify(output));
    if (input === undefined) return;
    throw new OssatureError(`Writing ${quote(output)} would replace the input ${quote(input)}. Name another output.`);
  }
}

/** Leaves either the whole new file or what was there before. */
export async function writeAtomically(path: string, bytes: Uint8Array): Promise<void> {
  const temporary = join(dirname(path), `.${randomUUID()}.tmp`);
  try {
    await mkdir(dirname(path), { recursive: true });
    const file = await open(temporary, 'wx');
    try {
      await file.writeFile(bytes);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } catch (cause) {
    await rm(temporary, { force: true }).catch(() => undefined);
    const { code } = cause as NodeJS.ErrnoException;
    throw new OssatureError(`Cannot write ${quote(path)} (${code}). Nothing there was changed.`, { cause });
  }
}
