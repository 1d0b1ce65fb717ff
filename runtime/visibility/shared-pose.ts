// A far entity with layers, or with a blend of many clips, takes the pose of its tracks rounded to a coarse grid. The
// first to need such a pose has it worked out, and it is kept for all others.
import { NO_ROW } from '../../components/track-rows.js';
import type { WorldState } from '../../components/world-state.js';
import { TEXEL_BYTES } from '../../src/kernel/kernel.js';
import * as L from '../../src/kernel/layout.js';
import type { LoadedModel } from '../../src/kernel/loaded-model.js';
import { beginJob } from '../posing/queue-pose.js';

export const MAX_SHARED_TRACKS = 6;
/** Every second baked frame, which makes 15 a second. */
const FRAME_STEP = 2;
const WEIGHT_STEPS = 8;
/** A cache that has been full for so long is emptied, to make room for what is played now. */
const MAX_FRAMES_FULL = 600;

const key = new Int32Array(2);
const rows = new Int32Array(MAX_SHARED_TRACKS);
const times = new Float64Array(MAX_SHARED_TRACKS);
const weights = new Float64Array(MAX_SHARED_TRACKS);

function addToKey(word: number): void {
  const first = Math.imul(key[0] ^ word, 0x2c1b3c6d);
  const second = Math.imul(key[1] + word, 0x297a2d39);
  key[0] = first ^ (first >>> 15);
  key[1] = second ^ (second >>> 13);
}

/** Fills `key`, `rows`, `times` and `weights` from the entity's tracks, and returns how many count. */
function roundTracks({ tracks, library, AnimationTrack }: WorldState, eid: number): number {
  let count = 0;
  key[0] = key[1] = 1;
  for (let row = AnimationTrack.first[eid]; row !== NO_ROW; row = tracks.next[row]) {
    if (tracks.normalisedWeight[row] === 0) continue;
    const { bakeRate } = library.clip(tracks.clip[row]);
    const frame = (((tracks.time[row] * bakeRate) / FRAME_STEP + 0.5) | 0) * FRAME_STEP;
    const weight = (tracks.normalisedWeight[row] * WEIGHT_STEPS + 0.5) | 0;
    rows[count] = row;
    times[count] = frame > 0 ? frame / bakeRate : 0;
    weights[count++] = weight / WEIGHT_STEPS;
    if (weight === 0) continue;
    addToKey(tracks.clip[row]);
    addToKey(times[count - 1] < tracks.sampleEnd[row] ? frame : -1 - ((tracks.sampleEnd[row] * bakeRate) | 0));
    addToKey(tracks.layer[row] * (WEIGHT_STEPS + 1) + weight);
    addToKey(tracks.mask[row]);
    addToKey(tracks.additiveBase[row]);
  }
  return count;
}

/** Exchanges the rounded times and weights for the tracks' own. */
function swapTracks({ tracks }: WorldState, count: number): void {
  for (let i = 0; i < count; i++) {
    const time = tracks.time[rows[i]];
    const weight = tracks.normalisedWeight[rows[i]];
    tracks.time[rows[i]] = times[i];
    tracks.normalisedWeight[rows[i]] = weights[i];
    times[i] = time;
    weights[i] = weight;
  }
}

/** The palette texel of the shared pose for the entity's tracks as they stand, or -1 if there is no room for it. */
export function findSharedPose(state: WorldState, eid: number, model: LoadedModel): number {
  const { sharedPoses, rig, library } = model;
  const count = roundTracks(state, eid);
  let texel = sharedPoses.find(key);
  if (texel >= 0 || sharedPoses.isFull) return texel;

  texel = sharedPoses.add(key);
  swapTracks(state, count);
  try {
    beginJob(state, eid, model, L.OUTPUT_PALETTE, texel * TEXEL_BYTES);
  } finally {
    swapTracks(state, count);
  }
  library.jobs.commit();
  library.kernel.touchPalette(texel, rig.texels);
  return texel;
}

/** Empties the caches that are due for it. No instance may have been given a shared pose in this frame. */
export function tidySharedPoses({ library, Skeleton }: WorldState): void {
  for (let id = 0; id < library.models.length; id++) {
    const cache = library.models[id]?.sharedPoses;
    if (!cache || !(cache.isSpoilt || (cache.isFull && ++cache.framesFull > MAX_FRAMES_FULL))) continue;
    cache.clear();
    Skeleton.sharedPose.fill(-1);
  }
}
