import type { DeviceBuffer } from './device.js';
import type { RenderContext } from './render-context.js';

const MIN_BYTES = 4096;
const HEADROOM = 1.5;

/** A vertex buffer that is filled anew each frame, and grows to fit. It takes no memory until it is first used. */
export class StreamBuffer {
  private current: DeviceBuffer | undefined;

  constructor(private readonly context: RenderContext) {}

  get buffer(): DeviceBuffer {
    return (this.current ??= this.context.device.createBuffer('vertex', MIN_BYTES));
  }

  /** Makes room for a frame. The previous contents may be lost. */
  reserve(bytes: number): void {
    if (bytes <= (this.current?.byteLength ?? MIN_BYTES)) return;
    this.current?.destroy();
    this.current = this.context.device.createBuffer('vertex', Math.ceil((bytes * HEADROOM) / 4) * 4);
  }

  write(byteOffset: number, data: Float32Array, length: number): void {
    if (length > 0) this.context.write(this.buffer, data, byteOffset, length);
  }

  destroy(): void {
    this.current?.destroy();
  }
}
