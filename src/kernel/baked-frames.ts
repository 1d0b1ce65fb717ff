import type { JobQueue } from './job-queue.js';
import { type Kernel, TEXEL_BYTES } from './kernel.js';
import * as L from './layout.js';
import type { LoadedRig } from './rig.js';

/** A clip with more frames than this is baked a page at a time, as they are shown. */
const MAX_FRAMES_AT_ONCE = 64;
const PAGE_FRAMES = 8;

/** What baking has to know of a clip. */
interface BakedClip {
  readonly address: number;
  readonly bakeRate: number;
  readonly lastBakedFrame: number;
}

/** A clip's poses at a fixed rate, one after another in the palette. */
export class BakedFrames {
  /** The palette texel of the first. */
  readonly start: number;
  /** How many pages are still to be posed. */
  missing: number;
  private readonly isPosed: Uint8Array;

  constructor(
    private readonly library: { readonly kernel: Kernel; readonly jobs: JobQueue },
    private readonly rig: LoadedRig,
    private readonly clip: BakedClip,
  ) {
    const frames = clip.lastBakedFrame + 1;
    this.start = library.kernel.palette.allocate(frames * rig.texels);
    this.missing = Math.ceil(frames / PAGE_FRAMES);
    this.isPosed = new Uint8Array(this.missing);
    if (frames <= MAX_FRAMES_AT_ONCE) for (let page = 0; page < this.isPosed.length; page++) this.posePage(page);
  }

  /** Queues the posing of a frame and of the next, unless they are posed. */
  show(frame: number): void {
    const page = (frame / PAGE_FRAMES) | 0;
    if (this.isPosed[page] === 0) this.posePage(page);
    const next = ((frame + 1) / PAGE_FRAMES) | 0;
    if (next < this.isPosed.length && this.isPosed[next] === 0) this.posePage(next);
  }

  dispose(): void {
    this.library.kernel.palette.free(this.start, (this.clip.lastBakedFrame + 1) * this.rig.texels);
  }

  private posePage(page: number): void {
    const { rig, clip, library } = this;
    const first = page * PAGE_FRAMES;
    const end = Math.min(first + PAGE_FRAMES, clip.lastBakedFrame + 1);
    for (let frame = first; frame < end; frame++) {
      const target = (this.start + frame * rig.texels) * TEXEL_BYTES;
      library.jobs.addSample(
        rig.address,
        L.OUTPUT_PALETTE,
        target,
        clip.address,
        frame > 0 ? frame / clip.bakeRate : 0,
      );
    }
    library.kernel.touchPalette(this.start + first * rig.texels, (end - first) * rig.texels);
    this.isPosed[page] = 1;
    this.missing--;
  }
}
