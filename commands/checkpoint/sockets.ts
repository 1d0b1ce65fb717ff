import { generationOf, isLive, NO_GENERATION, type Socket } from '../../components/socket.js';
import type { WorldState } from '../../components/world-state.js';
import { addSocket } from '../../runtime/constraints/place-socket.js';
import { SOCKET_BYTES } from '../../src/kernel/layout.js';
import { IntList } from './int-list.js';
import type { SavedEntities } from './entities.js';
import { copyDoubles } from './record-copies.js';
import { dropLater, isCovered } from './records.js';
import { SavedWords } from './words.js';

/** Copies all but the address and the generation. */
function copySocket(to: Socket, from: Socket): void {
  to.parent = from.parent;
  to.bone = from.bone;
  to.ignoreBoneScale = from.ignoreBoneScale;
  to.removeWithParent = from.removeWithParent;
  to.joint = from.joint;
  copyDoubles(to.offset, from.offset);
}

/** The sockets, with their parts in kernel memory. */
export class SavedSockets {
  private readonly members = new IntList();
  /** A `generation` here tells only whether the parent was there. */
  private readonly values: Socket[] = [];
  private readonly blocks = new SavedWords();

  save(state: WorldState): void {
    const { members, values } = state.sockets;
    this.members.count = 0;
    this.blocks.clear();
    for (let i = 0; i < members.length; i++) {
      if (!isCovered(state, members[i])) continue;
      const socket = values[i];
      if (this.members.count === this.values.length) this.values.push({ ...socket, offset: socket.offset.slice() });
      const saved = this.values[this.members.count];
      copySocket(saved, socket);
      saved.generation = isLive(state, socket) ? 0 : NO_GENERATION;
      this.members.push(members[i]);
      this.blocks.append(state.library.kernel, socket.address, SOCKET_BYTES);
    }
  }

  /** The entities must have their models. */
  restore(state: WorldState, entities: SavedEntities): void {
    const { sockets, library } = state;
    const { items, count } = this.members;
    for (let place = 0; place < count; place++) {
      const eid = items[place];
      const saved = this.values[place];
      const socket = sockets.get(eid) ?? addSocket(state, eid, saved.parent, NO_GENERATION, saved.bone);
      const generation =
        saved.generation === NO_GENERATION ? NO_GENERATION : generationOf(state, saved.parent, saved.bone);
      const isSameLink =
        socket.parent === saved.parent && socket.generation === generation && socket.bone === saved.bone;
      if (!isSameLink || socket.removeWithParent !== saved.removeWithParent) sockets.touch();
      copySocket(socket, saved);
      socket.generation = generation;
      sockets.moveTo(eid, place);
      this.blocks.copyTo(library.kernel, socket.address, place * SOCKET_BYTES, SOCKET_BYTES);
    }
    dropLater(sockets, count, entities);
  }
}
