import { aligned, type Kernel } from '../kernel.js';
import * as L from '../layout.js';
import type { KeyWindow, Segment, SegmentCompiler, Stretch } from './segment-compiler.js';

export type { Segment };

/** A segment spans up to twice this many keys of its densest channel; fewer if that would be over so many values. */
const SEGMENT_KEYS = 32;
const SEGMENT_VALUES = 1024;
const MIN_SEGMENT_KEYS = 4;
const MAX_CHILDREN = 32;
/** Past this many keys between a few of the source's, the tolerance asks for more than 32-bit numbers can give. */
const MAX_ROWS = 2 ** 14;
const MAX_SLACK = 2 ** 30;

/** The displacement of the model's origin through a clip, which its segments hold. */
export interface MotionCurve {
  /** The bone that it was taken from. */
  readonly bone: number;
  readonly turns: boolean;
  readonly segments: SegmentTree;
}

/** A time to look up. It is in an object because a fraction that is passed on may be boxed. */
interface Cursor {
  readonly time: number;
}

/** A stretch of a clip. Until it is first looked up, it has neither a segment nor children. */
class Node {
  segment: Segment | undefined = undefined;
  /** Where its children start, and then its end. */
  times: Float64Array | undefined = undefined;
  readonly children: (Node | undefined)[] = [];

  /** `link` is the address of the kernel's pointer to it. */
  constructor(
    readonly start: number,
    readonly end: number,
    readonly link: number,
  ) {}
}

/** The index of the last time, short of the final one, that is at or before the cursor, as the kernel finds it. */
export function findInterval(times: Float64Array, cursor: Cursor): number {
  let low = 0;
  for (let high = times.length - 2; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= cursor.time) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Times that cut a stretch into about so many pieces, with as many of a window's keys in each. */
function cut(
  { start, end }: Stretch,
  { channel, first, end: keyEnd }: KeyWindow,
  pieces: number,
  limit: number,
): number[] {
  const times = [start];
  // The frame that first plays a clip also plans it, so the segment that it most likely starts in is short.
  const lead = channel.times[first + MIN_SEGMENT_KEYS];
  if (start === 0 && lead > 0 && lead < Math.min(end, limit)) times.push(lead);
  for (let piece = 1; piece < pieces; piece++) {
    const time = channel.times[first + Math.round(((keyEnd - 1 - first) * piece) / pieces)];
    if (time > times[times.length - 1] && time < Math.min(end, limit)) times.push(time);
  }
  times.push(end);
  return times;
}

/**
 * A clip's keys, compiled a segment at a time as they are wanted. Where a stretch is cut depends only on the clip and
 * the model, so the keys never depend on what was played before.
 */
export class SegmentTree {
  private readonly root: Node;
  /** How many stretches have neither a segment nor children. */
  private pending = 1;
  private readonly blocks: { address: number; byteLength: number }[] = [];

  constructor(
    private readonly kernel: Kernel,
    private compiler: SegmentCompiler | undefined,
    link: number,
  ) {
    this.root = new Node(0, compiler?.plan.end ?? 0, link);
  }

  /** The segment that holds a time. If it has to be compiled, that may replace the kernel's views. */
  findAt(cursor: Cursor): Segment {
    return this.descend(cursor).segment ?? this.compileAt(cursor);
  }

  dispose(): void {
    for (const { address, byteLength } of this.blocks.splice(0)) this.kernel.heap.free(address, byteLength);
  }

  /** The smallest stretch so far that holds a time. */
  private descend(cursor: Cursor): Node {
    let node = this.root;
    for (let { times } = node; times; { times } = node) {
      const child = findInterval(times, cursor);
      node = node.children[child] ??= this.addChild(node, times, child);
    }
    return node;
  }

  private addChild(parent: Node, times: Float64Array, child: number): Node {
    const link = this.kernel.words[parent.link / 4] + L.NODE_TIMES + 8 * times.length + 4 * child;
    return new Node(times[child], times[child + 1], link);
  }

  private compileAt(cursor: Cursor): Segment {
    // Each waits for the one after it in this list, which is the one before it in the clip.
    const wanted = [cursor];
    let before: Segment | undefined;
    while (wanted.length > 0) {
      const node = this.descend(wanted[wanted.length - 1]);
      if (node.segment) {
        before = node.segment;
        wanted.pop();
      } else if (!this.build(node, before)) {
        wanted.push({ time: node.start * (1 - Number.EPSILON / 2) });
      }
    }
    // The source's keys are no longer needed.
    if (this.pending === 0) this.compiler = undefined;
    return before as Segment;
  }

  /** Gives a stretch its segment or its children, unless it has to wait for the segment before it. */
  private build(node: Node, before: Segment | undefined): boolean {
    const compiler = this.compiler as SegmentCompiler;
    const { start, end } = node;
    const { lastKey } = compiler.plan;
    if (start < lastKey && lastKey < end) return this.split(node, [start, lastKey, end]);

    const stretch = compiler.stretch(start, end);
    const densest = stretch.windows.reduce((a, b) => (b.end - b.first > a.end - a.first ? b : a));
    const keys = densest.end - densest.first;
    const wanted = Math.max(MIN_SEGMENT_KEYS, Math.min(SEGMENT_KEYS, SEGMENT_VALUES / stretch.windows.length));
    const cutInto = (pieces: number): number[] => cut(stretch, densest, pieces, compiler.duration);
    const pieces = keys > 2 * wanted ? cutInto(Math.min(MAX_CHILDREN, Math.round(keys / wanted))) : [];
    if (pieces.length > 2) return this.split(node, pieces);

    for (let rows = 2 * keys + 32, slack = 1; ;) {
      const segment = compiler.compile(stretch, rows, slack, before);
      if (segment === 'needs before') return false;
      if (segment !== 'too long') return this.place(node, (node.segment = segment));
      const quarters = keys > 2 * MIN_SEGMENT_KEYS ? cutInto(4) : [];
      if (quarters.length > 2) return this.split(node, quarters);
      if (rows < MAX_ROWS || slack > MAX_SLACK) rows *= 4;
      else slack *= 4;
    }
  }

  private split(node: Node, times: readonly number[]): true {
    const byteLength = aligned(L.NODE_TIMES + 12 * times.length);
    const address = this.kernel.heap.allocate(byteLength);
    const { words, doubles } = this.kernel;
    words.fill(0, address / 4, (address + byteLength) / 4);
    words[(address + L.NODE_TIME_COUNT) / 4] = times.length;
    doubles.set(times, (address + L.NODE_TIMES) / 8);
    node.times = Float64Array.from(times);
    this.pending += times.length - 1;
    return this.place(node, { address, byteLength });
  }

  private place(node: Node, block: { address: number; byteLength: number }): true {
    this.blocks.push(block);
    this.kernel.words[node.link / 4] = block.address;
    this.pending--;
    return true;
  }
}
