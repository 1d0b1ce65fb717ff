import { growColumns } from '../../components/columns.js';
import { isLive } from '../../components/socket.js';
import type { WorldState } from '../../components/world-state.js';

class SocketOrder {
  /** Of the sockets when they were sorted. */
  version = -1;
  /** Into the sockets' `members` and `values`. */
  places = new Int32Array();
  /** By place. */
  private isListed = new Uint8Array();

  sort(state: WorldState): void {
    const { sockets } = state;
    const { values } = sockets;
    if (this.places.length < values.length) growColumns(this, values.length * 2);
    const { places, isListed } = this;
    isListed.fill(0, 0, values.length);
    for (let place = 0, count = 0; place < values.length; place++) {
      const first = count;
      for (let link = place; link >= 0 && !isListed[link];) {
        isListed[link] = 1;
        places[count++] = link;
        link = isLive(state, values[link]) ? sockets.placeOf(values[link].parent) : -1;
      }
      for (let low = first, high = count - 1; low < high; low++, high--) {
        const child = places[low];
        places[low] = places[high];
        places[high] = child;
      }
    }
    this.version = sockets.version;
  }
}

const orders = new WeakMap<WorldState, SocketOrder>();

/** The places of a world's sockets, each after all that it hangs from. The array may be longer than their number. */
export function sortSockets(state: WorldState): Int32Array {
  let order = orders.get(state);
  if (!order) orders.set(state, (order = new SocketOrder()));
  if (order.version !== state.sockets.version) order.sort(state);
  return order.places;
}
