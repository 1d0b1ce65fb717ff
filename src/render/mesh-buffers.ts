import type { Mesh } from '../asset/model-asset.js';
import type { Device, Resource } from './device.js';
import { packMesh, type IndexRange } from './pack-mesh.js';
import { TexelStore } from './texel-store.js';

/** A mesh's vertices, triangles and morph targets in GPU memory. */
export class MeshBuffers {
  readonly geometry: Resource;
  /** The `Feature` bits that every draw of it needs. */
  readonly features: number;
  readonly levels: readonly IndexRange[];
  readonly morphs: TexelStore | undefined;

  constructor(
    context: { readonly device: Device; bytesUploaded: number },
    mesh: Mesh,
    mirroredJoints: readonly boolean[],
  ) {
    const packed = packMesh(mesh, mirroredJoints);
    this.geometry = context.device.createGeometry(packed);
    this.features = packed.features;
    this.levels = packed.levels;
    context.bytesUploaded += packed.vertices.byteLength + packed.indices.byteLength;
    const texelCount = packed.morphTexels.length / 4;
    if (texelCount > 0) {
      this.morphs = new TexelStore(context.device, texelCount);
      context.bytesUploaded += this.morphs.write(packed.morphTexels, 0, texelCount);
    }
  }

  destroy(): void {
    this.geometry.destroy();
    this.morphs?.destroy();
  }
}
