import type { Clip } from '../asset/clip.js';
import type { MotionCurve } from '../asset/root-motion.js';
import { type Allocation, type BoneChain, filterClip } from './bone-chain.js';
import type { CompiledClip } from './compile-clip.js';
import type { JobQueue } from './job-queue.js';
import { type Kernel, TEXEL_BYTES } from './kernel.js';
import * as L from './layout.js';
import { loadPackedClip } from './pack-clip.js';
import type { BlockPool } from './range-allocator.js';
import type { LoadedRig } from './rig.js';

const BAKED_FRAMES_A_SECOND = 30;
/** 8 MiB. */
const MAX_BAKED_TEXELS = 2 ** 19;

/** What the models and clips of one world share. */
export interface ClipLibrary {
  readonly kernel: Kernel;
  readonly jobs: JobQueue;
  /** By id. */
  readonly clips: (LoadedClip | undefined)[];
  hasNewClips: boolean;
}

/** The model that a clip was compiled for. */
interface ClipOwner {
  readonly library: ClipLibrary;
  readonly rig: LoadedRig;
  readonly poses: BlockPool;
}

/** A compiled clip in one world's kernel memory. */
export class LoadedClip {
  /** How many tracks play it. */
  users = 0;
  readonly address: number;
  readonly keyTimes: Float64Array;
  readonly lastKeyTime: number;
  readonly markerTimes: Float64Array;
  readonly radius: number;
  readonly motion: MotionCurve | undefined;
  /** Baked frames a second, adjusted so that one falls on the end. */
  readonly bakeRate: number;
  readonly lastBakedFrame: number;
  /** The palette texel of its first baked frame, which the others follow, or -1 until it is baked. */
  bakedAt = -1;
  private readonly byteLength: number;
  private startPose = 0;
  /** By the bone that each chain ends in. */
  private readonly filtered: (Allocation | undefined)[] = [];

  constructor(
    readonly id: number,
    private readonly model: ClipOwner,
    readonly clip: Clip,
    compiled: CompiledClip,
  ) {
    this.address = loadPackedClip(model.library.kernel, compiled.packed);
    this.byteLength = compiled.packed.byteLength;
    this.keyTimes = compiled.keyTimes;
    this.lastKeyTime = compiled.keyTimes.at(-1) ?? 0;
    this.markerTimes = Float64Array.from(clip.markers, ({ time }) => time);
    this.radius = compiled.radius;
    this.motion = compiled.motion;
    const intervals = Math.ceil(clip.duration * BAKED_FRAMES_A_SECOND);
    this.bakeRate = intervals > 0 ? intervals / clip.duration : 0;
    this.lastBakedFrame = Math.min(intervals, MAX_BAKED_TEXELS);
  }

  /** Queues the posing of its baked frames, unless it has them. Returns false if it is too long to bake. */
  bake(): boolean {
    if (this.bakedAt >= 0) return true;
    const { rig, library } = this.model;
    if (this.lastBakedFrame > 0 && this.bakedTexels > MAX_BAKED_TEXELS) return false;
    this.bakedAt = library.kernel.palette.allocate(this.bakedTexels);
    for (let frame = 0; frame <= this.lastBakedFrame; frame++) {
      const target = (this.bakedAt + frame * rig.texels) * TEXEL_BYTES;
      library.jobs.addSample(
        rig.address,
        L.OUTPUT_PALETTE,
        target,
        this.address,
        frame > 0 ? frame / this.bakeRate : 0,
      );
    }
    library.kernel.touchPalette(this.bakedAt, this.bakedTexels);
    return true;
  }

  /** The address of its pose at time 0. The first call runs a job, so none may be open. */
  startPoseAddress(): number {
    if (!this.startPose) {
      const { rig, poses, library } = this.model;
      this.startPose = poses.take();
      library.jobs.addSample(rig.address, L.OUTPUT_POSE, this.startPose, this.address, 0);
      library.jobs.run();
    }
    return this.startPose;
  }

  /** The address of the clip with only a chain's channels. The first call may replace the kernel's views. */
  addressFor(chain: BoneChain): number {
    return (this.filtered[chain.bone] ??= filterClip(this.model.library.kernel, this.address, chain)).address;
  }

  dispose(): void {
    const { poses, library } = this.model;
    for (const part of this.filtered) if (part) library.kernel.heap.free(part.address, part.byteLength);
    if (this.bakedAt >= 0) library.kernel.palette.free(this.bakedAt, this.bakedTexels);
    if (this.startPose) poses.giveBack(this.startPose);
    library.kernel.heap.free(this.address, this.byteLength);
    library.clips[this.id] = undefined;
  }

  private get bakedTexels(): number {
    return (this.lastBakedFrame + 1) * this.model.rig.texels;
  }
}
