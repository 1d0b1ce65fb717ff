import { PNG } from 'pngjs';
import type { Browser, Page } from 'playwright-core';
import { Picture } from './browser-picture.js';

export const RENDERERS = ['webgl', 'webgpu'] as const;
export type RendererName = (typeof RENDERERS)[number];

export interface PageOptions {
  /** Added to the address as `?renderer=`. Opening then waits for Pixi, and fails if it took another renderer. */
  renderer?: RendererName;
  width?: number;
  height?: number;
  touch?: boolean;
  /** The device pixel ratio. */
  scale?: number;
  /** Runs in the page before its own scripts. */
  before?: () => void;
}

const TIMEOUT = 120_000;
/** Browsers report these as warnings. */
export const GPU_FAULT =
  /GL_INVALID|GL_OUT_OF_MEMORY|WebGL: (INVALID|OUT_OF)|GL ERROR|RENDER WARNING|PixiJS (Warn|Deprec)/;

/** Runs in the page: notes each Pixi renderer, and turns WebGPU's silent validation errors into console errors. */
export const WATCH_GPU = `
  globalThis.pixiRenderers = [];
  globalThis.__PIXI_RENDERER_INIT__ = (renderer) => pixiRenderers.push(renderer);
  if (globalThis.GPUAdapter) {
    const { requestDevice } = GPUAdapter.prototype;
    GPUAdapter.prototype.requestDevice = async function (descriptor) {
      const device = await requestDevice.call(this, descriptor);
      device.addEventListener('uncapturederror', ({ error }) => console.error('WebGPU: ' + error.message));
      return device;
    };
  }`;

/** An open page. `page` is Playwright's, for keys, taps and `evaluate`. */
export class TestPage {
  private errors: string[] = [];

  private constructor(readonly page: Page) {
    page.setDefaultTimeout(TIMEOUT);
    page.on('pageerror', (error) => this.errors.push(error.stack ?? error.message));
    page.on('crash', () => this.errors.push('The page crashed.'));
    page.on('console', (message) => {
      const { url } = message.location();
      const isFault = message.type() === 'error' || GPU_FAULT.test(message.text());
      if (isFault && !url.endsWith('/favicon.ico')) this.errors.push(`${message.text()} (${url})`);
    });
  }

  static async open(browser: Browser, url: URL, options: PageOptions) {
    const { renderer, width = 640, height = 480, touch = false, scale = 1, before } = options;
    const viewport = { width, height };
    const page = await browser.newPage({ viewport, hasTouch: touch, isMobile: touch, deviceScaleFactor: scale });
    const opened = new TestPage(page);
    await page.addInitScript(WATCH_GPU);
    if (before) await page.addInitScript(before);
    if (renderer) url.searchParams.set('renderer', renderer);
    await page.goto(url.href);
    if (renderer) {
      const used = await opened.waitFor('pixiRenderers[0]?.name');
      if (used !== renderer) throw new Error(`The page was asked for ${renderer}, but Pixi draws with ${used}.`);
    }
    return opened;
  }

  /** Waits until an expression or function is truthy in the page, and returns its value. An error ends the wait. */
  async waitFor<Value>(condition: string | (() => Value)): Promise<NonNullable<Value>> {
    for (const deadline = Date.now() + TIMEOUT; Date.now() < deadline; await this.page.waitForTimeout(50)) {
      const value = await this.page.evaluate(condition as () => Value);
      if (value) return value;
      this.throwErrors();
    }
    throw new Error(`The page never came to ${condition}`);
  }

  /** Waits for that many animation frames. */
  async frames(count = 2) {
    for (let frame = 0; frame < count; frame++) await this.page.evaluate('new Promise(requestAnimationFrame)');
  }

  /** What the page shows, or one element of it, in device pixels. With `path`, it is also saved as a PNG. */
  async screenshot({ selector, path }: { selector?: string; path?: string } = {}) {
    const target = selector ? this.page.locator(selector) : this.page;
    const { width, height, data } = PNG.sync.read(await target.screenshot({ path }));
    return new Picture(width, height, data);
  }

  /** Returns the console, page and GPU errors so far, and forgets them: for a test that expects some. */
  async takeErrors() {
    // The GPU process reports a fault only when it comes to that work.
    if (!this.page.isClosed()) {
      await this.page.evaluate(`Promise.all(pixiRenderers.map(({ gl, gpu }) => {
        const fault = gl?.getError();
        if (fault && fault !== gl.CONTEXT_LOST_WEBGL) console.error('WebGL: error 0x' + fault.toString(16));
        return gpu?.device.queue.onSubmittedWorkDone().catch(() => {});
      }))`);
    }
    return this.errors.splice(0);
  }

  async expectNoErrors() {
    this.errors.unshift(...(await this.takeErrors()));
    this.throwErrors();
  }

  /** Closes the page, and fails if it had errors. */
  async close() {
    try {
      await this.expectNoErrors();
    } finally {
      await this.page.close();
    }
  }

  private throwErrors() {
    const errors = [...new Set(this.errors.splice(0))];
    if (errors.length > 0) throw new Error(`${this.page.url()} reported:\n${errors.join('\n')}`);
  }
}
