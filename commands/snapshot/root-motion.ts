import { ensureComponent } from '../../components/defaults.js';
import { ROOT_MOTION_MODES } from '../../components/root-motion.js';
import { motionSourceOf } from '../../runtime/playback/motion-source.js';
import { MotionAxis } from '../../src/asset/root-motion.js';
import { variantOf } from '../../src/kernel/compile-clip.js';
import { saveName } from '../../src/snapshot/names.js';
import { readAnyNumber, readNumbers, saveNumbers } from '../../src/snapshot/numbers.js';
import { modelOf } from '../check.js';
import { readBone, type Section } from './section.js';

const AXES = ['x', 'y', 'z', 'turn'] as const;

export const rootMotion: Section = {
  save({ state }, eid) {
    const { RootMotion } = state;
    const bone = motionSourceOf(state, eid)?.bone;
    if (bone === undefined) return undefined;
    return {
      ...(bone >= 0 && { bone: saveName(modelOf(state, eid).asset.bones, bone) }),
      axes: AXES.filter((axis) => RootMotion.axes[eid] & MotionAxis[axis]),
      mode: ROOT_MOTION_MODES[RootMotion.mode[eid]] ?? 'report',
      step: saveNumbers(AXES.map((axis) => RootMotion[axis][eid])),
    };
  },
  read(field, entity, { state }) {
    const { RootMotion } = state;
    field.object(['bone', 'axes', 'mode', 'step']);
    const bone = field.get('bone').given ? readBone(field.get('bone'), entity.model) : -1;
    let axes = 0;
    for (const axis of field.get('axes').items()) axes |= MotionAxis[axis.choice(AXES)];
    const mode = field.get('mode').choice(ROOT_MOTION_MODES);
    const step = readNumbers(field.get('step'), AXES.length, readAnyNumber);
    entity.motion = { bone, axes };
    return (eid) => {
      ensureComponent(state, eid, 'RootMotion');
      AXES.forEach((axis, index) => (RootMotion[axis][eid] = step[index]));
      RootMotion.bone[eid] = bone;
      RootMotion.axes[eid] = axes;
      RootMotion.mode[eid] = ROOT_MOTION_MODES.indexOf(mode);
      RootMotion.variant[eid] = variantOf(entity.motion);
    };
  },
};
