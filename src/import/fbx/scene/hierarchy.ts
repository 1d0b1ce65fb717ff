import { quote } from '../../../check/errors.js';
import type { FbxFile } from '../fbx-file.js';
import type { FbxObject } from './fbx-object.js';
import { listObjects, type Objects } from './read-objects.js';

/** A node of the file, in its place. */
export interface Branch {
  readonly model: FbxObject;
  parent?: Branch;
  readonly children: Branch[];
}

/** FBX 6 files carry the editor's own viewports as cameras. */
function isViewport({ model, children }: Branch): boolean {
  if (children.length > 0 || model.targets.length > 0) return false;
  return model.subtype === 'CameraSwitcher' || (model.subtype === 'Camera' && model.name.startsWith('Producer '));
}

/** The file's nodes, depth first. One that is connected to nothing is at the top. */
export function readHierarchy(file: FbxFile, objects: Objects): Branch[] {
  const models = listObjects(objects, 'Model');
  const { bones } = file.context.limits;
  if (models.length > bones) {
    throw file.error(
      models[bones].record,
      `it has ${models.length} nodes, but the limit is ${bones}. Raise limits.bones.`,
    );
  }
  const branches = new Map<FbxObject, Branch>(models.map((model) => [model, { model, children: [] }]));
  for (const branch of branches.values()) {
    const link = branch.model.targets.findLast(
      ({ object, property }) => property === undefined && branches.has(object),
    );
    branch.parent = link && branches.get(link.object);
    branch.parent?.children.push(branch);
  }

  const depths = new Map<Branch | undefined, number>();
  const ordered: Branch[] = [];
  const pending = [...branches.values()].filter((branch) => !branch.parent).reverse();
  for (let branch = pending.pop(); branch; branch = pending.pop()) {
    const depth = (depths.get(branch.parent) ?? 0) + 1;
    file.checkDepth(branch.model.record, depth, 'nodes');
    depths.set(branch, depth);
    if (!isViewport(branch)) ordered.push(branch);
    for (const below of branch.children.toReversed()) pending.push(below);
  }
  const looped = [...branches.values()].find((branch) => !depths.has(branch))?.model;
  if (looped) throw file.error(looped.record, `the ancestors of node ${quote(looped.name)} form a cycle.`);
  return ordered;
}
