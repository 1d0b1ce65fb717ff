import type { Socket } from '../../components/socket.js';
import type { WorldState } from '../../components/world-state.js';
import { copyVector } from '../../src/math/doubles.js';
import { blend, blendPart, createPlacement, PART_COUNT } from '../../src/math/placement.js';
import type { Moment } from './moment.js';

/** What one update did to a socket's offset. */
interface OffsetStep {
  update: number;
  readonly previous: Float64Array;
  readonly latest: Float64Array;
}

const steps = new WeakMap<Socket, OffsetStep>();
/** The last update in which any of a world's offsets moved. */
const lastMoved = new WeakMap<WorldState, number>();
const drawn = createPlacement();

/** Call it before an update moves an offset, and copy the new one to `latest` afterwards. */
export function beginOffsetStep(state: WorldState, socket: Socket): OffsetStep {
  let step = steps.get(socket);
  if (!step) steps.set(socket, (step = { update: -1, previous: createPlacement(), latest: createPlacement() }));
  if (step.update !== state.frame) copyVector(step.previous, socket.offset);
  step.update = state.frame;
  lastMoved.set(state, state.frame);
  return step;
}

export function hasMovedOffsets(state: WorldState, { update }: Moment): boolean {
  return lastMoved.get(state) === update;
}

/** A socket's offset at a moment: its own array if it stood still, or else one that the next call writes over. */
export function offsetAt(socket: Socket, moment: Moment): Float64Array {
  const { offset } = socket;
  const step = steps.get(socket);
  if (step?.update !== moment.update) return offset;
  // What was set between two steps has no way to be drawn along.
  for (let i = 0; i < offset.length; i++) if (offset[i] !== step.latest[i]) return offset;
  blend.weight = moment.alpha;
  for (let part = 0; part < PART_COUNT; part++) blendPart(drawn, step.previous, offset, part);
  return drawn;
}
