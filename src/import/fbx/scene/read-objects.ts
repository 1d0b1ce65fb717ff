import { quote } from '../../../check/errors.js';
import type { FbxFile } from '../fbx-file.js';
import { child, children, textOf } from '../syntax/record.js';
import { FbxObject, Properties } from './fbx-object.js';

/** A file's objects by their ids, in its order. */
export type Objects = ReadonlyMap<unknown, FbxObject>;

/** What the top of the hierarchy is called, even in a file that has a node of that name. */
const SCENE_IDS: readonly unknown[] = [0, 'Model::Scene', 'Scene\0\x01Model'];

function readTemplates(file: FbxFile): Map<string | undefined, Properties> {
  const types = children(child(file.root, 'Definitions'), 'ObjectType');
  return new Map(types.map((type) => [textOf(type), new Properties(file, child(type, 'PropertyTemplate'))]));
}

function connect(file: FbxFile, objects: Objects): void {
  for (const connection of child(file.root, 'Connections')?.children ?? []) {
    const type = textOf(connection);
    if (type !== 'OO' && type !== 'OP') continue;
    const source = objects.get(connection.values[1]);
    const target = objects.get(connection.values[2]);
    if (!source || !target || (source.kind === 'Model' && SCENE_IDS.includes(target.id))) continue;
    const property = type === 'OP' ? textOf(connection, 3) : undefined;
    target.sources.push({ object: source, property });
    source.targets.push({ object: target, property });
  }
}

/** Reads the objects and links them. Links to the scene itself, or to nothing, are left out. */
export function readObjects(file: FbxFile): Objects {
  const templates = readTemplates(file);
  const objects = new Map<unknown, FbxObject>();
  for (const record of child(file.root, 'Objects')?.children ?? []) {
    if (record.values.length === 0) continue;
    const object = new FbxObject(file, record, templates.get(record.name));
    if (!objects.has(object.id)) objects.set(object.id, object);
    else if (object.kind === 'Model') {
      const cause = `The file identifies two nodes as ${quote(object.name)}, so nothing can refer to the second`;
      file.warn('duplicate-node', `${cause}, which is skipped. Rename one and export again.`);
    }
  }
  connect(file, objects);
  return objects;
}

export function listObjects(objects: Objects, kind: string): FbxObject[] {
  return [...objects.values()].filter((object) => object.kind === kind);
}
