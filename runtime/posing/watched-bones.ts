import { growColumns } from '../../components/columns.js';
import type { WorldState } from '../../components/world-state.js';
import * as L from '../../src/kernel/layout.js';
import { queuePalette } from './queue-pose.js';

/**
 * A game mostly reads the same bone of an entity in every frame. So when that entity is next posed for drawing, the
 * bone's matrix is kept, and the next read poses nothing.
 */
class WatchedBones {
  /** By entity: one more than the bone that was first read since the last posing, or 0. */
  private wanted = new Int32Array();
  /** By entity: one more than the bone that is kept, or 0, and where its matrix lies in the buffer. */
  private kept = new Int32Array();
  private offsets = new Int32Array();
  private wanting: number[] = [];
  private wantingCount = 0;
  private keeping: number[] = [];
  private keepingCount = 0;
  /** Any later write to the palette may have been of another pose. */
  paletteVersion = -1;

  /** The index in the kernel's `floats` of a bone's model-space matrix, or 0 if it is not kept. */
  read({ library, Skeleton, features }: WorldState, eid: number, bone: number): number {
    if (eid >= this.wanted.length) growColumns(this, features.length);
    if (this.wanted[eid] === 0) {
      this.wanted[eid] = bone + 1;
      this.wanting[this.wantingCount++] = eid;
    }
    if (this.kept[eid] !== bone + 1 || Skeleton.stale[eid] || library.kernel.paletteVersion !== this.paletteVersion)
      return 0;
    return (library.jobs.keptBones.address + this.offsets[eid]) >> 2;
  }

  /** Forgets what is kept. If `poses`, it queues the palettes of the entities that were read, with their bones. */
  renew(state: WorldState, poses: boolean): void {
    const { wanted, kept, wanting, wantingCount } = this;
    const { keptBones } = state.library.jobs;
    for (let i = 0; i < this.keepingCount; i++) kept[this.keeping[i]] = 0;
    for (let i = 0; i < wantingCount; i++) {
      kept[wanting[i]] = wanted[wanting[i]];
      wanted[wanting[i]] = 0;
    }
    this.wanting = this.keeping;
    this.keeping = wanting;
    this.keepingCount = wantingCount;
    this.wantingCount = 0;
    this.paletteVersion = -1;
    if (poses && state.Model.entities.count > 0) keptBones.rewind();
    else keptBones.release();
    for (let i = 0; i < wantingCount; i++) if (!(poses && this.queue(state, wanting[i]))) kept[wanting[i]] = 0;
  }

  private queue(state: WorldState, eid: number): boolean {
    const { library, Model, Skeleton } = state;
    if (Model.id[eid] < 0 || !Skeleton.stale[eid]) return false;
    const model = library.model(Model.id[eid]);
    const { slotOfBone, drawnCount, matricesAddress } = model.rig;
    const slot = slotOfBone[this.kept[eid] - 1];
    if (!(slot < drawnCount)) return false;
    const { jobs } = library;
    this.offsets[eid] = jobs.keptBones.take(L.MATRIX_STRIDE);
    queuePalette(state, eid, model);
    jobs.addMatrixCopy(matricesAddress + slot * L.MATRIX_STRIDE, jobs.keptBones.address + this.offsets[eid]);
    return true;
  }
}

const byWorld = new WeakMap<WorldState, WatchedBones>();

export function watchedBonesOf(state: WorldState): WatchedBones {
  let watched = byWorld.get(state);
  if (!watched) byWorld.set(state, (watched = new WatchedBones()));
  return watched;
}
