import { SAMPLES, type Resource } from '../device.js';
import { createGlShadowMap, type GlTexture } from './gl-resources.js';

type Gl = WebGL2RenderingContext;

/** The framebuffers that draw into a Pixi texture, with depth and optional multisampling. */
export class GlPictureTarget implements Resource {
  private readonly drawn: WebGLFramebuffer;
  private readonly resolved: WebGLFramebuffer | undefined;
  private readonly renderbuffers: WebGLRenderbuffer[] = [];

  constructor(
    private readonly gl: Gl,
    readonly texture: WebGLTexture,
    readonly width: number,
    readonly height: number,
    readonly antialias: boolean,
  ) {
    this.drawn = gl.createFramebuffer();
    this.resolved = antialias ? gl.createFramebuffer() : undefined;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.resolved ?? this.drawn);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.drawn);
    if (antialias) this.attach(gl.COLOR_ATTACHMENT0, gl.RGBA8);
    this.attach(gl.DEPTH_ATTACHMENT, gl.DEPTH_COMPONENT24);
  }

  begin(): void {
    this.gl.bindFramebuffer(this.gl.FRAMEBUFFER, this.drawn);
    this.gl.viewport(0, 0, this.width, this.height);
  }

  /** Resolves into the texture, and invalidates the other attachments so that a tiled GPU need not store them. */
  finish(): void {
    const { gl, width, height } = this;
    if (this.resolved) {
      gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, this.resolved);
      gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST);
      gl.invalidateFramebuffer(gl.READ_FRAMEBUFFER, [gl.COLOR_ATTACHMENT0]);
    }
    gl.invalidateFramebuffer(gl.READ_FRAMEBUFFER, [gl.DEPTH_ATTACHMENT]);
  }

  destroy(): void {
    this.gl.deleteFramebuffer(this.drawn);
    if (this.resolved) this.gl.deleteFramebuffer(this.resolved);
    for (const renderbuffer of this.renderbuffers) this.gl.deleteRenderbuffer(renderbuffer);
  }

  private attach(attachment: GLenum, format: GLenum): void {
    const { gl } = this;
    const renderbuffer = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, renderbuffer);
    gl.renderbufferStorageMultisample(gl.RENDERBUFFER, this.antialias ? SAMPLES : 0, format, this.width, this.height);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, renderbuffer);
    this.renderbuffers.push(renderbuffer);
  }
}

export class GlShadowTarget implements Resource {
  readonly map: GlTexture;
  private readonly framebuffer: WebGLFramebuffer;

  constructor(
    private readonly gl: Gl,
    readonly size: number,
  ) {
    this.map = createGlShadowMap(gl, size);
    this.framebuffer = gl.createFramebuffer();
    this.begin();
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.TEXTURE_2D, this.map.handle, 0);
    gl.drawBuffers([gl.NONE]);
    gl.readBuffer(gl.NONE);
  }

  begin(): void {
    this.gl.bindFramebuffer(this.gl.FRAMEBUFFER, this.framebuffer);
    this.gl.viewport(0, 0, this.size, this.size);
  }

  destroy(): void {
    this.gl.deleteFramebuffer(this.framebuffer);
    this.map.destroy();
  }
}
