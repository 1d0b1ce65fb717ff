import type { LineDraw } from './device.js';
import { LineList, type LineSource } from './lines.js';
import type { RenderContext } from './render-context.js';
import { StreamBuffer } from './stream-buffer.js';
import { LINE_LAYOUT } from './vertex-layout.js';

/** Collects a frame's lines and uploads them. */
export class LineBuffer {
  private readonly lists = { depthTested: new LineList(), onTop: new LineList() };
  private readonly stream: StreamBuffer;

  constructor(context: RenderContext) {
    this.stream = new StreamBuffer(context);
  }

  collect(sources: Iterable<LineSource>): void {
    this.lists.depthTested.count = 0;
    this.lists.onTop.count = 0;
    for (const source of sources) source(this.lists);
  }

  upload(): LineDraw[] {
    const { depthTested, onTop } = this.lists;
    const { stride } = LINE_LAYOUT;
    this.stream.reserve((depthTested.count + onTop.count) * stride);
    const draws: LineDraw[] = [];
    let first = 0;
    for (const list of [depthTested, onTop]) {
      if (list.count === 0) continue;
      this.stream.write(first * stride, list.floats, (list.count * stride) / 4);
      draws.push({ buffer: this.stream.buffer, first, count: list.count, onTop: list === onTop });
      first += list.count;
    }
    return draws;
  }

  destroy(): void {
    this.stream.destroy();
  }
}
