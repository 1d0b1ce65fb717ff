import type { ShownParts } from '../../asset/detail-level.js';
import type { Material, ModelAsset } from '../../asset/model-asset.js';
import type { Resource } from '../device.js';
import type { RenderContext } from '../render-context.js';
import { fitsMaterials, loadSplats, type SplatBuild } from './load-splats.js';
import { paintSplats, type PackedSplats } from './pack-splats.js';

/** The splats of one choice of a model's parts in GPU memory, in the colours of one view's materials. */
export class SplatBuffers {
  /** Absent until the first build is done. While another is under way, they show the one before. */
  packed: PackedSplats | undefined;
  /** The frames since it was last drawn. */
  idleFrames = 0;
  private build: SplatBuild | undefined;
  private materials: readonly Material[] = [];
  private geometry: Resource | undefined;

  constructor(
    private readonly context: RenderContext,
    private readonly asset: ModelAsset,
    private readonly shownParts: ShownParts | undefined,
  ) {}

  /** `materials` are by mesh, and must be the same array for as long as they are the same. */
  update(materials: readonly Material[]): void {
    const finished = this.build?.packed;
    const isNew = materials !== this.materials || (finished && finished !== this.packed);
    if (!isNew) return;
    this.materials = materials;
    // One build at a time, however often the materials change.
    if (!this.build || (finished && !fitsMaterials(this.build, materials))) {
      this.build = loadSplats(this.asset, materials, this.shownParts);
    }
    this.packed = this.build.packed ?? finished ?? this.packed;
    this.destroy();
  }

  /** Uploads them if need be, so call it inside `device.borrow`. */
  getGeometry(packed: PackedSplats): Resource {
    if (this.geometry) return this.geometry;
    paintSplats(packed, this.materials);
    this.context.bytesUploaded += packed.vertices.byteLength + packed.indices.byteLength;
    return (this.geometry = this.context.device.createGeometry(packed));
  }

  destroy(): void {
    this.geometry?.destroy();
    this.geometry = undefined;
  }
}
