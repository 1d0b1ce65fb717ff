/** A list of integers that keeps its memory when it is emptied. */
export class IntList {
  count = 0;
  /** The first `count` are in use. */
  items = new Int32Array(16);

  push(item: number): void {
    if (this.count === this.items.length) this.resize(this.count + 1);
    else this.count++;
    this.items[this.count - 1] = item;
  }

  /** Sets `count`, and may replace `items`. */
  resize(count: number): void {
    this.count = count;
    if (count <= this.items.length) return;
    const longer = new Int32Array(Math.ceil(count * 1.5));
    longer.set(this.items);
    this.items = longer;
  }
}
