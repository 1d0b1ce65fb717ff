import { Feature } from './features.js';
import type { RecordKind, Records } from './records.js';

/** The `bone` of a socket that hangs from its parent's `Transform`. */
export const NO_BONE = -1;
/** No entity ever has it, so a socket with it has lost its parent. */
export const NO_GENERATION = -1;

/** What an entity hangs from. */
export interface Socket {
  parent: number;
  /** `generationOf` the parent, when it was attached. Once they differ, the parent is gone. */
  generation: number;
  /** Or `NO_BONE`. Call `writeOffset` after a change. */
  bone: number;
  /** Call `writeOffset` after a change. */
  ignoreBoneScale: boolean;
  /** Call `sockets.touch` after a change to it or to `parent`. */
  removeWithParent: boolean;
  /** A placement in the bone's space. Call `writeOffset` after a change. */
  readonly offset: Float64Array;
  /** Of its part in kernel memory, which starts with its world frame. That may have a shear, unlike its `Transform`. */
  address: number;
  /** The parent's joint that it is drawn on, or -1. */
  joint: number;
}

/** The most that a socket's shear can stretch a length beyond the largest scale in its `Transform`. */
export const SHEAR_ALLOWANCE = Math.sqrt(3);

export const SOCKET: RecordKind = {
  tag: {},
  feature: Feature.socket,
  needsModel: false,
};

interface Generations {
  readonly generations: Uint32Array;
  readonly transformGenerations: Uint32Array;
}

/** Tells a parent from a later one with the same id. A bone lasts as long as the model, `NO_BONE` as the `Transform`. */
export function generationOf(state: Generations, parent: number, bone: number): number {
  return bone < 0 ? state.transformGenerations[parent] : state.generations[parent];
}

/** Whether what a socket hangs from is still there. */
export function isLive(state: Generations, { parent, bone, generation }: Socket): boolean {
  return generationOf(state, parent, bone) === generation;
}

/** An entity's socket, unless it has none or its parent is gone. */
export function liveSocketOf(state: Generations & { sockets: Records<Socket> }, eid: number): Socket | undefined {
  const socket = state.sockets.get(eid);
  return socket && isLive(state, socket) ? socket : undefined;
}
