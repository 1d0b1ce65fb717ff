import { LINE_LAYOUT } from '../vertex-layout.js';
import { declareAttributes, HEADER, type GlslProgram } from './glsl-common.js';
import { declareInput, FRAME } from './wgsl-common.js';

// A segment is a strip of four vertices, a fixed number of pixels wide. It is clipped where it passes the camera.

/** How far a line is offset toward the camera, as a fraction of its distance. */
const LIFT = 0.003;

export const GLSL_LINES: GlslProgram = {
  vertex: /* glsl */ `${HEADER}
${declareAttributes([LINE_LAYOUT])}
out vec4 v_color;

vec4 project(vec3 point) {
  vec3 toCamera = frame.eye.w == 1.0 ? frame.eye.xyz - point : -frame.forward.xyz * frame.forward.w;
  return frame.viewProjection * vec4(point + toCamera * ${LIFT}, 1.0);
}

vec4 cut(vec4 point, vec4 other) {
  float nearest = frame.eye.w * frame.forward.w * 1e-3;
  return point.w < nearest && other.w > nearest ? mix(point, other, (nearest - point.w) / (other.w - point.w)) : point;
}

void main() {
  vec4 start = cut(project(a_start), project(a_end));
  vec4 end = cut(project(a_end), project(a_start));
  vec2 along = (end.xy / end.w - start.xy / start.w) * frame.picture.xy;
  vec2 across = vec2(-along.y, along.x) / max(length(along), 1e-6) * frame.picture.z / frame.picture.xy;
  gl_Position = gl_VertexID < 2 ? start : end;
  gl_Position.xy += across * gl_Position.w * ((gl_VertexID & 1) == 0 ? 1.0 : -1.0);
  v_color = vec4(a_color.rgb * a_color.a, a_color.a);
}`,
  fragment: /* glsl */ `${HEADER}
in vec4 v_color;
out vec4 o_color;
void main() { o_color = v_color; }`,
};

export const WGSL_LINES = /* wgsl */ `${FRAME}
${declareInput([LINE_LAYOUT])}
struct Varyings { @builtin(position) clip: vec4f, @location(0) color: vec4f }

fn project(point: vec3f) -> vec4f {
  let toCamera = select(-frame.forward.xyz * frame.forward.w, frame.eye.xyz - point, frame.eye.w == 1.0);
  return frame.viewProjection * vec4f(point + toCamera * ${LIFT}, 1.0);
}

fn cut(point: vec4f, other: vec4f) -> vec4f {
  let nearest = frame.eye.w * frame.forward.w * 1e-3;
  if (point.w < nearest && other.w > nearest) { return mix(point, other, (nearest - point.w) / (other.w - point.w)); }
  return point;
}

@vertex fn vertexMain(in: VertexInput, @builtin(vertex_index) corner: u32) -> Varyings {
  let start = cut(project(in.start), project(in.end));
  let end = cut(project(in.end), project(in.start));
  let along = (end.xy / end.w - start.xy / start.w) * frame.picture.xy;
  let across = vec2f(-along.y, along.x) / max(length(along), 1e-6) * frame.picture.z / frame.picture.xy;
  let point = select(end, start, corner < 2u);
  let side = select(-1.0, 1.0, (corner & 1u) == 0u);
  return Varyings(vec4f(point.xy + across * point.w * side, point.zw), vec4f(in.color.rgb * in.color.a, in.color.a));
}

@fragment fn fragmentMain(in: Varyings) -> @location(0) vec4f { return in.color; }`;
