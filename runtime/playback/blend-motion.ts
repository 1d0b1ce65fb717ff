import { BASE_LAYER, NO_ROW } from '../../components/track-rows.js';
import type { WorldState } from '../../components/world-state.js';
import { Step, trackStep } from './motion-curve.js';

// Steps are blended as seen from halfway through their turns, where the blend of two arcs is nearly the blended arc.
const blended = new Step();
const belowLayer = new Step();
const total = new Step();
let currentLayer = BASE_LAYER;
/** The bone whose travel was last blended in, or -1. */
let carrier = -1;

/** Whether the entity's motion is a blend that turns, and so is only exact over short steps. */
export function blendsTurns({ tracks, library, AnimationTrack }: WorldState, eid: number): boolean {
  for (let row = AnimationTrack.first[eid]; row !== NO_ROW; row = tracks.next[row]) {
    const isAlone =
      tracks.layer[row] === BASE_LAYER && tracks.normalisedWeight[row] === 1 && tracks.next[row] === NO_ROW;
    if (tracks.normalisedWeight[row] > 0 && !isAlone && library.clip(tracks.clip[row]).motion?.turns) return true;
  }
  return false;
}

export function beginMotion(): void {
  blended.clear();
  belowLayer.clear();
  currentLayer = BASE_LAYER;
  carrier = -1;
}

/** Blends in `trackStep` as a row's. A layer moves the entity as far as its mask reaches the `bone` that travels. */
export function addMotion(state: WorldState, eid: number, row: number, bone: number): void {
  const { tracks } = state;
  const layer = tracks.layer[row];
  let weight = tracks.normalisedWeight[row];
  let replaced = 0;
  if (weight > 0) carrier = bone;
  if (layer !== BASE_LAYER) {
    if (layer !== currentLayer) {
      belowLayer.x = blended.x;
      belowLayer.y = blended.y;
      belowLayer.z = blended.z;
      belowLayer.turn = blended.turn;
      currentLayer = layer;
    }
    weight *= state.layers.get(eid)?.[layer - 1].boneWeights[bone] ?? 0;
    replaced = tracks.additiveBase[row] ? 0 : weight;
  }
  trackStep.rotateBy(trackStep, -0.5);
  blended.x += trackStep.x * weight - belowLayer.x * replaced;
  blended.y += trackStep.y * weight - belowLayer.y * replaced;
  blended.z += trackStep.z * weight - belowLayer.z * replaced;
  blended.turn += trackStep.turn * weight - belowLayer.turn * replaced;
}

/** Blends in a layer's row that goes nowhere. If its clip places the bone that travels below it, it holds the entity. */
export function addStandstill(state: WorldState, eid: number, row: number): void {
  const layer = state.layers.get(eid)?.[state.tracks.layer[row] - 1];
  if (carrier < 0 || !layer?.boneWeights[carrier]) return;
  const { clip } = state.library.clip(state.tracks.clip[row]);
  const { name } = state.Model.assets[state.Model.id[eid]].bones[carrier];
  for (let i = 0; i < clip.channels.length; i++) {
    if (clip.channels[i].target !== name || clip.channels[i].path !== 'translation') continue;
    trackStep.clear();
    return addMotion(state, eid, row, carrier);
  }
}

/** Appends the blend to the entity's pending step. */
export function endMotion({ RootMotion }: WorldState, eid: number): void {
  total.turn = RootMotion.pendingTurn[eid];
  blended.rotateBy(blended, 0.5);
  blended.rotateBy(total, 1);
  RootMotion.pendingX[eid] += blended.x;
  RootMotion.pendingY[eid] += blended.y;
  RootMotion.pendingZ[eid] += blended.z;
  RootMotion.pendingTurn[eid] += blended.turn;
}
