import { vec4 } from 'gl-matrix';
import type { ColorSource } from 'pixi.js';
import { toPremultiplied } from '../src/render/colors.js';
import type { Frame } from '../src/render/device.js';
import type { Scene } from '../src/render/frame-uniforms.js';
import type { ViewResources } from './view/view-resources.js';

/** What a view drew and uploaded in one frame. */
export interface ViewStats {
  /** Includes shadows and lines, but not the call in which Pixi shows the picture. */
  drawCalls: number;
  /** The visible entities. One that only casts a shadow is not counted. */
  entities: number;
  /** Includes the shadow pass. */
  triangles: number;
  bytesUploaded: number;
}

interface ViewSettings extends Scene {
  readonly background: ColorSource | undefined;
  readonly antialias: boolean;
}

const clearColor = vec4.create();

/**
 * The render system: culls a world's entities, uploads what changed, and draws them into a view's picture.
 * Each `ModelView` runs it when Pixi renders. Overwrites `stats`.
 */
export function renderModels(view: ViewResources, settings: ViewSettings, stats: ViewStats): void {
  const { context, uniforms, plan, lines } = view;
  const { drawList, picture, lineSources } = view.parts;
  const bytesBefore = context.bytesUploaded;

  uniforms.update(settings, picture, context.device);
  drawList.collect({
    viewProjection: uniforms.viewProjection,
    height: picture.pixelHeight,
    shadowViewProjection: uniforms.shadowVolume?.viewProjection,
  });
  lines.collect(lineSources);
  context.device.borrow(picture.source, () => {
    const frame = uploadFrame(view, settings);
    view.paint(frame);
    stats.drawCalls = frame.shadowDraws.length + frame.draws.length + frame.lines.length;
  });

  stats.entities = plan.entities;
  stats.triangles = plan.countTriangles();
  stats.bytesUploaded = context.bytesUploaded - bytesBefore;
}

/** Uploads the uniforms, instances, palette and lines, and returns the draws that use them. */
function uploadFrame(view: ViewResources, { background, antialias }: ViewSettings): Frame {
  const { uniforms, plan, palette, lines } = view;
  const { drawList, picture } = view.parts;
  const uniformBuffer = view.uploadUniforms();
  plan.update(drawList, uniforms);
  return {
    output: picture.source,
    background: toPremultiplied(clearColor, background),
    antialias,
    uniforms: uniformBuffer,
    palette: palette.upload(drawList.palette),
    instances: plan.buffers.instances.buffer,
    values: plan.buffers.values.buffer,
    shadowSize: uniforms.shadowVolume?.size ?? 0,
    shadowDraws: plan.shadowDraws,
    draws: plan.draws,
    lines: lines.upload(),
  };
}
