// What code does to an entity's pose, and what that had made of it when it was saved.
import type { Control } from '../../components/bone-control.js';
import { SOLVED } from '../../components/skeleton.js';
import type { WorldState } from '../../components/world-state.js';
import { localPoseOf, peekLocalPose } from '../../runtime/posing/local-pose.js';
import { VALUE_SIZE } from '../../src/asset/clip.js';
import type { Field } from '../../src/check/field.js';
import type { LoadedModel } from '../../src/kernel/loaded-model.js';
import { poseOffsetOf } from '../../src/kernel/pack-clip.js';
import { readName, saveName } from '../../src/snapshot/names.js';
import { readAnyNumber, readNumber, readNumbers, saveNumber, saveNumbers } from '../../src/snapshot/numbers.js';
import { openControl } from '../bone-control.js';
import { modelOf } from '../check.js';
import { POSE_PATHS } from '../local-pose.js';
import { readBone, readFlag, type Section } from './section.js';

const PATHS = [...POSE_PATHS, 'weight'] as const;
const VALUE_KEYS = ['target', 'path', 'value'];

/** One part of a bone's local transform, or one morph weight. */
type PoseValue = Pick<Control, 'path' | 'index' | 'value'>;

function saveValue({ asset }: LoadedModel, { path, index, value }: PoseValue): object {
  return { target: saveName(path === 'weight' ? asset.morphs : asset.bones, index), path, value: saveNumbers(value) };
}

function readValue(field: Field, model: LoadedModel): PoseValue {
  const { asset } = model;
  const path = field.get('path').choice(PATHS);
  const target = field.get('target');
  return {
    path,
    index: path === 'weight' ? readName(target, asset, asset.morphs, 'morph target') : readBone(target, model),
    value: Float32Array.from(readNumbers(field.get('value'), VALUE_SIZE[path], readAnyNumber)),
  };
}

export const controls: Section = {
  save: ({ state }, eid) =>
    state.boneControls.get(eid)?.map((control) => ({
      ...saveValue(modelOf(state, eid), control),
      additive: control.additive,
      weight: saveNumber(control.weight),
    })),
  read(field, { model }, { state }) {
    const saved = field.items().map((item) => ({
      ...readValue(item.object([...VALUE_KEYS, 'additive', 'weight']), model),
      additive: readFlag(item.get('additive')),
      weight: readNumber(item.get('weight'), 0, 1),
    }));
    return (eid) => {
      for (const { path, index, value, additive, weight } of saved) {
        Object.assign(openControl(state, eid, path, index), { additive, weight }).value.set(value);
      }
    };
  },
};

/** As `peekLocalPose`, but of the tracks alone. */
function peekBlend(state: WorldState, eid: number): number {
  const { localPose, controls, goals } = state.Skeleton;
  const kept = [localPose[eid], controls[eid], goals[eid]];
  localPose[eid] = controls[eid] = goals[eid] = 0;
  try {
    return peekLocalPose(state, eid);
  } finally {
    [localPose[eid], controls[eid], goals[eid]] = kept;
  }
}

/** Where the entity's local pose differs from the blend of its tracks. It lasts until the next update. */
export const pose: Section = {
  save({ state }, eid) {
    const { localPose, controls, goals } = state.Skeleton;
    if (!(localPose[eid] || controls[eid] || goals[eid])) return undefined;
    const model = modelOf(state, eid);
    const start = peekLocalPose(state, eid);
    const own = state.library.kernel.floats.slice(start, start + model.rig.restPose.length);
    const blended = peekBlend(state, eid);
    const { floats } = state.library.kernel;
    const saved: object[] = [];
    for (const path of PATHS) {
      for (const index of (path === 'weight' ? model.asset.morphs : model.asset.bones).keys()) {
        const offset = poseOffsetOf(model.rig, path, index) >> 2;
        const value = own.subarray(offset, offset + VALUE_SIZE[path]);
        if (value.every((each, i) => Object.is(each, floats[blended + offset + i]))) continue;
        saved.push(saveValue(model, { path, index, value }));
      }
    }
    return saved;
  },
  read(field, { model }, { state }) {
    const values = field.items().map((item) => readValue(item.object(VALUE_KEYS), model));
    return (eid) => {
      const own = localPoseOf(state, eid);
      for (const { path, index, value } of values) {
        state.library.kernel.floats.set(value, own + (poseOffsetOf(model.rig, path, index) >> 2));
      }
      if (state.inverseKinematics.get(eid)) state.Skeleton.goals[eid] = SOLVED;
      state.touch(eid);
    };
  },
};
