import type { DeviceBuffer } from './device.js';
import type { RenderContext } from './render-context.js';
import { SentRange, type WriteRun } from './sent-range.js';

const MIN_BYTES = 4096;
const HEADROOM = 1.5;

/**
 * A vertex buffer that is filled anew each frame, and grows to fit. What it holds already is not sent again.
 * It takes no memory until it is first used.
 */
export class StreamBuffer {
  private current: DeviceBuffer | undefined;
  /** One for each write of a frame, in order. */
  private readonly ranges: SentRange[] = [];
  private writes = 0;
  private readonly send: WriteRun = (byteOffset, data, start, length) => {
    this.context.write(this.buffer, data, byteOffset, start, length);
  };

  constructor(private readonly context: RenderContext) {}

  get buffer(): DeviceBuffer {
    return (this.current ??= this.context.device.createBuffer('vertex', MIN_BYTES));
  }

  /** Starts a frame, and makes room for it. The previous contents may be lost. */
  reserve(bytes: number): void {
    // The last frame may have written over the ranges that it did not use.
    this.ranges.length = this.writes;
    this.writes = 0;
    if (bytes <= (this.current?.byteLength ?? MIN_BYTES)) return;
    this.ranges.length = 0;
    this.current?.destroy();
    this.current = this.context.device.createBuffer('vertex', Math.ceil((bytes * HEADROOM) / 4) * 4);
  }

  /** A frame's writes must not overlap. */
  write(byteOffset: number, data: Float32Array, length: number): void {
    if (length > 0) (this.ranges[this.writes++] ??= new SentRange()).update(byteOffset, data, length, this.send);
  }

  destroy(): void {
    this.current?.destroy();
  }
}
