// Loads a clip into a kernel of its own, and reads back what that makes of it.
import { VALUE_SIZE } from '../../src/asset/clip.js';
import { bindChannels } from '../../src/asset/timeline/bind-curves.js';
import * as L from '../../src/kernel/layout.js';
import { Library } from '../../src/kernel/library.js';
import { poseOffsetOf } from '../../src/kernel/pack-clip.js';

export function loadCompiled(asset, clip, motion?) {
  const library = new Library();
  const { kernel, jobs } = library;
  const model = library.load(asset);
  const before = kernel.heap.used;
  const loaded = model.loadClip(clip, motion);
  const word = (address) => kernel.words[address / 4];
  const timesOf = (node) => [
    ...new Float64Array(kernel.words.buffer, node + L.NODE_TIMES, word(node + L.NODE_TIME_COUNT)),
  ];

  /** The key times of each segment under the node that `link` points to, which is compiled first if it is not. */
  function listSegments(link, start) {
    loaded.prepare(start);
    const node = word(link);
    if (!node) return [];
    const times = timesOf(node);
    if (word(node + L.NODE_IS_SEGMENT)) return [times];
    return times
      .slice(0, -1)
      .flatMap((time, child) => listSegments(node + L.NODE_TIMES + 8 * times.length + 4 * child, time));
  }

  return {
    loaded,
    /** Values by path and index, such as `rotation 3`. */
    sample(time): Map<string, number[]> {
      const { rig } = model;
      jobs.addSample(rig.address, L.OUTPUT_POSE, rig.sparePoseAddress, loaded.address, time);
      jobs.run();
      const entries = bindChannels(asset, clip).map(({ path, index }) => {
        const at = (rig.sparePoseAddress + poseOffsetOf(rig, path, index)) / 4;
        return [`${path} ${index}`, [...kernel.floats.subarray(at, at + VALUE_SIZE[path])]] as const;
      });
      return new Map(entries);
    },
    /** Compiles every segment, and gives the key times of each. */
    segments: () => listSegments(word(loaded.address + L.CLIP_STATE) + L.STATE_ROOT, 0),
    /** The kernel memory that it has taken so far. */
    bytes: () => kernel.heap.used - before,
    keyBytes: word(loaded.address + L.CLIP_KEY_BYTES),
  };
}
