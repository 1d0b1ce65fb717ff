import { POSITION, ROTATION, SCALE } from '../src/math/placement.js';
import type { TransformStore } from './transform.js';

export function readPlacement(store: TransformStore, eid: number, out: Float64Array): Float64Array {
  out[POSITION] = store.x[eid];
  out[POSITION + 1] = store.y[eid];
  out[POSITION + 2] = store.z[eid];
  out[ROTATION] = store.qx[eid];
  out[ROTATION + 1] = store.qy[eid];
  out[ROTATION + 2] = store.qz[eid];
  out[ROTATION + 3] = store.qw[eid];
  out[SCALE] = store.sx[eid];
  out[SCALE + 1] = store.sy[eid];
  out[SCALE + 2] = store.sz[eid];
  return out;
}

export function writePlacement(store: TransformStore, eid: number, placement: Float64Array): void {
  store.x[eid] = placement[POSITION];
  store.y[eid] = placement[POSITION + 1];
  store.z[eid] = placement[POSITION + 2];
  store.qx[eid] = placement[ROTATION];
  store.qy[eid] = placement[ROTATION + 1];
  store.qz[eid] = placement[ROTATION + 2];
  store.qw[eid] = placement[ROTATION + 3];
  store.sx[eid] = placement[SCALE];
  store.sy[eid] = placement[SCALE + 1];
  store.sz[eid] = placement[SCALE + 2];
}
