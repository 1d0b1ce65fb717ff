import { OssatureError } from '../../check/errors.js';
import type { GlslProgram } from '../shaders/glsl-common.js';

/** The binding point of each uniform block. */
export const Block = { Frame: 0, Material: 1, Custom: 2 } as const;

/** The texture unit of each sampler. */
export const Unit = { palette: 0, morphs: 1, colorMap: 2, emissiveMap: 3, shadowMap: 4 } as const;

/** Compiles and links a program, and leaves it in use. */
export function createProgram(gl: WebGL2RenderingContext, { vertex, fragment }: GlslProgram): WebGLProgram {
  const program = gl.createProgram();
  const shaders = [vertex, fragment].flatMap((source, stage) => {
    const shader = gl.createShader(stage === 0 ? gl.VERTEX_SHADER : gl.FRAGMENT_SHADER);
    if (!shader) return [];
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
    return [shader];
  });
  gl.linkProgram(program);
  const hasFailed = !gl.getProgramParameter(program, gl.LINK_STATUS) && !gl.isContextLost();
  const logs = hasFailed ? shaders.map((shader) => gl.getShaderInfoLog(shader)) : [];
  for (const shader of shaders) gl.deleteShader(shader);
  if (hasFailed) {
    const log = logs.join('') || gl.getProgramInfoLog(program);
    gl.deleteProgram(program);
    throw new OssatureError(`A shader's GLSL does not compile:\n${log?.replaceAll('\0', '').trim()}`);
  }

  gl.useProgram(program);
  for (const [name, binding] of Object.entries(Block)) {
    const index = gl.getUniformBlockIndex(program, name);
    if (index !== gl.INVALID_INDEX) gl.uniformBlockBinding(program, index, binding);
  }
  for (const [name, unit] of Object.entries(Unit)) gl.uniform1i(gl.getUniformLocation(program, name), unit);
  return program;
}
