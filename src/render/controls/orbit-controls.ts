import { vec3, type ReadonlyVec3 } from 'gl-matrix';
import type { PointData } from 'pixi.js';
import {
  CameraControls,
  readOptions,
  ROTATION_RATE,
  type ControlledView,
  type ControlsOptions,
} from './camera-controls.js';
import { orbit, type OrbitLimits } from './move-camera.js';

export interface OrbitControlsOptions extends ControlsOptions, Partial<OrbitLimits> {}

const NO_LIMITS: OrbitLimits = { minPitch: -Infinity, maxPitch: Infinity, minYaw: -Infinity, maxYaw: Infinity };

/**
 * Lets the user orbit a view's camera around its target, with the horizon kept level.
 *
 * @example
 * const controls = new OrbitControls(view, { minPitch: 0 });
 * app.ticker.add(({ deltaMS }) => controls.update(deltaMS / 1000));
 */
export class OrbitControls extends CameraControls {
  /** Radians above the target's horizon. The camera never passes a pole. */
  minPitch: number;
  maxPitch: number;
  /** Radians about the camera's `up`. With Y up, 0 is on the target's +Z side and π/2 on its +X side. */
  minYaw: number;
  maxYaw: number;

  constructor(view: ControlledView, options: OrbitControlsOptions = {}) {
    const settings = readOptions('OrbitControls', options, NO_LIMITS);
    super(view, settings);
    this.minPitch = settings.minPitch;
    this.maxPitch = settings.maxPitch;
    this.minYaw = settings.minYaw;
    this.maxYaw = settings.maxYaw;
  }

  protected measureTurn(from: PointData, to: PointData, out: vec3): vec3 {
    return vec3.scale(out, [to.y - from.y, to.x - from.x, 0], ROTATION_RATE / this.radius);
  }

  protected turn(angles: ReadonlyVec3): void {
    orbit(this.view.camera, -angles[1], angles[0], this);
  }
}
