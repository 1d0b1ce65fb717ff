import type { Document, Node } from '@gltf-transform/core';
import { quat, vec3 } from 'gl-matrix';
import { describeUnknown, OssatureError, quote } from '../../check/errors.js';
import { BOOLEAN, rule, TEXT } from '../../check/rules.js';
import { fields, listOf, recordOf } from '../../check/schema.js';
import { pinDurations } from './clips.js';
import { listChannelsOf, removeChannel } from './keys.js';
import { orderBones } from './order-bones.js';
import { describeModel, listNames, warn, type Pass } from './pass.js';
import { listAncestors, removeBones, removeMeshes } from './remove-bones.js';
import { transformBone } from './transform-bone.js';

/** Patterns are regular expressions. `root` and `drop` see the names that the file gives, before `rename`. */
export interface CleanRigOptions {
  /** The exact name of the skeleton's root. It keeps its place. Nodes outside it are removed, except meshes. */
  readonly root?: string;
  /** Patterns for helper bones to drop with their channels. Their children stay where they were. */
  readonly drop?: readonly (string | RegExp)[];
  /** Whether to drop all meshes and the nodes that only held them, for a file of animation alone. */
  readonly dropMeshes?: boolean;
  /** Patterns, and what replaces every match in a bone's name. `$1` is the first group. */
  readonly rename?: Readonly<Record<string, string>>;
  /** How many bones must be left. A node that only holds a mesh does not count. */
  readonly boneCount?: number;
  /** Whether to drop the translation keys of all bones but the root, so that they keep their lengths. */
  readonly rootTranslationOnly?: boolean;
  /** Whether to make the root's keys relative to its bind pose, so that it rests at the origin, unrotated. */
  readonly relativeRoot?: boolean;
  /** Whether to order bones by depth and then by name. */
  readonly sort?: boolean;
}

const OPTIONS = fields({
  root: TEXT,
  drop: listOf(rule('a regular expression', (pattern) => typeof pattern === 'string' || pattern instanceof RegExp)),
  dropMeshes: BOOLEAN,
  rename: recordOf(TEXT),
  boneCount: rule('a whole number above 0', (count) => Number.isInteger(count) && (count as number) > 0),
  rootTranslationOnly: BOOLEAN,
  relativeRoot: BOOLEAN,
  sort: BOOLEAN,
});

function toPattern(pattern: string | RegExp): RegExp {
  try {
    return typeof pattern === 'string' ? new RegExp(pattern, 'g') : pattern;
  } catch (cause) {
    throw new OssatureError(`"cleanRig" has ${quote(pattern)}, which is not a regular expression.`, { cause });
  }
}

function findRoot(document: Document, name: string): Node {
  const nodes = document.getRoot().listNodes();
  const found = nodes.filter((node) => node.getName() === name);
  if (found.length === 0) {
    throw new OssatureError(
      describeUnknown(
        describeModel(document),
        'bone',
        name,
        nodes.map((node) => node.getName()),
      ),
    );
  }
  if (found.length > 1) {
    throw new OssatureError(
      `${describeModel(document)} has ${found.length} bones named ${quote(name)}. A root must be unique.`,
    );
  }
  return found[0];
}

/** Among `nodes`, all but those that only hold a mesh. */
function listBones(document: Document, nodes: readonly Node[]): Node[] {
  const joints = new Set(
    document
      .getRoot()
      .listSkins()
      .flatMap((skin) => skin.listJoints()),
  );
  const own = nodes.filter((node) => !node.getMesh() || joints.has(node));
  const needed = new Set([...own, ...own.flatMap(listAncestors)]);
  // A model of rigid parts has no other bones than its parts.
  return own.length === 0 || joints.size === 0 ? [...nodes] : nodes.filter((node) => needed.has(node));
}

/** The named root, or else the top of each skinned hierarchy, or else of each hierarchy. */
function listRoots(document: Document, root: Node | undefined): Node[] {
  if (root) return [root];
  const joints = new Set(
    document
      .getRoot()
      .listSkins()
      .flatMap((skin) => skin.listJoints()),
  );
  const bones = joints.size > 0 ? joints : new Set(document.getRoot().listNodes());
  return [...bones].filter((bone) => !listAncestors(bone).some((above) => bones.has(above)));
}

/** The scale stays, since it often holds the file's units. */
function makeRelative(document: Document, root: Node): void {
  const [translation, rotation] = [root.getTranslation(), root.getRotation()];
  const still = { translation: vec3.create(), rotation: quat.create(), scale: vec3.fromValues(1, 1, 1) };
  transformBone(document, root, { ...still, translation: vec3.negate([0, 0, 0], translation) });
  transformBone(document, root, { ...still, rotation: quat.invert([0, 0, 0, 1], rotation) });
}

/**
 * Turns an artist's rig into the one that a game expects. The steps run in the order of the options' fields.
 * Meshes are kept, and one that hangs from a bone still moves with it.
 *
 * @example cleanRig({ root: 'Hips', drop: ['_End$'], rename: { '^mixamorig:': '' }, boneCount: 52, sort: true })
 */
export function cleanRig(options: CleanRigOptions): Pass {
  OPTIONS(options, 'cleanRig');
  const drops = (options.drop ?? []).map(toPattern);
  const renames = Object.entries(options.rename ?? {}).map(([pattern, text]) => [toPattern(pattern), text] as const);
  const rename = (name: string): string => renames.reduce((text, change) => text.replace(...change), name);

  return (document) => {
    const nodes = document.getRoot().listNodes();
    const root = options.root === undefined ? undefined : findRoot(document, options.root);
    const isInRig = (node: Node): boolean => !root || node === root || listAncestors(node).includes(root);
    const isHelper = (node: Node): boolean => node !== root && drops.some((drop) => node.getName().search(drop) >= 0);
    const kept = nodes.filter((node) => node.getMesh() || (isInRig(node) && !isHelper(node)));
    const bones = listBones(document, kept.filter(isInRig));
    const staying = new Set(options.dropMeshes ? bones : kept);

    if (bones.length === 0) throw new OssatureError(`${describeModel(document)} has no bone that "cleanRig" keeps.`);
    if (options.boneCount !== undefined && bones.length !== options.boneCount) {
      const names = listNames(bones.filter((bone) => bone.listChildren().length === 0).map((bone) => bone.getName()));
      throw new OssatureError(
        `${describeModel(document)} has ${bones.length} bones after cleaning, and "boneCount" requires ${options.boneCount}. ` +
          `Check "root" and "drop".${names && ` Bones with no children: ${names}.`}`,
      );
    }
    for (const pattern of [...drops, ...renames.map(([each]) => each)]) {
      if (nodes.some((node) => node.getName().search(pattern) >= 0)) continue;
      warn(document, 'unused-pattern', `The pattern ${quote(pattern.source)} matches no bone.`);
    }

    pinDurations(document);
    if (options.dropMeshes) removeMeshes(document);
    removeBones(document, new Set(nodes.filter((node) => !staying.has(node))), root ?? bones[0]);
    for (const node of staying) node.setName(rename(node.getName()));
    const roots = listRoots(document, root);
    if (options.rootTranslationOnly) {
      const limbs = bones.filter((bone) => listAncestors(bone).some((above) => roots.includes(above)));
      const channels = limbs.flatMap(listChannelsOf);
      channels.filter((channel) => channel.getTargetPath() === 'translation').forEach(removeChannel);
    }
    if (options.relativeRoot) for (const each of roots) makeRelative(document, each);
    if (options.sort) orderBones(document, new Set(bones));
  };
}
