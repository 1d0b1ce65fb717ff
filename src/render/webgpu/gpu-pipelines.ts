import { OssatureError } from '../../check/errors.js';
import type { CustomShader } from '../custom-shader.js';
import { SHADOW_SLOPE_BIAS } from '../device.js';
import { WGSL_LINES } from '../shaders/line-shaders.js';
import { customCode, describeVariant, VariantCache, type Variant } from '../shaders/variant.js';
import { wgslFragment } from '../shaders/wgsl-fragment.js';
import { wgslVertex } from '../shaders/wgsl-vertex.js';
import { LINE_LAYOUT, type VertexLayout } from '../vertex-layout.js';
import { Stage } from './gpu-resources.js';

export const COLOR_FORMAT = 'rgba8unorm';
export const DEPTH_FORMAT = 'depth24plus';
export const SHADOW_FORMAT = 'depth32float';

const OVER: GPUBlendComponent = { srcFactor: 'one', dstFactor: 'one-minus-src-alpha' };
const BLEND: GPUBlendState = { color: OVER, alpha: OVER };
const BOTH_STAGES = Stage.vertex | Stage.fragment;
const TEXELS: GPUTextureBindingLayout = { sampleType: 'unfilterable-float', viewDimension: '2d-array' };
const SAMPLES_SHIFT = 16;

interface MeshPipeline {
  readonly pipeline: GPURenderPipeline;
  /** WebGPU reports a faulty shader some time after compiling it. */
  error?: OssatureError;
}

function describeBuffer({ stride, instanced, attributes }: VertexLayout): GPUVertexBufferLayout {
  return {
    arrayStride: stride,
    stepMode: instanced ? 'instance' : 'vertex',
    attributes: attributes.map(({ location, format, offset }) => ({ shaderLocation: location, format, offset })),
  };
}

/** Makes each render pipeline when it is first needed. */
export class GpuPipelines {
  readonly frameLayout: GPUBindGroupLayout;
  readonly meshLayout: GPUBindGroupLayout;
  private readonly meshes = new VariantCache<MeshPipeline>();
  private readonly lines = new VariantCache<GPURenderPipeline>();

  constructor(private readonly gpu: GPUDevice) {
    const createLayout = (...entries: Omit<GPUBindGroupLayoutEntry, 'binding'>[]): GPUBindGroupLayout => {
      return gpu.createBindGroupLayout({ entries: entries.map((entry, binding) => ({ ...entry, binding })) });
    };
    this.frameLayout = createLayout(
      { visibility: BOTH_STAGES, buffer: {} },
      { visibility: Stage.vertex, texture: TEXELS },
      { visibility: Stage.fragment, texture: { sampleType: 'depth' } },
      { visibility: Stage.fragment, sampler: { type: 'comparison' } },
    );
    const image = [
      { visibility: Stage.fragment, texture: {} },
      { visibility: Stage.fragment, sampler: {} },
    ];
    this.meshLayout = createLayout(
      { visibility: BOTH_STAGES, buffer: {} },
      { visibility: Stage.fragment, buffer: {} },
      { visibility: Stage.vertex, texture: TEXELS },
      ...image,
      ...image,
    );
  }

  forMesh(features: number, shader: CustomShader | undefined, samples: number): GPURenderPipeline {
    const create = (): MeshPipeline => this.createForMesh(describeVariant(features, shader), samples);
    const { pipeline, error } = this.meshes.get(features | (samples << SAMPLES_SHIFT), shader, create);
    if (error) throw error;
    return pipeline;
  }

  forLines(onTop: boolean, samples: number): GPURenderPipeline {
    return this.lines.get(Number(onTop) | (samples << SAMPLES_SHIFT), undefined, () => {
      const module = this.gpu.createShaderModule({ label: 'Ossature lines', code: WGSL_LINES });
      return this.gpu.createRenderPipeline({
        layout: this.gpu.createPipelineLayout({ bindGroupLayouts: [this.frameLayout] }),
        vertex: { module, buffers: [describeBuffer(LINE_LAYOUT)] },
        fragment: { module, targets: [{ format: COLOR_FORMAT, blend: BLEND }] },
        primitive: { topology: 'triangle-strip' },
        depthStencil: { format: DEPTH_FORMAT, depthWriteEnabled: false, depthCompare: onTop ? 'always' : 'less-equal' },
        multisample: { count: samples },
      });
    });
  }

  private createForMesh(variant: Variant, samples: number): MeshPipeline {
    const { shader, shadowPass } = variant;
    // The user's code comes first, so that errors give its own line numbers.
    const code = [shader ? customCode(shader, 'wgsl') : '', wgslVertex(variant), wgslFragment(variant)].join('\n');
    const module = this.gpu.createShaderModule({ label: 'Ossature mesh', code });
    const targets: GPUColorTargetState[] = [{ format: COLOR_FORMAT, blend: variant.blend ? BLEND : undefined }];
    const pipeline = this.gpu.createRenderPipeline({
      layout: this.gpu.createPipelineLayout({ bindGroupLayouts: [this.frameLayout, this.meshLayout] }),
      vertex: { module, entryPoint: 'vertexMain', buffers: variant.layouts.map(describeBuffer) },
      fragment:
        shadowPass && !variant.alphaTest
          ? undefined
          : { module, entryPoint: 'fragmentMain', targets: shadowPass ? [] : targets },
      primitive: { cullMode: variant.cull ? 'back' : 'none' },
      depthStencil: {
        format: shadowPass ? SHADOW_FORMAT : DEPTH_FORMAT,
        depthWriteEnabled: !variant.keepDepth,
        depthCompare: 'less-equal',
        depthBiasSlopeScale: shadowPass ? SHADOW_SLOPE_BIAS : 0,
      },
      multisample: { count: samples },
    });
    const made: MeshPipeline = { pipeline };
    if (shader) void findError(module).then((error) => (made.error = error));
    return made;
  }
}

async function findError(module: GPUShaderModule): Promise<OssatureError | undefined> {
  // This fails only if the device is lost, and the pipeline with it.
  const info = await module.getCompilationInfo().catch(() => undefined);
  const errors = info?.messages.filter(({ type }) => type === 'error') ?? [];
  if (errors.length === 0) return undefined;
  const log = errors.map(({ lineNum, message }) => `line ${lineNum}: ${message}`).join('\n');
  return new OssatureError(`A shader's WGSL does not compile:\n${log}`);
}
