import { OssatureError, quote } from '../../check/errors.js';
import { checkSize, isFileBytes, sizeOf, toBytes, type FileBytes, type Folder } from './folder.js';
import { fold, splitPath } from './paths.js';

/**
 * The files that a model names: contents by path (an unzipped archive), `File`s (a drop), or a function that is asked
 * for each path that might hold one, relative to the model.
 */
export type SuppliedFiles =
  | Readonly<Record<string, FileBytes>>
  | Iterable<File | readonly [string, FileBytes]>
  | ((path: string) => FileBytes | undefined | Promise<FileBytes | undefined>);

interface Entry {
  readonly steps: readonly string[];
  readonly content: FileBytes;
}

function listEntries(files: object): Entry[] {
  const items: unknown[] = Symbol.iterator in files ? [...(files as Iterable<unknown>)] : Object.entries(files);
  return items.map((item) => {
    const file = item instanceof File ? item : undefined;
    const [path, content]: unknown[] = Array.isArray(item) ? item : [file?.webkitRelativePath || file?.name, file];
    if (typeof path !== 'string' || !isFileBytes(content)) {
      throw new OssatureError(`The "files" option holds ${quote(path ?? item)}, which is not a File, a Blob or bytes.`);
    }
    return { steps: splitPath(path), content };
  });
}

/** How many last steps two paths share. Matching letter case settles a tie. */
function likeness(a: readonly string[], b: readonly string[]): number {
  let shared = 0;
  while (shared < Math.min(a.length, b.length) && fold(a[a.length - 1 - shared]) === fold(b[b.length - 1 - shared])) {
    shared++;
  }
  if (shared === 0) return 0;
  return shared + (a.length === b.length && shared === a.length ? 0.5 : 0) + (a.at(-1) === b.at(-1) ? 0.25 : 0);
}

/** Entries by their folded file name, so that a guess does not cost a walk through a large drop. */
type Index = ReadonlyMap<string, readonly Entry[]>;

const keyOf = (steps: readonly string[]): string => fold(steps.at(-1) ?? '');

function indexEntries(entries: readonly Entry[]): Index {
  const index = new Map<string, Entry[]>();
  for (const entry of entries) {
    const namesakes = index.get(keyOf(entry.steps)) ?? [];
    namesakes.push(entry);
    index.set(keyOf(entry.steps), namesakes);
  }
  return index;
}

function listedFolder(index: Index, base: readonly string[]): Folder {
  return {
    cheap: true,
    async read(path, maxBytes) {
      const wanted = splitPath([...base, path].join('/'));
      let best: Entry | undefined;
      let bestLikeness = 0;
      for (const entry of index.get(keyOf(wanted)) ?? []) {
        const entryLikeness = likeness(entry.steps, wanted);
        if (entryLikeness > bestLikeness) [best, bestLikeness] = [entry, entryLikeness];
      }
      if (!best) return undefined;
      checkSize(sizeOf(best.content), maxBytes);
      return { bytes: await toBytes(best.content), folder: listedFolder(index, best.steps.slice(0, -1)) };
    },
  };
}

function askedFolder(ask: Extract<SuppliedFiles, (path: string) => unknown>, base: readonly string[]): Folder {
  return {
    cheap: false,
    async read(path, maxBytes) {
      const steps = splitPath([...base, path].join('/'));
      // The function may well join the path to a folder, so it never sees one that leads out.
      if (path.startsWith('/') || steps.some((step) => step === '..' || step.includes(':'))) return undefined;
      const content = await ask(steps.join('/'));
      if (!isFileBytes(content)) return undefined;
      checkSize(sizeOf(content), maxBytes);
      return { bytes: await toBytes(content), folder: askedFolder(ask, steps.slice(0, -1)) };
    },
  };
}

/** In a list, a file is found by its name, and the folders of `modelPath` and of the path asked for settle a tie. */
export function suppliedFolder(files: SuppliedFiles, modelPath: string): Folder {
  if (typeof files === 'function') return askedFolder(files, []);
  return listedFolder(indexEntries(listEntries(files)), splitPath(modelPath).slice(0, -1));
}
