// What an entity hangs from. A packet tells of it only while the parent is sent too.
import { NO_BONE, type Socket } from '../../components/socket.js';
import type { WorldState } from '../../components/world-state.js';
import { createPlacement, ROTATION, SCALE } from '../../src/math/placement.js';
import type { AttachOptions } from '../sockets.js';
import type { ByteReader, ByteWriter } from './bytes.js';
import { lifeOf, type Setup } from './setup.js';

export interface Attachment {
  /** The sender's id, and the `life` of its setup. */
  readonly parent: number;
  readonly life: number;
  readonly bone: number;
  readonly options: AttachOptions;
}

const IDENTITY = /* @__PURE__ */ createPlacement();
/** A bit for each number of the offset that is not as in the identity stands above these. */
const Has = { ignoreBoneScale: 1, removeWithParent: 2, offset: 4 } as const;

export function writeSocket(writer: ByteWriter, state: WorldState, socket: Socket | undefined): void {
  if (!socket) return writer.varint(0);
  const { parent, bone, offset } = socket;
  let has = (socket.ignoreBoneScale ? Has.ignoreBoneScale : 0) | (socket.removeWithParent ? Has.removeWithParent : 0);
  for (let i = 0; i < offset.length; i++) if (offset[i] !== IDENTITY[i]) has |= Has.offset << i;
  writer.varint(parent + 1);
  writer.varint(lifeOf(state, parent));
  writer.varint(bone - NO_BONE);
  writer.varint(has);
  for (let i = 0; i < offset.length; i++) if (has & (Has.offset << i)) writer.number(offset[i]);
}

export function readSocket(reader: ByteReader): Attachment | undefined {
  const parent = reader.varint('its parent') - 1;
  if (parent < 0) return undefined;
  const life = reader.varint("its parent's generation");
  const bone = reader.varint("its socket's bone") + NO_BONE;
  const has = reader.varint("its socket's contents", Has.offset << IDENTITY.length);
  const offset = Array.from(IDENTITY, (usual, i) => (has & (Has.offset << i) ? reader.number('its offset') : usual));
  const rotation = offset.slice(ROTATION, SCALE);
  reader.check("the length of its offset's rotation", Math.hypot(...rotation), 0.5, 2);
  const options = {
    position: offset.slice(0, ROTATION),
    rotation,
    scale: offset.slice(SCALE),
    ignoreBoneScale: (has & Has.ignoreBoneScale) !== 0,
    removeWithParent: (has & Has.removeWithParent) !== 0,
  };
  return { parent, life, bone, options };
}

interface Linked {
  readonly setup: Setup;
  readonly socket: Attachment | undefined;
}

/** Checks that each of the entities hangs from one of the others, by a bone that it has, and none from itself. */
export function checkSockets(reader: ByteReader, entities: ReadonlyMap<number, Linked>): void {
  /** For each entity that has been passed, the one from which that climb began. */
  const climbs = new Map<number, number>();
  for (const first of entities.keys()) {
    for (let id = first, socket; (socket = entities.get(id)?.socket); id = socket.parent) {
      reader.entity = id;
      if (climbs.get(id) === first) reader.fail('it hangs from itself');
      if (climbs.has(id)) break;
      climbs.set(id, first);
      const setup = entities.get(socket.parent)?.setup;
      if (setup?.life !== socket.life) return reader.fail(`its parent, entity ${socket.parent}, was not sent`);
      if (socket.bone >= (setup.model?.bones.length ?? 0)) reader.fail(`its parent has no bone ${socket.bone}`);
    }
  }
}
