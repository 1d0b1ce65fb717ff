import { Feature } from './features.js';
import type { RecordKind, Records } from './records.js';

/** The bone that an entity hangs from.  */
export interface Socket {
  parent: number;
  /** The parent's, when it was attached. Once they differ, the parent is gone. */
  generation: number;
  bone: number;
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

/** An entity's socket, unless it has none or its parent is gone. */
export function liveSocketOf(
  { sockets, generations }: { sockets: Records<Socket>; generations: Uint32Array },
  eid: number,
): Socket | undefined {
  const socket = sockets.get(eid);
  return socket && generations[socket.parent] === socket.generation ? socket : undefined;
}
