import { vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { OrthographicCamera, PerspectiveCamera, type Camera } from '../../../../../src/render/camera.js';
import { frame, orbit, pan, tumble, zoom } from '../../../../../src/render/controls/move-camera.js';
import { expectClose } from '../../../../support/pipeline.js';

const FREE = {
  ...{ minDistance: 0, maxDistance: Infinity },
  ...{ minPitch: -Infinity, maxPitch: Infinity, minYaw: -Infinity, maxYaw: Infinity },
};
const START = { position: [1, 2, 8], target: [1, 2, 3] };

/** Where a point is drawn, from -1 to 1. */
const project = (camera: Camera, point: number[], aspect = 1) => [
  ...vec3.transformMat4([0, 0, 0], point, camera.getViewProjection(aspect)),
];

describe('orbit', () => {
  test('turns about the target at one distance', () => {
    const camera = new PerspectiveCamera(START);
    orbit(camera, Math.PI / 2, 0, FREE);
    expectClose(camera.position, [6, 2, 3]);
    orbit(camera, 0, Math.asin(0.6), FREE);
    expectClose(camera.position, [5, 5, 3]);
    expectClose([...camera.target, ...camera.up], [1, 2, 3, 0, 1, 0]);
  });

  test.each([
    { up: [0, 0, 2], position: [5, 0, 0], after: [0, 4, 3] },
    { up: [0, -1, 0], position: [5, 0, 0], after: [0, -3, 4] },
  ])('turns about an up of $up', ({ up, position, after }) => {
    const camera = new PerspectiveCamera({ position, target: [0, 0, 0], up });
    orbit(camera, Math.PI / 2, Math.asin(0.6), FREE);
    expectClose(camera.position, after);
  });

  test('stops short of a pole, and comes back on the same side', () => {
    const camera = new PerspectiveCamera(START);
    orbit(camera, 1, 10, FREE);
    expect(camera.position[1]).toBeGreaterThan(6.99);
    orbit(camera, 0, -10, { ...FREE, minPitch: 0 });
    expectClose(camera.position, [1 + 5 * Math.sin(1), 2, 3 + 5 * Math.cos(1)], 3);
  });

  test('keeps to a range of yaw that lies across π', () => {
    const camera = new PerspectiveCamera({ position: [0, 0, -1], target: [0, 0, 0] });
    const limits = { ...FREE, minYaw: Math.PI / 2, maxYaw: 1.5 * Math.PI };
    for (let step = 0; step < 20; step++) orbit(camera, 0.2, 0, limits);
    expectClose(camera.position, [-1, 0, 0]);
    orbit(camera, -100, 0, limits);
    expectClose(camera.position, [1, 0, 0]);
  });
});

describe('tumble', () => {
  test('goes over the pole, and takes up along', () => {
    const camera = new PerspectiveCamera(START);
    tumble(camera, [Math.PI / 2, 0, 0]);
    expectClose([...camera.position, ...camera.up], [1, 7, 3, 0, 0, -1]);
    tumble(camera, [Math.PI / 2, 0, 0]);
    expectClose([...camera.position, ...camera.up], [1, 2, -2, 0, -1, 0]);
  });

  test('rolls the picture about the line of sight', () => {
    const camera = new OrthographicCamera({ ...START, height: 2 });
    tumble(camera, [0, 0, Math.PI / 2]);
    expectClose(project(camera, [2, 2, 3]).slice(0, 2), [0, 1]);
  });

  test('ends in one place by one step or by many', () => {
    const [once, often] = [new PerspectiveCamera(START), new PerspectiveCamera(START)];
    tumble(once, [1, 2, 0.5]);
    for (let step = 0; step < 500; step++) tumble(often, [1 / 500, 2 / 500, 0.5 / 500]);
    expectClose([...often.position, ...often.up], [...once.position, ...once.up], 3);
  });
});

describe.each([PerspectiveCamera, OrthographicCamera])('with a $name', (Kind) => {
  test('a pan moves the target as far as the pointer', () => {
    const camera = new Kind({ position: [4, 5, 6], target: [1, 2, 3] });
    pan(camera, 0.25, -0.1);
    expectClose(project(camera, [1, 2, 3], 2).slice(0, 2), [0.25, -0.2]);
  });

  test('a zoom scales what is at the target, within the limits', () => {
    const camera = new Kind(START);
    const reach = () => ('height' in camera ? camera.height : vec3.distance(camera.position, camera.target));
    const [before] = project(camera, [1.1, 2, 3]);
    zoom(camera, 2, FREE);
    expect(project(camera, [1.1, 2, 3])[0]).toBeCloseTo(2 * before, 5);
    zoom(camera, 100, { minDistance: 1, maxDistance: 9 });
    expect(reach()).toBeCloseTo(1);
    zoom(camera, 0.001, { minDistance: 1, maxDistance: 9 });
    expect(reach()).toBeCloseTo(9);
  });

  test.each([2, 0.5])('zooming by %d without end leaves a camera that works', (factor) => {
    const camera = new Kind({ position: [1000, 0, 5], target: [1000, 0, 0] });
    for (let step = 0; step < 2000; step++) zoom(camera, factor, FREE);
    expect([...camera.getViewProjection(1)].every(Number.isFinite)).toBe(true);
    expectClose(camera.getRay(0, 0, 1).direction, [0, 0, -1]);
  });

  test.each([
    [0.01, 2],
    [1, 0.4],
    [10_000, 1],
  ])('a framed box of %d units fills a picture of aspect %d from every side', (size, aspect) => {
    const camera = new Kind(START);
    const [min, max] = [[3, 0, -1].map((x) => x * size), [4, 2, 0].map((x) => x * size)];
    frame(camera, { min, max }, aspect, FREE);
    expectClose(camera.getRay(0, 0, 1).direction, [0, 0, -1]);
    const corners = Array.from({ length: 8 }, (_, bits) => [0, 1, 2].map((i) => (bits & (1 << i) ? max : min)[i]));
    let [farthest, deepest] = [0, 0];
    for (let step = 0; step < 300; step++) {
      tumble(camera, [0.3, Math.sin(step), 0.2]);
      for (const [x, y, z] of corners.map((corner) => project(camera, corner, aspect))) {
        farthest = Math.max(farthest, Math.abs(x), Math.abs(y));
        deepest = Math.max(deepest, Math.abs(z));
      }
    }
    expect(farthest).toBeGreaterThan(0.97);
    expect(farthest).toBeLessThan(1.001);
    expect(deepest).toBeLessThan(1);
  });

  test('a point is framed at the present scale, and a box that is none is refused', () => {
    const camera = new Kind(START);
    const [before] = project(camera, [2, 2, 3]);
    frame(camera, { min: [7, 7, 7], max: [7, 7, 7] }, 1, FREE);
    expect(project(camera, [8, 7, 7])[0]).toBeCloseTo(before);
    expect(() => frame(camera, { min: [0, 0, 0], max: [NaN, 1, 1] }, 1, FREE)).toThrow(/finite min and max/);
    expect(() => frame(camera, 3 as never, 1, FREE)).toThrow(/getBounds/);
    expectClose(camera.target, [7, 7, 7]);
  });
});
