import type { WorldState } from '../../components/world-state.js';
import { growColumns } from '../../components/columns.js';
import { SHEAR_ALLOWANCE } from '../../components/socket.js';
import type { ViewFrustum } from './view-frustum.js';

/** Where each entity stands in one view. Its loops hardly branch, which lets V8 check an array once for all entities. */
export class CullingResults {
  /** 1 or 0. */
  isSeen = new Uint8Array();
  /** 1 if it lies where a shadow on screen can come from. Without shadows it is left as it was. */
  isInShadowView = new Uint8Array();
  /** Pixels to a unit of its model, at the nearest that its clips can carry it. Infinity asks for full quality. */
  pixels = new Float32Array();
  /** Of a sphere around its origin that holds it. -Infinity for an entity that is not shown. */
  private radius = new Float32Array();
  /** How far from its origin it can take a vertex, before its own scale. */
  private modelRadius = new Float32Array();
  /** By model id plus 1, so that an entity without a model has one too. */
  private readonly restRadii = [NaN];

  take(state: WorldState, frustum: ViewFrustum): void {
    const { end, Transform } = state;
    if (this.modelRadius.length !== state.features.length) growColumns(this, state.features.length);
    this.findRadii(state);
    this.measure(state, frustum);
    frustum.view.cull(Transform, this.radius, end, this.isSeen);
    if (frustum.hasShadows) frustum.shadowView.cull(Transform, this.radius, end, this.isInShadowView);
  }

  private findRadii({ Skeleton, Model, library, sockets }: WorldState): void {
    const { storedPoses, storedPoseCount } = Skeleton;
    const { modelRadius, restRadii } = this;
    for (let id = 0; id < library.models.length; id++) restRadii[id + 1] = library.models[id]?.rest.radius ?? 0;
    modelRadius.set(Skeleton.reach);
    for (let i = 0; i < storedPoseCount; i++) {
      const eid = storedPoses[i];
      if (!Skeleton.localPose[eid]) continue;
      const { radiusMeter } = library.model(Model.id[eid]);
      radiusMeter.measure(library.kernel.floats, Skeleton.localPose[eid] >> 2);
      modelRadius[eid] = radiusMeter.radius;
    }
    for (let i = 0; i < sockets.members.length; i++) modelRadius[sockets.members[i]] *= SHEAR_ALLOWANCE;
  }

  private measure(state: WorldState, frustum: ViewFrustum): void {
    const { end } = state;
    const { modelRadius, restRadii, radius, pixels } = this;
    const { id } = state.Model;
    const { x, y, z, sx, sy, sz } = state.Transform;
    const { visible, opacity, levelOfDetail } = state.Appearance;
    const { depthX, depthY, depthZ, depthOffset, depthPerUnit, pixelsPerUnit } = frustum;
    const hidden = -Infinity;
    for (let eid = 0; eid < end; eid++) {
      const model = id[eid];
      const scale = Math.max(Math.abs(sx[eid]), Math.abs(sy[eid]), Math.abs(sz[eid]));
      const ownRadius = modelRadius[eid] * scale;
      radius[eid] = visible[eid] * opacity[eid] > 0 && model >= 0 ? ownRadius : hidden;

      const depth = x[eid] * depthX + y[eid] * depthY + z[eid] * depthZ + depthOffset;
      // One that is wholly behind the camera shows only by its shadow, which is as far away as it is.
      const distance = depth < -ownRadius * depthPerUnit ? -depth : depth;
      const nearest = distance - (ownRadius - restRadii[model + 1] * scale) * depthPerUnit;
      pixels[eid] = (pixelsPerUnit * scale) / (levelOfDetail[eid] !== 0 && nearest > 0 ? nearest : 0);
    }
  }
}
