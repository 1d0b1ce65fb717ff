// Controls and goals are copied into kernel memory once in an update. Every job for the entity then applies them, so
// nothing is worked out for a pose that is neither drawn nor read, and a command counts from the next update.
import type { Control } from '../../components/bone-control.js';
import type { WorldState } from '../../components/world-state.js';
import * as L from '../../src/kernel/layout.js';
import { PATH_CODE } from '../../src/kernel/pack-clip.js';
import { queueLocalPose } from './local-pose.js';

/** Notes that an entity is being given controls or goals. */
export function listEdited({ Skeleton }: WorldState, eid: number): void {
  if (!Skeleton.controls[eid]) Skeleton.edited[Skeleton.editedCount++] = eid;
  Skeleton.stale[eid] = 1;
}

/** Takes the last update's controls and goals from every entity. */
export function clearEdits(state: WorldState): void {
  const { Skeleton } = state;
  const { edited, editedCount, controls, goals, editSweep, stale } = Skeleton;
  for (let i = 0; i < editedCount; i++) {
    const eid = edited[i];
    controls[eid] = goals[eid] = editSweep[eid] = 0;
    stale[eid] = 1;
  }
  Skeleton.editedCount = 0;
  const { jobs } = state.library;
  if (state.boneControls.members.length === 0) jobs.controls.release();
  if (state.inverseKinematics.members.length === 0) jobs.goals.release();
  jobs.controls.rewind();
  jobs.goals.rewind();
  Skeleton.hasGoals = false;
  state.touchPoses();
}

/** Whether it can take a vertex beyond the bounding radius of the entity's clips. */
function canStretch({ path, value }: Control): boolean {
  return path === 'weight' ? value[0] < 0 || value[0] > 1 : path !== 'rotation';
}

/** Gives an entity its controls for this update. It may queue a job. */
export function writeControls(state: WorldState, eid: number, controls: readonly Control[]): void {
  if (controls.length === 0) return;
  const { library, Skeleton } = state;
  const edits = library.jobs.controls;
  const { slotOfBone, sweeps } = library.model(state.Model.id[eid]).rig;
  const offset = edits.take(controls.length * L.CONTROL_BYTES);
  const { words, floats } = library.kernel;
  let needsRadius = false;
  for (let i = 0, at = edits.address + offset; i < controls.length; i++, at += L.CONTROL_BYTES) {
    const control = controls[i];
    const { path, value } = control;
    const last = i === controls.length - 1 ? L.FLAG_LAST : 0;
    const code = path === 'rotation' ? L.PATH_ROTATION : PATH_CODE[path];
    words[(at + L.EDIT_FLAGS) >> 2] = code | last | (control.additive ? L.FLAG_ADDITIVE : 0);
    words[(at + L.EDIT_SLOT) >> 2] = path === 'weight' ? 0 : slotOfBone[control.index];
    floats[(at + L.EDIT_WEIGHT) >> 2] = control.weight;
    words[(at + L.CONTROL_OFFSET) >> 2] = control.offset << 2;
    for (let lane = 0; lane < 4; lane++)
      floats[((at + L.CONTROL_VALUE) >> 2) + lane] = lane < value.length ? value[lane] : 0;
    needsRadius ||= canStretch(control);
    if (path === 'weight') Skeleton.editSweep[eid] = Infinity;
    else Skeleton.editSweep[eid] = Math.max(Skeleton.editSweep[eid], sweeps[control.index]);
  }
  listEdited(state, eid);
  Skeleton.controls[eid] = offset;

  // Culling and picking measure a stored pose.
  if (needsRadius) queueLocalPose(state, eid);
}
