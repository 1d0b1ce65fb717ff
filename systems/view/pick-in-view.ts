import type { World } from 'bitecs';
import { vec4 } from 'gl-matrix';
import type { Container, FederatedPointerEvent, PointData, Rectangle } from 'pixi.js';
import { stateOf } from '../../components/state-of.js';
import type { Hit } from '../../runtime/picking/pick-entity.js';
import { pickNearest, type PickOptions, readPickOptions } from '../../runtime/picking/pick-nearest.js';
import { invalid } from '../../src/check/values.js';
import type { Camera, Ray } from '../../src/render/camera.js';

/** What picking needs of a `ModelView`. */
interface PickedView extends Container {
  readonly world: World;
  readonly camera: Camera;
  readonly screen: Readonly<Rectangle>;
  screenToRay(point: PointData): Ray;
}

const viewProjection = new Float64Array(16);

/** The distances along a ray at which it crosses the camera's near and far planes. */
function findSeenRange({ camera, screen }: PickedView, { origin, direction }: Ray): { near: number; far: number } {
  camera.getViewProjection(screen.width / screen.height, viewProjection);
  const [, , z, w] = vec4.transformMat4([], [origin[0], origin[1], origin[2], 1], viewProjection);
  const [, , stepZ, stepW] = vec4.transformMat4([], [direction[0], direction[1], direction[2], 0], viewProjection);
  return { near: -(z + w) / (stepZ + stepW), far: stepZ > stepW ? (w - z) / (stepZ - stepW) : Infinity };
}

function toPoint(view: PickedView, at: FederatedPointerEvent | PointData): PointData {
  // A browser's own event has an x and a y too, but in the page's coordinates.
  if (typeof at === 'object' && at !== null && !(at instanceof Event)) {
    const point = 'getLocalPosition' in at ? at.getLocalPosition(view) : at;
    if (Number.isFinite(point.x) && Number.isFinite(point.y)) return point;
  }
  throw invalid('The point to pick at', 'a Pixi pointer event, or an x and a y in the view', at);
}

/** Picks what a view shows at a point. Like the view, it skips back faces and what the camera clips. */
export function pickInView(
  view: PickedView,
  at: FederatedPointerEvent | PointData,
  options?: PickOptions,
): Hit | undefined {
  const point = toPoint(view, at);
  const { filter, maxDistance = Infinity, backFaces = false } = readPickOptions(options);
  if (!view.screen.contains(point.x, point.y)) return undefined;
  const ray = view.screenToRay(point);
  const { near, far } = findSeenRange(view, ray);
  return pickNearest(stateOf(view.world), ray, { filter, backFaces, maxDistance: Math.min(maxDistance, far) }, near);
}
