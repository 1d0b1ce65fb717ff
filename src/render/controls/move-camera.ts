// Camera moves for the controls. They keep no state, so a game may also move the camera itself.
import { mat4, quat, vec3, type ReadonlyVec3 } from 'gl-matrix';
import { OssatureError } from '../../check/errors.js';
import type { ReadonlyBounds } from '../../asset/model-asset.js';
import { OrthographicCamera, type Camera } from '../camera.js';

export interface ZoomLimits {
  /** The minimum distance from the target. For an orthographic camera, the minimum `height`. */
  minDistance: number;
  maxDistance: number;
}

export interface OrbitLimits {
  /** Radians above the target's horizon. */
  minPitch: number;
  maxPitch: number;
  /** Radians about `up`. With Y up, 0 is on the target's +Z side and π/2 on its +X side. */
  minYaw: number;
  maxYaw: number;
}

/** Just short of the pole, where yaw is undefined. */
const MAX_PITCH = Math.PI / 2 - 0.01;
/** Closer than this fraction of the target's distance from the origin, 32-bit floats lose the view direction. */
const MIN_DISTANCE_FRACTION = 1e-4;
const MIN_DISTANCE = 1e-6;
const MAX_DISTANCE = 1e12;
const Y: ReadonlyVec3 = [0, 1, 0];

const view = mat4.create();
const rotation = quat.create();
const offset: vec3 = [0, 0, 0];
const direction: vec3 = [0, 0, 0];

function clamp(value: number, lowest: number, highest: number): number {
  return Math.min(highest, Math.max(lowest, value));
}

/** Transforms a vector from camera space (right, up, back) to world space. Overwrites `direction`. */
function toWorld(camera: Camera, x: number, y: number, z: number): vec3 {
  camera.getView(view);
  for (let i = 0; i < 3; i++) direction[i] = view[i * 4] * x + view[i * 4 + 1] * y + view[i * 4 + 2] * z;
  return direction;
}

/** The distance to the target or, for an orthographic camera, its `height`. */
function zoomDistanceOf(camera: Camera): number {
  return camera instanceof OrthographicCamera ? camera.height : vec3.distance(camera.position, camera.target);
}

function clampZoomDistance(camera: Camera, zoomDistance: number, { minDistance, maxDistance }: ZoomLimits): number {
  const nearest = Math.max(MIN_DISTANCE, vec3.length(camera.target) * MIN_DISTANCE_FRACTION);
  return clamp(clamp(zoomDistance, minDistance, maxDistance), nearest, MAX_DISTANCE);
}

/** Orbits the camera around its target by these angles, and keeps `up`. */
export function orbit(camera: Camera, yawBy: number, pitchBy: number, limits: OrbitLimits): void {
  const { minPitch, maxPitch, minYaw, maxYaw } = limits;
  quat.rotationTo(rotation, vec3.normalize(direction, camera.up), Y);
  const [x, y, z] = vec3.transformQuat(offset, vec3.subtract(offset, camera.position, camera.target), rotation);
  const distance = vec3.length(offset);
  const pitch = clamp(clamp(Math.atan2(y, Math.hypot(x, z)) + pitchBy, minPitch, maxPitch), -MAX_PITCH, MAX_PITCH);

  let yaw = Math.atan2(x, z);
  if (Number.isFinite(maxYaw - minYaw)) {
    // The range may cross ±π, so shift the yaw by whole revolutions to lie nearest to it.
    yaw += 2 * Math.PI * Math.round(((minYaw + maxYaw) / 2 - yaw) / (2 * Math.PI));
  }
  yaw = clamp(yaw + yawBy, minYaw, maxYaw);

  vec3.set(offset, Math.sin(yaw) * Math.cos(pitch), Math.sin(pitch), Math.cos(yaw) * Math.cos(pitch));
  vec3.transformQuat(offset, offset, quat.conjugate(rotation, rotation));
  vec3.scaleAndAdd(camera.position, camera.target, offset, distance);
}

/** Rotates the scene about the target, `up` included. `angles` is an axis in camera space, scaled by the angle. */
export function tumble(camera: Camera, angles: ReadonlyVec3): void {
  const angle = vec3.length(angles);
  if (angle === 0) return;
  vec3.copy(camera.up, toWorld(camera, 0, 1, 0));
  quat.setAxisAngle(rotation, toWorld(camera, angles[0] / angle, angles[1] / angle, angles[2] / angle), -angle);
  vec3.transformQuat(camera.up, camera.up, rotation);
  vec3.subtract(offset, camera.position, camera.target);
  const distance = vec3.length(offset);
  vec3.normalize(offset, vec3.transformQuat(offset, offset, rotation));
  vec3.scaleAndAdd(camera.position, camera.target, offset, distance);
}

/** Pans so that the target moves right and up on screen by these fractions of the picture's height. */
export function pan(camera: Camera, right: number, up: number): void {
  const height = zoomDistanceOf(camera) * (camera instanceof OrthographicCamera ? 1 : 2 * Math.tan(camera.fov / 2));
  const shift = toWorld(camera, -right * height, -up * height, 0);
  vec3.add(camera.position, camera.position, shift);
  vec3.add(camera.target, camera.target, shift);
}

/** Zooms so that objects at the target appear `factor` times as large. */
export function zoom(camera: Camera, factor: number, limits: ZoomLimits): void {
  const zoomDistance = clampZoomDistance(camera, zoomDistanceOf(camera) / factor, limits);
  if (camera instanceof OrthographicCamera) camera.height = zoomDistance;
  else vec3.scaleAndAdd(camera.position, camera.target, toWorld(camera, 0, 0, 1), zoomDistance);
}

/** Aims at a box's centre from the current direction, at the distance where its bounding sphere fits the picture. */
export function frame(camera: Camera, box: ReadonlyBounds, aspect: number, limits: ZoomLimits): void {
  const radius = box?.min && box.max ? vec3.distance(box.min, box.max) / 2 : NaN;
  if (!Number.isFinite(radius)) {
    throw new OssatureError('frame takes a box with a finite min and max, such as getBounds(world, eid).');
  }
  const narrowing = aspect > 0 && aspect < 1 ? aspect : 1;
  const isFlat = camera instanceof OrthographicCamera;
  const fitting = radius / (isFlat ? narrowing / 2 : Math.sin(Math.atan(Math.tan(camera.fov / 2) * narrowing)));
  const wanted = radius > 0 ? fitting : zoomDistanceOf(camera);

  const back = toWorld(camera, 0, 0, 1);
  vec3.lerp(camera.target, box.min, box.max, 0.5);
  const zoomDistance = clampZoomDistance(camera, wanted, limits);
  if (isFlat) camera.height = zoomDistance;
  vec3.scaleAndAdd(camera.position, camera.target, back, isFlat ? Math.max(zoomDistance, 2 * radius) : zoomDistance);
}
