import { type Channel, type Clip, VALUE_SIZE } from '../../asset/clip.js';
import { MotionAxis } from '../../asset/root-motion.js';
import { type ClipOwner, LoadedClip } from '../loaded-clip.js';
import { OUTPUT_POSE } from '../layout.js';

const MAX_BONES = 24;
const KEYS = 72;
/** One bone in so many moves, and the others have a single key, as in most clips. */
const MOVING_EVERY = 6;
const ALL_AXES = MotionAxis.x | MotionAxis.y | MotionAxis.z | MotionAxis.turn;

let isWarm = false;

function createExercise({ asset }: ClipOwner): Clip {
  const times = Float32Array.from({ length: KEYS }, (_, key) => key / KEYS);
  const channels = asset.bones.slice(0, MAX_BONES).flatMap((bone, index) =>
    (['translation', 'rotation', 'scale'] as const).map((path): Channel => {
      const moves = index % MOVING_EVERY === 0 && path !== 'scale';
      const size = VALUE_SIZE[path];
      const values = new Float32Array((moves ? KEYS : 1) * size);
      for (let at = 0; at < values.length; at++) values[at] = bone[path][at % size] + (moves ? Math.sin(at) / 256 : 0);
      const keyTimes = moves ? times : times.subarray(-1);
      return Object.freeze({ target: bone.name, index, path, interpolation: 'linear', times: keyTimes, values });
    }),
  );
  return Object.freeze({ name: '', duration: 1, frameRate: KEYS, markers: [], relative: false, channels });
}

/**
 * Compiles and samples a made-up clip, once in a process, as its first model is loaded into a world. Code that runs for
 * the first time is several times slower, and the first clip to be played would pay for that in a frame.
 */
export function warmUp(model: ClipOwner, id: number): void {
  if (isWarm) return;
  isWarm = true;
  const { library, rig } = model;
  const clip = createExercise(model);
  for (const source of [undefined, { bone: -1, axes: ALL_AXES }, { bone: 0, axes: ALL_AXES }]) {
    const loaded = (library.clips[id] = new LoadedClip(id, model, clip, source));
    try {
      library.jobs.addSample(rig.address, OUTPUT_POSE, rig.sparePoseAddress, loaded.address, 0.5);
      library.jobs.run();
    } finally {
      loaded.dispose();
    }
  }
}
