import type { Node, Scene } from '@gltf-transform/core';
import { quote } from '../../check/errors.js';
import type { Conversion } from './conversion.js';
import { describe, Fields } from './fields.js';
import { decompose, IDENTITY_MATRIX, isMirrored, splitShear, toRightHanded, type Transform } from './transform.js';
import type { XObject } from './x-file.js';

export interface Frame {
  readonly node: Node;
  /** The top of its tree. */
  readonly root: Node;
  /** Whether it is a mirror image in the world, at rest. */
  readonly mirrored: boolean;
  /** For a frame with shear: the extra parent that holds it, and the frame's transform without it. */
  readonly shear?: { readonly node: Node; readonly plain: Transform };
}

export interface PlacedMesh {
  readonly mesh: XObject;
  readonly frame: Frame;
}

/** Exporters clean a frame's name, and leave the same name in a string as the artist typed it. */
const loosen = (name: string): string => name.toLowerCase().replace(/[^\da-z\u0080-\uffff]/g, '_');

function place(node: Node, { translation, rotation, scale }: Transform): Node {
  return node.setTranslation(translation).setRotation(rotation).setScale(scale);
}

function append(frames: Map<string, Frame[]>, key: string, frame: Frame): void {
  if (!frames.get(key)?.push(frame)) frames.set(key, [frame]);
}

/** The file's hierarchy as nodes of a scene. */
export class Frames {
  readonly meshes: PlacedMesh[] = [];
  readonly scene: Scene;
  private readonly byName = new Map<string, Frame[]>();
  private readonly byLooseName = new Map<string, Frame[]>();
  private readonly byObject = new Map<XObject, Frame>();
  private readonly ancestors = new Set<XObject>();
  private nodeCount = 0;
  private commonRoot?: Node;

  constructor(private readonly conversion: Conversion) {
    const { document, file } = conversion;
    this.scene = document.createScene();
    document.getRoot().setDefaultScene(this.scene);

    const placedByReference = new Set<XObject>();
    for (const object of file.objects) this.findReferences(object, placedByReference);
    const roots = file.objects.filter((object) => !placedByReference.has(object));
    for (const object of roots) if (object.template === 'Frame') this.addTree(object);
    for (const mesh of roots) {
      if (mesh.template === 'Mesh') this.meshes.push({ mesh, frame: this.addFrame(mesh.name, mesh.at) });
    }
  }

  get isEmpty(): boolean {
    return this.nodeCount === 0;
  }

  /** The frames of a name, in the file's order. */
  find(name: string): readonly Frame[] {
    return this.byName.get(name) ?? this.byLooseName.get(loosen(name)) ?? [];
  }

  /** The frame made of an object. One that is defined inside an animation is added now. */
  frameOf(object: XObject): Frame {
    return this.byObject.get(object) ?? this.addTree(object);
  }

  addFrame(name: string, at: number, parent?: Frame, matrix = IDENTITY_MATRIX): Frame {
    const plain = decompose(matrix);
    const [outer, inner = plain] = splitShear(matrix) ?? [];
    const node = place(this.createNode(name, at), inner);
    const shear = outer && { node: place(this.createNode(`${name}_shear`, at), outer).addChild(node), plain };
    const top = shear?.node ?? node;
    (parent?.node ?? this.scene).addChild(top);
    const frame = {
      node,
      shear,
      root: parent?.root ?? top,
      mirrored: isMirrored(matrix) !== Boolean(parent?.mirrored),
    };
    if (name !== '') {
      append(this.byName, name, frame);
      append(this.byLooseName, loosen(name), frame);
    }
    return frame;
  }

  createNode(name: string, at: number): Node {
    const { context, document, file } = this.conversion;
    if (++this.nodeCount > context.limits.bones) {
      throw file.blame(`it has more frames and meshes than limits.bones, ${context.limits.bones}.`, at);
    }
    return document.createNode(name);
  }

  /** Puts every tree under one node, since glTF asks that of a skin's joints. */
  joinTrees(at: number): void {
    if (this.commonRoot) return;
    this.commonRoot = this.createNode('scene_root', at);
    for (const tree of this.scene.listChildren()) this.commonRoot.addChild(tree);
    this.scene.addChild(this.commonRoot);
  }

  private findReferences(object: XObject, found: Set<XObject>): void {
    if (object.template !== 'Frame') return;
    for (const child of object.children) {
      const target = this.conversion.file.resolve(child, 'Mesh', 'Frame');
      if (child.template) this.findReferences(child, found);
      else if (target) found.add(target);
    }
  }

  private addTree(object: XObject, parent?: Frame): Frame {
    const { file, context } = this.conversion;
    if (this.ancestors.has(object)) throw file.blame(`${describe(object)} contains itself.`, object.at);
    if (this.ancestors.add(object).size > context.limits.nesting) {
      throw file.blame(`its frames nest deeper than limits.nesting, ${context.limits.nesting}.`, object.at);
    }
    const frame = this.addFrame(object.name, object.at, parent, this.readMatrix(object));
    if (!this.byObject.has(object)) this.byObject.set(object, frame);
    for (const child of object.children) {
      const target = file.resolve(child, 'Mesh', 'Frame', 'FrameTransformMatrix');
      if (target?.template === 'Frame') this.addTree(target, frame);
      else if (target?.template === 'Mesh') this.addMesh(target, frame);
      else if (!target && !child.template) {
        context.warn('missing-reference', `${describe(object)} refers to ${quote(child.name)}, which is not there.`);
      }
    }
    this.ancestors.delete(object);
    return frame;
  }

  private addMesh(mesh: XObject, frame: Frame): void {
    const { bones } = this.conversion.context.limits;
    if (this.meshes.push({ mesh, frame }) > bones) {
      throw this.conversion.file.blame(`it has more meshes than limits.bones, ${bones}.`, mesh.at);
    }
  }

  private readMatrix(frame: XObject): readonly number[] {
    const { file } = this.conversion;
    const object = frame.children.map((child) => file.resolve(child, 'FrameTransformMatrix')).findLast(Boolean);
    if (!object) return IDENTITY_MATRIX;
    const fields = new Fields(file, object);
    const matrix = fields.finite('matrix', 16);
    fields.expectEnd();
    return toRightHanded(matrix);
  }
}
