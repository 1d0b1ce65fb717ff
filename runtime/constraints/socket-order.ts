import { growColumns } from '../../components/columns.js';
import type { WorldState } from '../../components/world-state.js';

/** A world's sockets in an order in which each comes after all that it hangs from. */
export class SocketOrder {
  /** Into the sockets' `members` and `values`. */
  places = new Int32Array();
  /** By place. */
  private isListed = new Uint8Array();

  /** Fills `places`, and returns how many there are. */
  sort({ sockets, generations }: WorldState): number {
    const { values } = sockets;
    if (this.places.length < values.length) growColumns(this, values.length * 2);
    const { places, isListed } = this;
    isListed.fill(0, 0, values.length);
    for (let place = 0, count = 0; place < values.length; place++) {
      const first = count;
      for (let link = place; link >= 0 && !isListed[link];) {
        isListed[link] = 1;
        places[count++] = link;
        const { parent, generation } = values[link];
        link = generations[parent] === generation ? sockets.placeOf(parent) : -1;
      }
      for (let low = first, high = count - 1; low < high; low++, high--) {
        const child = places[low];
        places[low] = places[high];
        places[high] = child;
      }
    }
    return values.length;
  }
}
