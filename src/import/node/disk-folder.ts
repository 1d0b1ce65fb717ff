import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { dirname, isAbsolute as isAbsoluteHere, join, relative, resolve, sep } from 'node:path';
import { checkSize, RefusedFile, toBytes, type Folder } from '../files/folder.js';
import { fold, isAbsolute, isWebUrl, splitPath } from '../files/paths.js';

/** What a model file may make the loader read. */
export interface DiskBounds {
  /** A real path, with no symbolic links. */
  readonly root: string;
  /** Told of every file that is read or looked for in vain. */
  readonly onPath?: (path: string, found: boolean) => void;
}

export function isInside(root: string, path: string): boolean {
  const way = relative(root, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsoluteHere(way);
}

/** Reads a regular file. A pipe or a device might never end. */
export async function readPlainFile(path: string, maxBytes: number): Promise<Uint8Array> {
  try {
    const stats = await stat(path);
    if (!stats.isFile()) throw new RefusedFile(stats.isDirectory() ? 'is a folder' : 'is not a regular file');
    checkSize(stats.size, maxBytes);
    return await toBytes(await readFile(path));
  } catch (error) {
    if (error instanceof RefusedFile) throw error;
    const { code } = error as NodeJS.ErrnoException;
    throw new RefusedFile(code === 'ENOENT' ? `does not exist at ${path}` : `could not be read (${code})`);
  }
}

/** A directory, given by its real path. */
export function diskFolder(directory: string, bounds: DiskBounds): Folder {
  const { root } = bounds;
  const listings = new Map<string, Promise<string[]>>();

  function checkBounds(path: string): void {
    if (!isInside(root, path)) {
      throw new RefusedFile(`lies outside ${root}. Copy it there, or name a wider folder in the "root" option`);
    }
  }

  /** Walks down from the root in any letter case, and stops at the first link that leads out. */
  async function locate(path: string): Promise<string | undefined> {
    let place = root;
    for (const step of splitPath(relative(root, path))) {
      const listing = listings.get(place) ?? readdir(place).catch(() => []);
      listings.set(place, listing);
      const names = await listing;
      const folded = fold(step);
      const name = names.includes(step) ? step : names.find((other) => fold(other) === folded);
      const real = name && (await realpath(join(place, name)).catch(() => undefined));
      if (!real) return undefined;
      checkBounds(real);
      place = real;
    }
    return place;
  }

  return {
    cheap: true,
    async read(path, maxBytes) {
      if (isWebUrl(path)) throw new RefusedFile('is on the web, and a model read from disk fetches nothing');
      if (isAbsolute(path) && !isAbsoluteHere(path)) return undefined;
      const wanted = resolve(directory, path);
      checkBounds(wanted);
      const real = await locate(wanted);
      bounds.onPath?.(real ?? wanted, real !== undefined);
      if (real === undefined) return undefined;
      return { bytes: await readPlainFile(real, maxBytes), folder: diskFolder(dirname(real), bounds) };
    },
  };
}
