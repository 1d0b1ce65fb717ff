import { mat4, vec3, type ReadonlyVec3 } from 'gl-matrix';
import { POSITIVE } from '../check/rules.js';
import { invalid } from '../check/values.js';
import { OrthographicCamera, type Camera } from './camera.js';
import type { ShadowOptions } from './lighting.js';

const DEFAULT_SIZE = 2048;
const DEFAULT_DISTANCE_MULTIPLE = 2.5;
/** How far the volume extends toward the light to include shadow casters, in multiples of its radius. */
const CASTER_RANGE = 30;
const RADIUS_STEPS_PER_DOUBLING = 4;

const centre = vec3.create();
const lightView = mat4.create();
const light = new OrthographicCamera({ position: [0, 0, 0] });

/** The box that the shadow map covers: what the camera sees near its target, and all between that and the light. */
export class ShadowVolume {
  /** From world space to OpenGL's clip space. */
  readonly viewProjection = mat4.create();
  /** The side of the map, in texels. */
  size = DEFAULT_SIZE;
  /** The side of a texel, in world units. */
  texel = 0;
  /** The box's length along the light, in world units. */
  depth = 0;

  fit(camera: Camera, aspect: number, direction: ReadonlyVec3, options: ShadowOptions, maxSize: number): void {
    const { size = DEFAULT_SIZE, distance } = options;
    if (!(size >= 1)) throw invalid('shadows.size', '1 or more', size);
    if (distance !== undefined && !POSITIVE.test(Number(distance)))
      throw invalid('shadows.distance', POSITIVE.expected, distance);
    this.size = Math.min(Math.round(size), maxSize);

    // Shadows keep still while the camera moves: the box grows in steps, and moves by whole texels.
    const steps = Math.ceil(Math.log2(findSphere(camera, aspect, distance)) * RADIUS_STEPS_PER_DOUBLING);
    const radius = 2 ** (steps / RADIUS_STEPS_PER_DOUBLING);
    this.texel = (2 * radius) / this.size;
    this.depth = radius * (CASTER_RANGE + 2);
    vec3.copy(light.target, direction);
    vec3.transformMat4(centre, centre, light.getView(lightView));
    const x = Math.round(centre[0] / this.texel) * this.texel;
    const y = Math.round(centre[1] / this.texel) * this.texel;
    const near = -centre[2] - radius * CASTER_RANGE;
    mat4.orthoNO(this.viewProjection, x - radius, x + radius, y - radius, y + radius, near, near + this.depth);
    mat4.multiply(this.viewProjection, this.viewProjection, lightView);
  }
}

/** Sets `centre` and returns the radius of the sphere that receives shadows. */
function findSphere(camera: Camera, aspect: number, distance: number | undefined): number {
  const diagonal = Math.hypot(1, aspect);
  if (camera instanceof OrthographicCamera) {
    vec3.copy(centre, camera.target);
    return distance ?? camera.height * diagonal;
  }
  const toTarget = vec3.distance(camera.position, camera.target);
  const half = (distance ?? toTarget * DEFAULT_DISTANCE_MULTIPLE) / 2;
  vec3.lerp(centre, camera.position, camera.target, half / toTarget);
  return half * Math.hypot(1, Math.tan(camera.fov / 2) * diagonal);
}
