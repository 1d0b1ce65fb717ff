import { COLUMN_BITS, ROW_BITS } from '../texel-store.js';
import { NO_SHADOW_BIT } from '../vertex-layout.js';
import { declareAttributes, HEADER, MATERIAL } from './glsl-common.js';
import { when, type Variant } from './variant.js';

/** The varyings, declared as `out` or as `in`. */
export function declareVaryings(direction: 'in' | 'out', { shader }: Variant): string {
  const varyings = [
    'vec3 v_position',
    'vec3 v_normal',
    'vec2 v_uv',
    'vec4 v_color',
    'float v_opacity',
    'float v_winding',
  ];
  if (shader) varyings.push('vec3 v_meshPosition', 'vec4 v_values');
  return varyings.map((varying) => `${direction} ${varying};`).join('\n');
}

const MORPH = /* glsl */ `
  for (uint delta = 0u; delta < a_lookup.x >> 16; delta++) {
    uint texel = (a_lookup.y & ~1u) + delta * 2u;
    vec4 move = readTexel(morphs, texel);
    uint morph = uint(move.w);
    float weight = readPose(uint(material.options.z) + (morph >> 2))[morph & 3u];
    if (weight == 0.0) continue;
    position += move.xyz * weight;
    normal += readTexel(morphs, texel + 1u).xyz * weight;
  }`;

/** Morphs, skins and places a vertex. `wgsl-vertex.ts` is its twin. */
export function glslVertex(variant: Variant): string {
  return /* glsl */ `${HEADER}
${MATERIAL}
uniform sampler2DArray palette;
uniform sampler2DArray morphs;
${declareAttributes(variant.layouts)}
${declareVaryings('out', variant)}

vec4 readTexel(sampler2DArray store, uint texel) {
  uint column = texel & ${2 ** COLUMN_BITS - 1}u;
  uint row = (texel >> ${COLUMN_BITS}) & ${2 ** ROW_BITS - 1}u;
  return texelFetch(store, ivec3(column, row, texel >> ${COLUMN_BITS + ROW_BITS}), 0);
}

vec4 readPose(uint offset) {
  vec4 first = readTexel(palette, a_pose.x + offset);
  float blendFactor = uintBitsToFloat(a_pose.z);
  if (blendFactor > 0.0) return mix(first, readTexel(palette, a_pose.y + offset), blendFactor);
  return first;
}

// A 3x4 matrix is held as its rows, and so is multiplied from the left.
mat3x4 blendJoints(uvec4 joints, vec4 weights) {
  mat3x4 sum = mat3x4(0.0);
  for (int i = 0; i < 4; i++) {
    if (weights[i] == 0.0) break;
    uint row = joints[i] * 3u;
    sum += mat3x4(readPose(row), readPose(row + 1u), readPose(row + 2u)) * weights[i];
  }
  return sum;
}

vec3 toLinear(vec3 srgb) {
  return mix(srgb / 12.92, pow((srgb + 0.055) / 1.055, vec3(2.4)), step(0.04045, srgb));
}

void main() {
  vec3 position = a_position;
  vec3 normal = a_normal;
  ${when(variant.morphs, MORPH)}
  mat3x4 skin = blendJoints(a_joints, a_weights);
  ${when(variant.eightWeights, 'skin += blendJoints(a_moreJoints, a_moreWeights);')}
  mat3x4 world = mat4(skin[0], skin[1], skin[2], vec4(0.0, 0.0, 0.0, 1.0)) * mat3x4(a_row0, a_row1, a_row2);
  v_position = vec4(position, 1.0) * world;

  // The cofactor matrix keeps normals perpendicular under any scale. A negative determinant means mirrored.
  mat3 linear = mat3(world);
  mat3 cofactors = mat3(cross(linear[1], linear[2]), cross(linear[2], linear[0]), cross(linear[0], linear[1]));
  float hand = dot(linear[0], cofactors[0]) < 0.0 ? -1.0 : 1.0;
  v_winding = (a_lookup.y & 1u) == 1u ? -hand : hand;
  normal = normal * cofactors;
  v_normal = normal * hand * inversesqrt(max(dot(normal, normal), 1e-36));

  v_uv = a_uv;
  v_color = a_color * material.color * vec4(toLinear(a_tint.rgb), 1.0);
  v_opacity = a_tint.a;
  ${when(variant.shader, 'v_meshPosition = a_position; v_values = a_values;')}

  uint part = a_lookup.x & 65535u;
  bool hidden = readTexel(palette, (a_pose.w & ~${NO_SHADOW_BIT}u) + (part >> 2))[part & 3u] < 0.5;
  ${when(variant.shadowPass, `hidden = hidden || a_pose.w >= ${NO_SHADOW_BIT}u;`)}
  vec4 clip = frame.${when(variant.shadowPass, 'shadowViewProjection', 'viewProjection')} * vec4(v_position, 1.0);
  gl_Position = hidden ? vec4(2.0, 2.0, 2.0, 1.0) : clip;
}`;
}
