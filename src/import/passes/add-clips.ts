import type { Animation, Document } from '@gltf-transform/core';
import { ImportError, OssatureError, printable, quote } from '../../check/errors.js';
import { CLIP, rule, TEXT } from '../../check/rules.js';
import { fields, listOf } from '../../check/schema.js';
import { findFile } from '../files/find-file.js';
import { baseName, stem } from '../files/paths.js';
import { readDocument } from '../read-document.js';
import { checkNewNames, findClips, listClipNames, type ClipName } from './clips.js';
import { copyClip, matchBones } from './copy-clip.js';
import { contextOf, listNames, type Pass } from './pass.js';

export interface ClipSource {
  /** A path relative to the model, found as its textures are, or a document that has been read. */
  readonly file: string | Document;
  /** The one clip to take. By default, all of them. */
  readonly clip?: ClipName;
  /** What to call it. By default a file's only clip is named after the file, and several keep their names. */
  readonly name?: string;
}

/** What a file says of its geometry is of no concern when only its clips are taken. */
const CLIP_WARNINGS = /tick|clip|key|anim|take|curve|layer|encoding|code-page/;

const FILE = rule(
  'a path or a Document',
  (file) => typeof file === 'string' || Boolean((file as Document | null)?.getRoot),
);
const SOURCES = listOf((source, name) => {
  if (typeof source !== 'string') fields({ file: FILE, clip: CLIP, name: TEXT }, ['file'])(source, name);
});

async function readSource(document: Document, path: string): Promise<Document> {
  const context = contextOf(document);
  if (!context) {
    throw new OssatureError(`addClips can find ${quote(path)} only during an import. Give it a Document instead.`);
  }
  const found = await findFile(path, 'data', context);
  if ('fault' in found) throw new ImportError(path, `the file ${printable(found.fault)}.`);
  return readDocument(found.bytes, {
    ...context,
    file: path,
    folders: [found.folder],
    warn(code, message) {
      if (CLIP_WARNINGS.test(code)) context.warn(code, `In ${quote(baseName(path))}: ${message}`);
    },
  });
}

function chooseClips(source: Document, { file, clip, name }: ClipSource): { clip: Animation; name: string }[] {
  const owner = typeof file === 'string' ? `File ${quote(file)}` : 'The document';
  const all = source.getRoot().listAnimations();
  const names = listClipNames(source);
  const clips = clip === undefined ? all : findClips(source, clip, owner);
  if (clips.length === 0) throw new OssatureError(`${owner} has no clip to add.`);
  if (clips.length > 1 && name !== undefined) {
    const fault = `has several clips: ${listNames(names)}. Choose the one to call ${quote(name)} as "clip"`;
    throw new OssatureError(`${owner} ${fault}.`);
  }
  // Exporters call a file's only take "Take 001" or "mixamo.com", whatever it shows.
  const fileName = all.length === 1 && typeof file === 'string' ? stem(file) : undefined;
  return clips.map((each) => ({ clip: each, name: name ?? fileName ?? names[all.indexOf(each)] }));
}

/**
 * Takes clips from other files, of any format, onto the model's bones of the same names. The rigs must have the same
 * proportions and bone axes: nothing is retargeted.
 *
 * @example addClips(['Run.fbx', { file: 'moves.fbx', clip: 'Take 002', name: 'Aim' }])
 */
export function addClips(sources: readonly (string | ClipSource)[]): Pass {
  SOURCES(sources, 'addClips');
  return async (document) => {
    // A file is listed once for each clip that is given a name, and is read only once.
    const readings = new Map<string, Promise<Document>>();
    const read = (path: string): Promise<Document> => {
      const reading = readings.get(path) ?? readSource(document, path);
      readings.set(path, reading);
      return reading;
    };
    const files = await Promise.all(
      sources.map(async (given) => {
        const options = typeof given === 'string' ? { file: given } : given;
        const source = typeof options.file === 'string' ? await read(options.file) : options.file;
        return { matches: matchBones(source, document), clips: chooseClips(source, options) };
      }),
    );
    checkNewNames(
      document,
      files.flatMap(({ clips }) => clips.map(({ name }) => name)),
      [],
    );
    for (const { matches, clips } of files) {
      for (const { clip, name } of clips) copyClip(document, clip, name, matches);
    }
  };
}
