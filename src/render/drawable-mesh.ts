import { vec3, vec4 } from 'gl-matrix';
import { findPartSpans, type PartSpan } from '../asset/detail-level.js';
import type { MaterialTexture, Mesh } from '../asset/model-asset.js';
import { Feature, type Bindings, type DeviceBuffer, type Draw, type Resource, type SampledImage } from './device.js';
import type { Drawable, InstanceRange } from './drawable-level.js';
import { decodeImage, fitImage } from './images.js';
import { SHADINGS, type ViewMaterial } from './material-overrides.js';
import { findAnchor, type MeshAnchor } from './mesh-anchor.js';
import { MeshBuffers } from './mesh-buffers.js';
import type { IndexRange } from './pack-mesh.js';
import type { RenderContext } from './render-context.js';
import { listShownRanges } from './shown-ranges.js';
import { createBlock, MATERIAL_BLOCK } from './uniform-blocks.js';

const MIN_ALPHA = 0.004;
const block = createBlock(MATERIAL_BLOCK);

/** A mesh with the material that one view gives it, ready to be drawn. */
export class DrawableMesh implements Drawable {
  material: ViewMaterial;
  readonly anchor: MeshAnchor;
  private readonly jointCount: number;
  private readonly buffers: MeshBuffers;
  /** For each level. */
  private readonly spans: readonly PartSpan[][];
  private readonly uniforms: DeviceBuffer;
  private customUniforms: DeviceBuffer | undefined;
  private images = new Map<Uint8Array, Resource>();
  private bindings: Bindings;

  constructor(
    private readonly context: RenderContext,
    private readonly mesh: Mesh,
    mirroredJoints: readonly boolean[],
    material: ViewMaterial,
  ) {
    this.material = material;
    this.anchor = findAnchor(mesh);
    this.jointCount = mirroredJoints.length;
    this.buffers = context.meshes.acquire(mesh, () => new MeshBuffers(context, mesh, mirroredJoints));
    this.spans = [mesh.indices, ...mesh.levels].map((indices) => findPartSpans(mesh, indices));
    this.uniforms = context.device.createBuffer('uniform', block.floats.byteLength);
    this.bindings = this.bind();
  }

  /** Applies a new material, newly decoded images and the current custom uniforms. */
  update(material: ViewMaterial): void {
    const isStale =
      material !== this.material || this.hasArrived(material.texture) || this.hasArrived(material.emissiveTexture);
    this.material = material;
    if (isStale) this.bindings = this.bind();
    if (material.shader && this.customUniforms) this.context.write(this.customUniforms, material.shader.pack());
  }

  /** Adds the draws of the parts that these instances show, if their level has any. */
  addDraw(draws: Draw[], range: InstanceRange, pass: 'color' | 'shadow'): void {
    const start = this.buffers.levels[range.level].firstIndex;
    for (const { firstIndex, indexCount } of listShownRanges(this.spans[range.level], range)) {
      const indices = { firstIndex: start + firstIndex, indexCount };
      draws.push(this.createDraw(this.buffers.geometry, this.buffers.features, indices, range, pass));
    }
  }

  /** A draw with this mesh's material, of any geometry whose vertex format has these features. */
  createDraw(
    geometry: Resource,
    format: number,
    indices: IndexRange,
    range: InstanceRange,
    pass: 'color' | 'shadow',
  ): Draw {
    return {
      features: format | (pass === 'color' ? this.colorFeatures(range) : this.shadowFeatures(range)),
      shader: this.material.shader,
      geometry,
      bindings: this.bindings,
      firstIndex: indices.firstIndex,
      indexCount: indices.indexCount,
      firstInstance: range.first,
      instanceCount: range.count,
    };
  }

  destroy(): void {
    this.context.meshes.release(this.mesh);
    for (const bytes of this.images.keys()) this.context.images.release(bytes);
    this.uniforms.destroy();
    this.customUniforms?.destroy();
  }

  private colorFeatures({ translucent, mirrors }: InstanceRange): number {
    const { alphaMode, doubleSided, color } = this.material;
    let features = alphaMode === 'opaque' ? 0 : Feature.alphaTest;
    if (!doubleSided) features |= mirrors ? Feature.mirrors : Feature.cull;
    if (translucent || alphaMode === 'blend') features |= Feature.blend;
    // Translucent colours (glass) write no depth.
    // Materials with alpha only in the texture (hair) are mostly opaque, and do.
    if (alphaMode === 'blend' && color[3] < 1) features |= Feature.keepDepth;
    return features;
  }

  private shadowFeatures({ translucent }: InstanceRange): number {
    const { alphaMode, shader } = this.material;
    return Feature.shadowPass | (translucent || shader || alphaMode !== 'opaque' ? Feature.alphaTest : 0);
  }

  private hasArrived(texture: MaterialTexture | undefined): boolean {
    const decoding = texture && decodeImage(texture, this.material);
    return decoding?.bitmap !== undefined && !this.images.has(decoding.bytes);
  }

  private acquireImage(
    texture: MaterialTexture | undefined,
    held: Map<Uint8Array, Resource>,
  ): SampledImage | undefined {
    if (!texture) return undefined;
    const { bytes, bitmap } = decodeImage(texture, this.material);
    if (!bitmap) return undefined;
    const { context } = this;
    const upload = (): Resource => {
      const source = fitImage(bitmap, context.device.maxTextureSize);
      context.bytesUploaded += source.width * source.height * 4;
      return context.device.createImage(source);
    };
    const image = held.get(bytes) ?? context.images.acquire(bytes, upload);
    held.set(bytes, image);
    return { image, sampling: texture };
  }

  private bind(): Bindings {
    const { context, material } = this;
    const held = new Map<Uint8Array, Resource>();
    const color = this.acquireImage(material.texture, held);
    const emissive = this.acquireImage(material.emissiveTexture, held);
    for (const bytes of this.images.keys()) context.images.release(bytes);
    this.images = held;

    const { members } = block;
    vec4.copy(members.color, material.color);
    // Until its texture is decoded, the emissive colour is off: it would light the whole surface.
    vec3.scale(members.emissive, material.emissive, material.emissiveTexture && !emissive ? 0 : 1);
    members.emissive[3] = emissive ? 1 : 0;
    vec3.copy(members.specular, material.specular);
    members.specular[3] = Math.max(material.shininess, 1);
    vec4.set(members.options, SHADINGS.indexOf(material.shading), color ? 1 : 0, this.jointCount * 3, 0);
    const cutoff = { opaque: 0, cutout: material.alphaCutoff, blend: MIN_ALPHA }[material.alphaMode];
    vec4.set(members.alpha, cutoff, material.alphaMode === 'blend' ? 1 : 0, material.doubleSided ? 0 : 1, 0);
    context.write(this.uniforms, block.floats);

    this.customUniforms?.destroy();
    this.customUniforms = undefined;
    if (material.shader) this.customUniforms = context.device.createBuffer('uniform', material.shader.byteLength);
    const morphs = this.buffers.morphs?.texture;
    return { material: this.uniforms, custom: this.customUniforms, morphs, color, emissive };
  }
}
