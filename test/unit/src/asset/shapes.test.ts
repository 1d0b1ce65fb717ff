import { vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { createBox, createCylinder, createGround, createSphere, type ModelAsset } from 'ossature';

/** The volume that a mesh's triangles enclose, which is negative if they face inward. */
function volumeOf({ meshes: [{ positions, normals, indices }] }: ModelAsset) {
  const read = (list: Float32Array, corner: number) => list.subarray(indices[corner] * 3, indices[corner] * 3 + 3);
  let volume = 0;
  for (let first = 0; first < indices.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => read(positions, first + corner));
    const face = vec3.cross([], vec3.subtract([], b, a), vec3.subtract([], c, a));
    volume += vec3.dot(a, face) / 6;
    expect(vec3.dot(vec3.normalize(face, face), read(normals, first))).toBeGreaterThan(0.95);
  }
  return volume;
}

describe('shapes', () => {
  test('are closed, face outward and have the size asked for', () => {
    expect(volumeOf(createBox())).toBeCloseTo(1);
    expect(volumeOf(createBox({ size: [1, 2, 3] }))).toBeCloseTo(6);
    expect(volumeOf(createSphere({ radius: 2 })) / ((4 / 3) * Math.PI * 8)).toBeCloseTo(1, 1);
    expect(volumeOf(createCylinder({ radius: 2, height: 3 })) / (Math.PI * 4 * 3)).toBeCloseTo(1, 1);
  });

  test('the ground is level, faces up and repeats its checkerboard', () => {
    const ground = createGround({ size: 8, checker: 0.5 });
    const { uvs, normals } = ground.meshes[0];
    expect(volumeOf(ground)).toBeCloseTo(0);
    expect([ground.bounds.min[0], ground.bounds.max[2], normals[1]]).toEqual([-4, 4, 1]);
    expect(Math.max(...uvs!) - Math.min(...uvs!)).toBe(8);
  });

  test('a colour is sRGB, and the material has the last word', () => {
    expect(createBox({ color: 0x808080 }).meshes[0].material.color[0]).toBeCloseTo(0.216, 3);
    expect(createBox({ color: 0, material: { color: [1, 0, 0, 1] } }).meshes[0].material.color).toEqual([1, 0, 0, 1]);
  });

  test('bad options are refused by name', () => {
    expect(() => createBox({ size: [1, 0, 1] })).toThrow('Box: size[1] must be a finite number above 0, but is 0');
    expect(() => createBox({ size: [1, 1] })).toThrow('size must be 3 finite numbers, but is [1,1]');
    expect(() => createSphere({ color: -1 })).toThrow('0xff8800');
    expect(() => createGround({ colour: 0 } as never)).toThrow('Did you mean "color"');
  });
});
