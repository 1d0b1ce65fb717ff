import type { Records } from './records.js';
import type { Socket } from './socket.js';

/**
 * Finds the children that are to be removed with a parent, without a search of all sockets. It may list a child that
 * has since let go. It is made anew after any change to the sockets that it was not told of.
 */
export class Dependents {
  private readonly children = new Map<number, Set<number>>();
  /** Of the sockets, when all that they hold was listed. */
  private version = -1;

  constructor(private readonly sockets: Records<Socket>) {}

  /** Takes in a change to one socket. `before` is the version that the sockets had until then. */
  noteChange(child: number, socket: Socket, before: number): void {
    if (this.version !== before) return;
    this.add(child, socket);
    this.version = this.sockets.version;
  }

  /** Passes over the removal of one socket, which has just been made. */
  skipRemoval(): void {
    if (this.version >= 0 && this.version + 1 === this.sockets.version) this.version++;
  }

  /** Gives a parent's children, and forgets them. They are in order of id, so that a replay frees ids in the same order. */
  take(parent: number): number[] | undefined {
    const { members, values, version } = this.sockets;
    if (this.version !== version) {
      this.children.clear();
      for (let i = 0; i < members.length; i++) this.add(members[i], values[i]);
      this.version = version;
    }
    const children = this.children.get(parent);
    if (children) this.children.delete(parent);
    return children && [...children].sort((a, b) => a - b);
  }

  private add(child: number, { parent, removeWithParent }: Socket): void {
    if (removeWithParent) this.children.set(parent, (this.children.get(parent) ?? new Set<number>()).add(child));
  }
}
