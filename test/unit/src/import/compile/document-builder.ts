import { Document, type GLTF, type Node } from '@gltf-transform/core';
import { mat4 } from 'gl-matrix';
import { compileDocument } from '../../../../../src/import/compile/compile-document.js';

export const TRIANGLE = [0, 0, 0, 1, 0, 0, 0, 1, 0];

const TYPES: Record<string, GLTF.AccessorType> = { POSITION: 'VEC3', NORMAL: 'VEC3', TEXCOORD_0: 'VEC2' };
const KEY_TYPES = { translation: 'VEC3', rotation: 'VEC4', scale: 'VEC3', weights: 'SCALAR' } as const;

/** Builds small glTF documents. */
export class DocumentBuilder {
  readonly document = new Document();
  private readonly buffer = this.document.createBuffer();
  private readonly scene = this.document.createScene();

  accessor(type: GLTF.AccessorType, values: number[], whole = false) {
    const array = whole ? Uint16Array.from(values) : Float32Array.from(values);
    return this.document.createAccessor('', this.buffer).setType(type).setArray(array);
  }

  node(name: string, parent?: Node) {
    const node = this.document.createNode(name);
    (parent ?? this.scene).addChild(node);
    return node;
  }

  /** Gives a node a mesh, by default of one triangle. */
  mesh(node: Node, attributes: Record<string, number[]> = {}) {
    const primitive = this.document.createPrimitive();
    for (const [name, values] of Object.entries({ POSITION: TRIANGLE, ...attributes })) {
      primitive.setAttribute(name, this.accessor(TYPES[name] ?? 'VEC4', values, name.startsWith('JOINTS')));
    }
    node.setMesh(this.document.createMesh().addPrimitive(primitive));
    return primitive;
  }

  /** Binds a node's mesh to the joints as they stand. */
  skin(node: Node, joints: Node[]) {
    const inverses = joints.flatMap((joint) => [...mat4.invert(mat4.create(), joint.getWorldMatrix())!]);
    const skin = this.document.createSkin().setInverseBindMatrices(this.accessor('MAT4', inverses));
    for (const joint of joints) skin.addJoint(joint);
    node.setSkin(skin);
  }

  /** Adds a channel to the latest clip, or to a first one. */
  keys(
    node: Node,
    path: keyof typeof KEY_TYPES,
    times: number[],
    values: number[],
    kind: GLTF.AnimationSamplerInterpolation = 'LINEAR',
  ) {
    const { document } = this;
    const clip = document.getRoot().listAnimations().at(-1) ?? document.createAnimation();
    const sampler = document.createAnimationSampler().setInterpolation(kind);
    sampler.setInput(this.accessor('SCALAR', times)).setOutput(this.accessor(KEY_TYPES[path], values));
    const channel = document.createAnimationChannel().setTargetNode(node).setTargetPath(path).setSampler(sampler);
    return clip.addSampler(sampler).addChannel(channel);
  }

  compile() {
    return compileDocument(this.document, { name: 'test.glb' });
  }
}

/** The same influences for each vertex of a triangle, in as many sets as they need. */
export function influences(joints: number[], weights: number[]) {
  const attributes: Record<string, number[]> = {};
  for (let set = 0; set * 4 < joints.length; set++) {
    const thrice = (list: number[]) => Array.from({ length: 12 }, (_, at) => list[set * 4 + (at % 4)] ?? 0);
    attributes[`JOINTS_${set}`] = thrice(joints);
    attributes[`WEIGHTS_${set}`] = thrice(weights);
  }
  return attributes;
}
