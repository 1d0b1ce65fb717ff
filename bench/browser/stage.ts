import { Application, type Container, type WebGLRenderer } from 'pixi.js';

export interface StageOptions {
  readonly width: number;
  readonly height: number;
  /** Without it draw calls are counted and dropped, since rasterising in software would swamp the time of JavaScript. */
  readonly rasterise: boolean;
  readonly antialias: boolean;
}

const DRAW_CALLS = ['drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced'] as const;
const MULTI_DRAW_CALLS = ['Arrays', 'Elements', 'ArraysInstanced', 'ElementsInstanced'].map(
  (kind) => `multiDraw${kind}WEBGL`,
);

/** A Pixi application on WebGL2 that counts its draw calls. */
export class Stage {
  drawCalls = 0;
  private readonly gl: WebGL2RenderingContext;

  private constructor(
    readonly app: Application,
    readonly options: StageOptions,
  ) {
    this.gl = (app.renderer as WebGLRenderer).gl;
    for (const call of DRAW_CALLS) this.count(this.gl, call);
    for (const call of MULTI_DRAW_CALLS) this.count(this.gl.getExtension('WEBGL_multi_draw') ?? {}, call);
    if (!options.rasterise) this.gl.clear = this.gl.blitFramebuffer = () => undefined;
  }

  static async create(options: StageOptions): Promise<Stage> {
    const { width, height, antialias } = options;
    const app = new Application();
    await app.init({ preference: 'webgl', width, height, antialias, autoStart: false });
    if (app.renderer.name !== 'webgl') throw new Error(`Pixi chose ${app.renderer.name} and not WebGL.`);
    return new Stage(app, options);
  }

  /** If the stage rasterises, this returns only once the picture is finished. */
  render(view: Container): void {
    const { gl } = this;
    this.app.renderer.render(view);
    if (this.options.rasterise) gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  }

  /** The fraction of the last picture that is not black. Call it in the task that rendered it. */
  measureCover(): number {
    const { gl } = this;
    const { width, height } = this.options;
    const pixels = new Uint32Array(width * height);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(pixels.buffer));
    return pixels.filter((pixel) => pixel & 0xffffff).length / pixels.length;
  }

  /** Waits for the browser's GPU process, so that one frame's uploads do not hold up the next. */
  async settle(): Promise<void> {
    this.gl.getError();
    await new Promise((resolve) => setTimeout(resolve));
  }

  private count(owner: object, call: string): void {
    const draw = (owner as Record<string, (...args: unknown[]) => void>)[call];
    const counted = (...args: unknown[]): void => {
      this.drawCalls++;
      if (this.options.rasterise) draw.apply(owner, args);
    };
    Object.assign(owner, { [call]: counted });
  }
}
