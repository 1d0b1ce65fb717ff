import { type Pins, PinStore } from '../../components/pins.js';
import { releaseLocalPose } from '../../components/release.js';
import type { WorldState } from '../../components/world-state.js';
import { clearEdits } from '../../runtime/posing/write-controls.js';
import { type EditBuffer, EDITS_START } from '../../src/kernel/edit-buffer.js';
import type { Kernel } from '../../src/kernel/kernel.js';
import { IntList } from './int-list.js';
import { copyDoubles } from './record-copies.js';
import { SavedWords } from './words.js';

/** What the last update and the commands since have left in kernel memory for poses: controls, goals and local poses. */
export class SavedPoses {
  private readonly controls = new SavedWords();
  private readonly goals = new SavedWords();
  private readonly edited = new IntList();
  private hasGoals = false;
  /** The entities that have a local pose of their own, and those poses. */
  private readonly stored = new IntList();
  private readonly poses = new SavedWords();
  /** By the place in `stored`, and not by entity. */
  private readonly pins = new PinStore();

  save({ library, Model, Skeleton, pins }: WorldState, { items, count }: IntList): void {
    const { kernel, jobs } = library;
    const { edited, stored, poses } = this;
    saveEdits(kernel, jobs.controls, this.controls);
    saveEdits(kernel, jobs.goals, this.goals);
    this.hasGoals = Skeleton.hasGoals;
    edited.resize(Skeleton.editedCount);
    for (let i = 0; i < edited.count; i++) edited.items[i] = Skeleton.edited[i];

    stored.count = 0;
    poses.clear();
    this.pins.clear();
    for (let i = 0; Skeleton.storedPoseCount > 0 && i < count; i++) {
      const eid = items[i];
      if (!Skeleton.localPose[eid]) continue;
      copyPins(this.pins, stored.count, pins.get(eid));
      stored.push(eid);
      poses.append(kernel, Skeleton.localPose[eid], library.model(Model.id[eid]).poses.blockSize);
    }
  }

  /** The caller then writes each entity's offsets into the controls and goals. */
  restore(state: WorldState): void {
    const { library, Model, Skeleton } = state;
    const { edited, stored } = this;
    while (Skeleton.storedPoseCount > 0) releaseLocalPose(state, Skeleton.storedPoses[--Skeleton.storedPoseCount]);
    state.pins.clear();
    clearEdits(state);
    restoreEdits(library.kernel, library.jobs.controls, this.controls);
    restoreEdits(library.kernel, library.jobs.goals, this.goals);
    Skeleton.hasGoals = this.hasGoals;
    for (let i = 0; i < edited.count; i++) Skeleton.edited[Skeleton.editedCount++] = edited.items[i];

    for (let i = 0, offset = 0; i < stored.count; i++) {
      const eid = stored.items[i];
      const { poses } = library.model(Model.id[eid]);
      Skeleton.localPose[eid] = poses.take();
      Skeleton.storedPoses[Skeleton.storedPoseCount++] = eid;
      this.poses.copyTo(library.kernel, Skeleton.localPose[eid], offset, poses.blockSize);
      copyPins(state.pins, eid, this.pins.get(i));
      offset += poses.blockSize;
    }
  }
}

function copyPins(store: PinStore, owner: number, pins: Pins | undefined): void {
  for (let bone = 0; pins && bone < pins.length; bone++) {
    const pin = pins[bone];
    if (!pin?.hasWeight) continue;
    const copy = store.open(owner, bone);
    copyDoubles(copy.weights, pin.weights);
    copyDoubles(copy.target, pin.target);
    copyDoubles(copy.from, pin.from);
    copyDoubles(copy.to, pin.to);
  }
}

function saveEdits(kernel: Kernel, { address, top }: EditBuffer, saved: SavedWords): void {
  saved.clear();
  saved.append(kernel, address + EDITS_START, top - EDITS_START);
}

function restoreEdits(kernel: Kernel, buffer: EditBuffer, saved: SavedWords): void {
  if (saved.byteLength === 0) return;
  const offset = buffer.take(saved.byteLength);
  saved.copyTo(kernel, buffer.address + offset, 0, saved.byteLength);
}
