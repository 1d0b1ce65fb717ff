import { describeMeshLevel } from '../asset/detail-level.js';
import type { ModelAsset } from '../asset/model-asset.js';
import type { DrawableLevel } from './drawable-level.js';
import { DrawableMesh } from './drawable-mesh.js';
import type { MaterialOverrides } from './material-overrides.js';
import { MirrorWatch } from './mirror-watch.js';
import type { RenderContext } from './render-context.js';
import { DrawableSplats, mergeLevels } from './splats/drawable-splats.js';

/** A model's meshes as one view draws them. */
export class DrawableModel {
  readonly meshes: readonly DrawableMesh[];
  /** From full quality to the coarsest. The array is replaced whenever they change, and only in `update`. */
  levels: readonly DrawableLevel[];
  readonly mirrorWatch: MirrorWatch;
  /** Whether any of its materials is blended. */
  blends = false;
  /** Whether any of its materials has a custom shader. */
  readsValues = false;
  private readonly meshLevels: readonly DrawableLevel[];
  private readonly splats: DrawableSplats;

  constructor(
    context: RenderContext,
    readonly asset: ModelAsset,
    private readonly materials: MaterialOverrides,
  ) {
    this.mirrorWatch = new MirrorWatch(asset);
    this.meshes = asset.meshes.map((mesh, index) => {
      return new DrawableMesh(context, mesh, this.mirrorWatch.atRest, materials.get(asset, index));
    });
    this.splats = new DrawableSplats(context, asset, this.meshes);
    this.levels = this.meshLevels = [0, ...asset.levelErrors].map((error, meshLevel) => {
      return { ...describeMeshLevel(asset.meshes, meshLevel, error), drawables: this.meshes, meshLevel };
    });
  }

  /** Applies the view's current materials. Call it once a frame. */
  update(): void {
    this.blends = false;
    this.readsValues = false;
    for (let index = 0; index < this.meshes.length; index++) {
      const material = this.materials.get(this.asset, index);
      this.meshes[index].update(material);
      this.blends ||= material.alphaMode === 'blend';
      this.readsValues ||= material.shader !== undefined;
    }
    if (this.splats.update()) this.levels = mergeLevels(this.meshLevels, this.splats.levels);
  }

  destroy(): void {
    for (const mesh of this.meshes) mesh.destroy();
    this.splats.destroy();
  }
}
