import * as L from '../../layout';
import * as S from '../../segment-layout';
import { dot, madd, multiplyQuaternions, word } from '../simd';
import { normalise } from './vectors';

/** Where a link's lane for one part of its transform is in a row, or 0. */
export function laneOf(link: usize, field: i32): usize {
  return word(link + (field >> 2), S.LINK_LANES);
}

/** A row of 0 stands for time 0. */
function linkValue(link: usize, field: i32, row: usize): v128 {
  return v128.load(row && laneOf(link, field) ? row + laneOf(link, field) : link + field);
}

function rotate(rotation: v128, vector: v128): v128 {
  const turned = multiplyQuaternions(multiplyQuaternions(rotation, vector), f32x4.mul(rotation, f32x4(-1, -1, -1, 1)));
  return f32x4.replace_lane(turned, 3, 0);
}

/** Takes a direction in the space of the bone before `end` to model space or, with `isPoint`, a point. */
export function toModel(chain: usize, end: usize, row: usize, vector: v128, isPoint: bool): v128 {
  for (let link = end - S.LINK_STRIDE; link >= chain; link -= S.LINK_STRIDE) {
    vector = rotate(linkValue(link, L.POSE_ROTATION, row), f32x4.mul(vector, linkValue(link, L.POSE_SCALE, row)));
    if (isPoint) vector = f32x4.add(vector, linkValue(link, L.POSE_TRANSLATION, row));
  }
  return vector;
}

/** The position of a chain's last bone in model space. */
export function positionOf(chain: usize, end: usize, row: usize): v128 {
  return toModel(chain, end, row, f32x4.splat(0), true);
}

/** One of the axes of a chain's last bone in model space. */
export function axisOf(chain: usize, end: usize, row: usize, axis: i32): v128 {
  const unit = v128.and(f32x4.splat(1), i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(axis)));
  return toModel(chain, end, row, unit, false);
}

/** Takes a direction that is fixed to a chain's last bone from where it points at time 0 to where it does at a row. */
export function carry(chain: usize, end: usize, row: usize, direction: v128): v128 {
  const zero = f32x4.splat(0);
  let carried = zero;
  for (let axis = 0; axis < 3; axis++) {
    const along = dot(normalise(axisOf(chain, end, 0, axis), zero), direction);
    carried = madd(normalise(axisOf(chain, end, row, axis), zero), along, carried);
  }
  return carried;
}
