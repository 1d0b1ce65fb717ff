import type { World } from 'bitecs';
import { vec4 } from 'gl-matrix';
import type { ColorSource, Renderer } from 'pixi.js';
import { toPremultiplied } from '../../src/render/colors.js';
import type { DeviceBuffer, Frame, Painter } from '../../src/render/device.js';
import { FrameUniforms, type Scene } from '../../src/render/frame-uniforms.js';
import { LineBuffer } from '../../src/render/line-buffer.js';
import type { LineSource } from '../../src/render/lines.js';
import type { MaterialOverrides } from '../../src/render/material-overrides.js';
import type { Picture } from '../../src/render/picture.js';
import { isContextLost, RenderContext } from '../../src/render/render-context.js';
import type { DrawList } from '../../runtime/visibility/draw-list.js';
import { DrawPlan } from './draw-plan.js';
import { PaletteTexture } from './palette-texture.js';

export interface ViewStats {
  /** Those of shadows and lines too, but not the one in which Pixi shows the picture. */
  drawCalls: number;
  /** Those in sight. One that only casts a shadow is not counted. */
  entities: number;
  /** Those of shadows too. */
  triangles: number;
  bytesUploaded: number;
}

/** What a view keeps when its GPU context is lost. */
export interface ViewParts {
  readonly world: World;
  readonly drawList: DrawList;
  readonly materials: MaterialOverrides;
  readonly lineSources: ReadonlySet<LineSource>;
  readonly picture: Picture;
}

interface ViewSettings extends Scene {
  readonly background: ColorSource | undefined;
  readonly antialias: boolean;
}

/** The render system: all that one view holds in one GPU context, and the steps of its frame. */
export class ViewRenderer {
  private readonly uniforms = new FrameUniforms();
  private readonly background = vec4.create();
  private readonly palette: PaletteTexture;
  private readonly plan: DrawPlan;
  private readonly lines: LineBuffer;
  private painter: Painter | undefined;
  private uniformBuffer: DeviceBuffer | undefined;

  private constructor(
    private readonly context: RenderContext,
    private readonly parts: ViewParts,
  ) {
    this.palette = new PaletteTexture(context);
    this.plan = new DrawPlan(context, parts.world, parts.materials);
    this.lines = new LineBuffer(context);
  }

  /** There is none to be had while the renderer's context is lost. */
  static create(renderer: Renderer, parts: ViewParts): ViewRenderer | undefined {
    return isContextLost(renderer) ? undefined : new ViewRenderer(RenderContext.acquire(renderer), parts);
  }

  get largestTexture(): number {
    return this.context.device.largestTexture;
  }

  canDrawWith(renderer: Renderer): boolean {
    return this.context.renderer === renderer && !this.context.isGone && !isContextLost(renderer);
  }

  draw(settings: ViewSettings, stats: ViewStats): void {
    const { context, uniforms } = this;
    const { drawList, picture, lineSources } = this.parts;
    const bytesBefore = context.bytesUploaded;
    uniforms.update(settings, picture, context.device);
    drawList.collect({
      viewProjection: uniforms.viewProjection,
      height: picture.pixelHeight,
      shadowViewProjection: uniforms.shadowVolume?.viewProjection,
    });
    this.lines.collect(lineSources);

    context.device.borrow(picture.source, () => {
      const frame = this.upload(settings);
      this.painter ??= context.device.createPainter();
      this.painter.paint(frame);
      stats.drawCalls = frame.shadowDraws.length + frame.draws.length + frame.lines.length;
    });
    stats.entities = this.plan.entities;
    stats.triangles = this.plan.countTriangles();
    stats.bytesUploaded = context.bytesUploaded - bytesBefore;
  }

  destroy(): void {
    if (!this.context.isGone) {
      for (const part of [this.palette, this.plan, this.lines, this.painter, this.uniformBuffer]) part?.destroy();
    }
    this.context.release();
  }

  private upload({ background, antialias }: ViewSettings): Frame {
    const { context, uniforms, plan } = this;
    const { drawList, picture } = this.parts;
    this.uniformBuffer ??= context.device.createBuffer('uniform', uniforms.floats.byteLength);
    context.write(this.uniformBuffer, uniforms.floats);
    plan.update(drawList, uniforms);
    return {
      output: picture.source,
      background: toPremultiplied(this.background, background),
      antialias,
      uniforms: this.uniformBuffer,
      palette: this.palette.upload(drawList.palette),
      instances: plan.buffers.instances.buffer,
      values: plan.buffers.values.buffer,
      shadowSize: uniforms.shadowVolume?.size ?? 0,
      shadowDraws: plan.shadowDraws,
      draws: plan.draws,
      lines: this.lines.upload(),
    };
  }
}
