import { createPlacement } from '../src/math/placement.js';
import { Feature } from './features.js';
import type { RecordKind, Records } from './records.js';

/** The bone that an entity hangs from.  */
export interface Socket {
  parent: number;
  /** The parent's, when it was attached. Once they differ, the parent is gone. */
  generation: number;
  bone: number;
  /** A placement in the bone's space. */
  readonly offset: Float64Array;
  /** The entity's world matrix, which may have a shear that its `Transform` cannot hold. */
  readonly matrix: Float64Array;
  /** The parent's joint that it is drawn on, or -1. */
  joint: number;
  /** Three rows that take the entity's space to the one that the joint's palette matrix starts from. */
  readonly grip: Float32Array;
}

export function createSocket(parent: number, generation: number, bone: number): Socket {
  const [offset, matrix, grip] = [createPlacement(), new Float64Array(16), new Float32Array(12)];
  return { parent, generation, bone, offset, matrix, joint: -1, grip };
}

/** The most that a socket's shear can stretch a length beyond the largest scale in its `Transform`. */
export const SHEAR_ALLOWANCE = Math.sqrt(3);

export const SOCKET: RecordKind = {
  tag: {},
  feature: Feature.socket,
  needsModel: false,
};

/** An entity's socket, unless it has none or its parent is gone. */
export function liveSocketOf(
  { sockets, generations }: { sockets: Records<Socket>; generations: Uint32Array },
  eid: number,
): Socket | undefined {
  const socket = sockets.get(eid);
  return socket && generations[socket.parent] === socket.generation ? socket : undefined;
}
