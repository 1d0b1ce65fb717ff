import type { Accessor, AnimationChannel, Document, Mesh, Node, Primitive } from '@gltf-transform/core';
import { ImportError, printable, quote } from '../../check/errors.js';
import type { ReaderContext } from '../reader.js';
import { findBadIndex, isAscending, isFinite } from './scan-arrays.js';

/** The element sizes that each kind of attribute may have. */
const ATTRIBUTE_SIZES = new Map([
  ['POSITION', [3]],
  ['NORMAL', [3]],
  ['TEXCOORD', [2]],
  ['COLOR', [3, 4]],
  ['JOINTS', [4]],
  ['WEIGHTS', [4]],
]);
const KEY_SIZES = new Map([
  ['translation', 3],
  ['rotation', 4],
  ['scale', 3],
]);

function faultOfPrimitive(primitive: Primitive, mesh: Mesh, context: ReaderContext): string | undefined {
  const count = primitive.getAttribute('POSITION')?.getCount();
  if (count === undefined) return undefined;
  for (const holder of [primitive, ...primitive.listTargets()]) {
    for (const semantic of holder.listSemantics()) {
      const attribute = holder.getAttribute(semantic) as Accessor;
      const kind = semantic.split('_')[0];
      if (attribute.getCount() !== count) return `has ${count} vertices, but ${attribute.getCount()} of ${semantic}`;
      if (ATTRIBUTE_SIZES.get(kind)?.includes(attribute.getElementSize()) === false) {
        return `has ${semantic} of type ${attribute.getType()}`;
      }
      if (isFinite(attribute)) continue;
      if (kind === 'POSITION' || kind === 'WEIGHTS') return `has ${semantic} that is not a finite number`;
      // Exporters write such normals and texture coordinates for triangles with no area.
      context.warn('bad-attribute', `Mesh ${quote(mesh.getName())} has ${semantic} values that are not numbers.`);
      if (kind === 'NORMAL' || kind === 'TANGENT') holder.setAttribute(semantic, null);
      else attribute.setArray((attribute.getArray() as Float32Array).map((x) => (Number.isFinite(x) ? x : 0)));
    }
  }
  const indices = primitive.getIndices();
  const bad = indices ? findBadIndex(indices, count) : undefined;
  return bad === undefined ? undefined : `has ${count} vertices, but uses vertex ${bad}`;
}

function faultOfSkin(node: Node): string | undefined {
  const skin = node.getSkin();
  if (!skin) return undefined;
  const count = skin.listJoints().length;
  const binds = skin.getInverseBindMatrices();
  if (binds && (binds.getType() !== 'MAT4' || binds.getCount() < count || !isFinite(binds))) {
    return `has a skin of ${count} joints without as many finite inverse bind matrices`;
  }
  for (const primitive of node.getMesh()?.listPrimitives() ?? []) {
    for (const semantic of primitive.listSemantics().filter((name) => name.startsWith('JOINTS_'))) {
      const weights = primitive.getAttribute(semantic.replace('JOINTS', 'WEIGHTS'));
      if (!weights) return `has ${semantic} but no weights`;
      const bad = findBadIndex(primitive.getAttribute(semantic) as Accessor, count, weights);
      if (bad !== undefined) return `has a skin of ${count} joints, but uses joint ${bad}`;
    }
  }
  return undefined;
}

function faultOfChannel(channel: AnimationChannel): string | undefined {
  const [sampler, node, path] = [channel.getSampler(), channel.getTargetNode(), String(channel.getTargetPath())];
  const [input, output] = [sampler?.getInput(), sampler?.getOutput()];
  if (!input || !output) return 'has a channel with no sampler';
  const targets = node?.getMesh()?.listPrimitives()[0]?.listTargets().length;
  const size = path === 'weights' ? targets : KEY_SIZES.get(path);
  if (!node || !size) return undefined;

  const what = `the ${path} of ${quote(node.getName())}`;
  if (!isFinite(input) || !isFinite(output)) return `has a key for ${what} that is not a finite number`;
  if (!isAscending(input)) return `has keys for ${what} out of order`;
  const expected = (input.getArray()?.length ?? 0) * size * (sampler?.getInterpolation() === 'CUBICSPLINE' ? 3 : 1);
  const given = output.getArray()?.length;
  return given === expected ? undefined : `has ${given} numbers for ${what}, where its keys need ${expected}`;
}

/** Checks what only the decoded arrays can show, so that no bad number or index reaches a pose. */
export function checkData(document: Document, context: ReaderContext): void {
  function refuse(kind: string, index: number, name: string, fault: string | undefined): void {
    if (!fault) return;
    throw new ImportError(context.file, `${kind} ${index}${name ? ` (${quote(name)})` : ''} ${printable(fault)}.`);
  }
  const root = document.getRoot();
  root.listMeshes().forEach((mesh, index) => {
    for (const primitive of mesh.listPrimitives()) {
      refuse('mesh', index, mesh.getName(), faultOfPrimitive(primitive, mesh, context));
    }
  });
  root.listNodes().forEach((node, index) => refuse('node', index, node.getName(), faultOfSkin(node)));
  root.listAnimations().forEach((animation, index) => {
    for (const channel of animation.listChannels()) {
      refuse('animation', index, animation.getName(), faultOfChannel(channel));
    }
  });
}
