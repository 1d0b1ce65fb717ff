// A `Copy` for each kind of record. They name every field, since a generic copy would box each fraction.
import type { Control } from '../../components/bone-control.js';
import type { AimGoal, IKGoal, TwoBoneGoal } from '../../components/inverse-kinematics.js';
import type { Layer } from '../../components/layers.js';
import { createMove, type SmoothMove } from '../../components/smooth-move.js';
import { MachineRun } from '../../components/state-machine.js';
import type { Copy } from './records.js';

export function copyDoubles(to: Float64Array, from: Float64Array): void {
  for (let i = 0; i < from.length; i++) to[i] = from[i];
}

function copyList<T>(to: T[] = [], from: readonly T[], copy: Copy<T>): T[] {
  for (let i = 0; i < from.length; i++) to[i] = copy(i < to.length ? to[i] : undefined, from[i]);
  while (to.length > from.length) to.pop();
  return to;
}

function copyLayer(to: Layer | undefined, from: Layer): Layer {
  if (to?.name !== from.name) return { ...from };
  to.boneWeights = from.boneWeights;
  to.mask = from.mask;
  to.additive = from.additive;
  to.reference = from.reference;
  to.weight = from.weight;
  to.fadeTarget = from.fadeTarget;
  to.fadeLeft = from.fadeLeft;
  return to;
}

function copyControl(to: Control | undefined, from: Control): Control {
  if (to?.path !== from.path || to.index !== from.index || to.offset !== from.offset) {
    return { ...from, value: from.value.slice() };
  }
  for (let i = 0; i < from.value.length; i++) to.value[i] = from.value[i];
  to.additive = from.additive;
  to.weight = from.weight;
  return to;
}

function copyAimGoal(to: IKGoal | undefined, from: AimGoal): AimGoal {
  if (to?.type !== 'aim' || to.bone !== from.bone) {
    return { ...from, target: from.target.slice(), forward: from.forward.slice(), hinge: from.hinge.slice() };
  }
  copyDoubles(to.target, from.target);
  copyDoubles(to.forward, from.forward);
  copyDoubles(to.hinge, from.hinge);
  to.weight = from.weight;
  to.hasHinge = from.hasHinge;
  to.maxAngle = from.maxAngle;
  return to;
}

function copyTwoBoneGoal(to: IKGoal | undefined, from: TwoBoneGoal): TwoBoneGoal {
  if (to?.type !== 'two-bone' || to.bone !== from.bone) {
    return { ...from, target: from.target.slice(), pole: from.pole.slice() };
  }
  copyDoubles(to.target, from.target);
  copyDoubles(to.pole, from.pole);
  to.root = from.root;
  to.middle = from.middle;
  to.weight = from.weight;
  to.hasPole = from.hasPole;
  return to;
}

function copyGoal(to: IKGoal | undefined, from: IKGoal): IKGoal {
  return from.type === 'aim' ? copyAimGoal(to, from) : copyTwoBoneGoal(to, from);
}

export const copyLayers: Copy<Layer[]> = (to, from) => copyList(to, from, copyLayer);
export const copyControls: Copy<Control[]> = (to, from) => copyList(to, from, copyControl);
export const copyGoals: Copy<IKGoal[]> = (to, from) => copyList(to, from, copyGoal);

export function copyMachines(present: MachineRun | undefined, from: MachineRun): MachineRun {
  const fits = present?.bound === from.bound && present.layer === from.layer;
  const to = fits ? present : new MachineRun(from.bound, from.layer);
  to.isChanged = from.isChanged;
  to.isTimed = from.isTimed;
  to.current = from.current;
  to.tracks = from.tracks;
  for (let i = 0; i < from.values.length; i++) to.values[i] = from.values[i];
  to.seconds = from.seconds;
  to.lockedUntil = from.lockedUntil;
  to.stalledBefore = from.stalledBefore;
  to.passes = from.passes;
  to.progress = from.progress;
  to.next = from.next && copyMachines(to.next, from.next);
  return to;
}

export function copyMove(to: SmoothMove = createMove(), from: SmoothMove): SmoothMove {
  copyDoubles(to.from, from.from);
  copyDoubles(to.to, from.to);
  copyDoubles(to.velocity, from.velocity);
  for (let i = 0; i < from.channels.length; i++) {
    const channel = to.channels[i];
    channel.isActive = from.channels[i].isActive;
    channel.easing = from.channels[i].easing;
    channel.elapsed = from.channels[i].elapsed;
    channel.duration = from.channels[i].duration;
  }
  to.advancedAt = from.advancedAt;
  return to;
}
