import type { DataTexture, DeviceBuffer, Resource } from '../device.js';
import type { PackedMesh } from '../pack-mesh.js';

// WebGPU's flags, which TypeScript's own declarations leave out.
export const BufferUsage = { copyDestination: 8, index: 16, vertex: 32, uniform: 64 } as const;
export const TextureUsage = { copyDestination: 2, binding: 4, attachment: 16 } as const;
export const Stage = { vertex: 1, fragment: 2 } as const;

export class GpuBuffer implements DeviceBuffer {
  readonly handle: GPUBuffer;

  constructor(
    private readonly gpu: GPUDevice,
    usage: number,
    readonly byteLength: number,
  ) {
    this.handle = gpu.createBuffer({ size: byteLength, usage: usage | BufferUsage.copyDestination });
  }

  write(byteOffset: number, data: Float32Array | Uint32Array | Uint16Array, start: number, length: number): void {
    this.gpu.queue.writeBuffer(this.handle, byteOffset, data as Float32Array<ArrayBuffer>, start, length);
  }

  destroy(): void {
    this.handle.destroy();
  }
}

export class GpuTexture implements Resource {
  readonly handle: GPUTexture;
  readonly view: GPUTextureView;

  constructor(gpu: GPUDevice, descriptor: GPUTextureDescriptor, dimension: GPUTextureViewDimension = '2d') {
    this.handle = gpu.createTexture(descriptor);
    this.view = this.handle.createView({ dimension });
  }

  destroy(): void {
    this.handle.destroy();
  }
}

export class GpuDataTexture extends GpuTexture implements DataTexture {
  constructor(
    private readonly gpu: GPUDevice,
    size: [width: number, height: number, layers: number],
  ) {
    super(gpu, { size, format: 'rgba32float', usage: TextureUsage.binding | TextureUsage.copyDestination }, '2d-array');
  }

  write(layer: number, row: number, width: number, rows: number, data: Float32Array, start: number): void {
    const texels = data.subarray(start, start + width * rows * 4) as Float32Array<ArrayBuffer>;
    const destination = { texture: this.handle, origin: [0, row, layer] };
    this.gpu.queue.writeTexture(destination, texels, { bytesPerRow: width * 16 }, [width, rows]);
  }
}

export class GpuGeometry implements Resource {
  readonly vertices: GpuBuffer;
  readonly indices: GpuBuffer;
  readonly indexFormat: GPUIndexFormat;

  constructor(gpu: GPUDevice, { vertices, indices }: PackedMesh) {
    this.vertices = new GpuBuffer(gpu, BufferUsage.vertex, vertices.byteLength);
    this.vertices.write(0, vertices, 0, vertices.length);
    this.indices = new GpuBuffer(gpu, BufferUsage.index, indices.byteLength);
    this.indices.write(0, indices, 0, indices.length);
    this.indexFormat = indices instanceof Uint16Array ? 'uint16' : 'uint32';
  }

  destroy(): void {
    this.vertices.destroy();
    this.indices.destroy();
  }
}
