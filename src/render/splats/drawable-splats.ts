import type { Material, ModelAsset } from '../../asset/model-asset.js';
import type { Drawable, DrawableLevel, InstanceRange } from '../drawable-level.js';
import type { DrawableMesh } from '../drawable-mesh.js';
import type { RenderContext } from '../render-context.js';
import { SPLAT_LEVELS } from './build-splats.js';
import { keyOfParts } from './load-splats.js';
import { SplatBuffers } from './splat-buffers.js';

/** How many choices of parts have splats of their own, and for how many frames after they were last drawn. */
const MAX_CHOICES = 16;
const MAX_IDLE_FRAMES = 600;

/**
 * A model's splat levels as one view draws them. Each choice of parts gets its own splats. Until then it has those of
 * the whole model, each of which the shader shows or hides with the part that makes up most of it.
 */
export class DrawableSplats {
  /** The finest first. Empty until they are built. */
  levels: readonly DrawableLevel[] = [];
  private readonly whole: SplatBuffers;
  private readonly choices = new Map<string, SplatBuffers>();
  private readonly drawables: readonly Drawable[];
  private materials: readonly Material[] = [];
  /** All meshes draw one range in turn. */
  private lastRange: InstanceRange | undefined;
  private lastBuffers: SplatBuffers;

  constructor(
    private readonly context: RenderContext,
    private readonly asset: ModelAsset,
    private readonly meshes: readonly DrawableMesh[],
  ) {
    this.lastBuffers = this.whole = new SplatBuffers(context, asset, undefined);
    this.drawables = meshes.map((mesh, index) => this.createDrawable(mesh, index));
  }

  /** Call it once a frame, after the meshes have their materials. Returns whether `levels` has changed. */
  update(): boolean {
    const { meshes, whole, choices } = this;
    if (meshes.some(({ material }, index) => material !== this.materials[index])) {
      this.materials = meshes.map(({ material }) => material);
    }
    for (const [key, buffers] of choices) {
      if (buffers.idleFrames++ < MAX_IDLE_FRAMES) {
        buffers.update(this.materials);
      } else {
        buffers.destroy();
        choices.delete(key);
      }
    }
    const before = whole.packed;
    whole.update(this.materials);
    if (whole.packed === before) return false;
    this.levels = (whole.packed?.errors ?? []).map((error, meshLevel) => {
      const { count, corners } = SPLAT_LEVELS[meshLevel];
      return { error, meshLevel, drawables: this.drawables, countTriangles: () => count * (corners - 2) };
    });
    return true;
  }

  destroy(): void {
    for (const buffers of [this.whole, ...this.choices.values()]) buffers.destroy();
  }

  private createDrawable(mesh: DrawableMesh, index: number): Drawable {
    return {
      get material() {
        return mesh.material;
      },
      anchor: mesh.anchor,
      addDraw: (draws, range, pass) => {
        if (range !== this.lastRange) this.lastBuffers = this.findBuffers((this.lastRange = range));
        const { packed } = this.lastBuffers;
        const indices = packed?.levels[range.level * this.meshes.length + index];
        if (!packed || !indices?.indexCount) return;
        draws.push(mesh.createDraw(this.lastBuffers.getGeometry(packed), packed.features, indices, range, pass));
      },
    };
  }

  private findBuffers({ shownParts }: InstanceRange): SplatBuffers {
    const { choices, whole } = this;
    const key = keyOfParts(shownParts);
    let own = choices.get(key);
    if (!own && shownParts && key && choices.size < MAX_CHOICES) {
      choices.set(key, (own = new SplatBuffers(this.context, this.asset, Uint8Array.from(shownParts))));
      own.update(this.materials);
    }
    if (own) own.idleFrames = 0;
    return own?.packed ? own : whole;
  }
}

/** Mesh and splat levels in one list, without those that cost as much as one with less error. */
export function mergeLevels(meshes: readonly DrawableLevel[], splats: readonly DrawableLevel[]): DrawableLevel[] {
  let fewest = Infinity;
  return [...meshes, ...splats]
    .sort((a, b) => a.error - b.error)
    .filter((level) => {
      const triangles = level.countTriangles();
      const isCheaper = triangles < fewest;
      if (isCheaper) fewest = triangles;
      return isCheaper;
    });
}
