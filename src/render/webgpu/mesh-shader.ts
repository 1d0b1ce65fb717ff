import { OssatureError } from '../../check/errors.js';
import type { CustomShader } from '../custom-shader.js';
import { customCode, describeVariant } from '../shaders/variant.js';
import { wgslFragment } from '../shaders/wgsl-fragment.js';
import { wgslVertex } from '../shaders/wgsl-vertex.js';

/** The shader module that the pipelines of one `shaderKey` share. */
export class MeshShader {
  readonly module: GPUShaderModule;
  /** WebGPU reports a faulty shader some time after compiling it. */
  error: OssatureError | undefined;

  constructor(
    gpu: GPUDevice,
    features: number,
    readonly custom: CustomShader | undefined,
  ) {
    const variant = describeVariant(features, custom);
    // The user's code comes first, so that errors give its own line numbers.
    const code = [custom ? customCode(custom, 'wgsl') : '', wgslVertex(variant), wgslFragment(variant)].join('\n');
    this.module = gpu.createShaderModule({ label: 'Ossature mesh', code });
    if (custom) void this.findError();
  }

  private async findError(): Promise<void> {
    // This fails only if the device is lost, and the pipeline with it.
    const info = await this.module.getCompilationInfo().catch(() => undefined);
    const errors = info?.messages.filter(({ type }) => type === 'error') ?? [];
    if (errors.length === 0) return;
    const log = errors.map(({ lineNum, message }) => `line ${lineNum}: ${message}`).join('\n');
    this.error = new OssatureError(`A shader's WGSL does not compile:\n${log}`);
  }
}
