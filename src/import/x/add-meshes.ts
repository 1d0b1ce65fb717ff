import type { Mesh, Node, Skin } from '@gltf-transform/core';
import { createAccessor, type Conversion } from './conversion.js';
import { createPrimitive } from './create-primitive.js';
import { describe } from './fields.js';
import type { Frame, Frames } from './frames.js';
import { Materials } from './materials.js';
import { readMesh, type MeshData } from './read-mesh.js';
import { readSkin, type SkinData } from './read-skin.js';
import { splitMesh, type Submesh } from './split-mesh.js';
import { isMirrored } from './transform.js';
import type { XObject } from './x-file.js';

/** glTF numbers a skin's joints in 16 bits. */
const MAX_JOINTS = 0x10000;

/** A Mesh of the file, which several frames may show. */
interface Source {
  readonly object: XObject;
  readonly data: MeshData;
  readonly submeshes: readonly Submesh[];
  readonly skin?: SkinData;
  /** By whether it is shown mirrored. */
  readonly meshes: Map<boolean, Mesh>;
}

function readSource(conversion: Conversion, object: XObject, frames: Frames): Source {
  const data = readMesh(conversion, object);
  return {
    object,
    data,
    submeshes: splitMesh(data),
    skin: readSkin(conversion, object, data, frames),
    meshes: new Map(),
  };
}

function createMesh({ document, context }: Conversion, source: Source, mirrored: boolean, materials: Materials): Mesh {
  const { object, data, skin } = source;
  const mesh = document.createMesh(object.name);
  for (const submesh of source.submeshes) {
    const listed = data.materials.at(submesh.material);
    if (!listed && data.materials.length > 0) {
      context.warn('missing-reference', `Faces of ${describe(object)} use a material past the end of its list.`);
    }
    const material = listed ? materials.get(listed) : null;
    const textured = Boolean(material?.getBaseColorTexture());
    mesh.addPrimitive(createPrimitive(document, data, submesh, { skin, mirrored, textured }).setMaterial(material));
  }
  source.meshes.set(mirrored, mesh);
  return mesh;
}

/** A skinned mesh is placed by its bones, and not by its frame. */
function isShownMirrored({ skin, data }: Source, holder: Frame): boolean {
  if (!skin) return holder.mirrored;
  let votes = 0;
  const mirrors = skin.joints.map(({ frame = holder, inverseBind }) => frame.mirrored !== isMirrored(inverseBind));
  for (const vertex of data.faces.corners) votes += mirrors[skin.indices[vertex * skin.width]] ? 1 : -1;
  return votes > 0;
}

function addChild(frames: Frames, parent: Node, name: string, at: number): Node {
  const child = frames.createNode(name, at);
  parent.addChild(child);
  return child;
}

function createSkin(
  { document, file }: Conversion,
  object: XObject,
  data: SkinData,
  holder: Frame,
  frames: Frames,
): Skin {
  if (data.joints.length > MAX_JOINTS) throw file.blame(`${describe(object)} has over ${MAX_JOINTS} bones.`, object.at);
  const inverseBinds = new Float32Array(data.joints.flatMap(({ inverseBind }) => inverseBind));
  const skin = document.createSkin(object.name).setInverseBindMatrices(createAccessor(document, 'MAT4', inverseBinds));
  const joints = new Set<Node>();
  const roots = new Set<Node>();
  for (const { frame: { node, root } = holder } of data.joints) {
    // A node can be in a skin once only, so a child stands in for it under a second bind matrix.
    joints.add(joints.has(node) ? addChild(frames, node, `${node.getName()}_bind`, object.at) : node);
    roots.add(root);
  }
  for (const joint of joints) skin.addJoint(joint);
  if (roots.size > 1) frames.joinTrees(object.at);
  return skin;
}

/** Gives each frame its meshes, with their materials and skins. */
export function addMeshes(conversion: Conversion, frames: Frames): void {
  const materials = new Materials(conversion);
  const sources = new Map<XObject, Source>();
  for (const { mesh: object, frame } of frames.meshes) {
    const source = sources.get(object) ?? readSource(conversion, object, frames);
    sources.set(object, source);
    if (source.submeshes.length === 0) continue;
    const mirrored = isShownMirrored(source, frame);
    const node = frame.node.getMesh() ? addChild(frames, frame.node, object.name, object.at) : frame.node;
    node.setMesh(source.meshes.get(mirrored) ?? createMesh(conversion, source, mirrored, materials));
    if (source.skin) node.setSkin(createSkin(conversion, object, source.skin, frame, frames));
  }
}
