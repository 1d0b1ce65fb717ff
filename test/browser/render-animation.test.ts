import { expect, test } from 'vitest';
import { colorDistance, type Picture } from '../support/browser.js';
import { BLACK, boxOf, RED, useKits, WHITE } from '../support/browser-render.js';
import type { Kit } from './pages/render-kit.js';

const { webgl, webgpu, onBoth } = useKits();

type Point = { x: number; y: number };

/** Whether a pixel's middle lies in any of the triangles. */
function isCovered(points: Point[], indices: number[], x: number, y: number) {
  for (let first = 0; first < indices.length; first += 3) {
    const corners = indices.slice(first, first + 3).map((index) => points[index]);
    const sides = corners.map((from, corner) => {
      const to = corners[(corner + 1) % 3];
      return (to.x - from.x) * (y + 0.5 - from.y) - (to.y - from.y) * (x + 0.5 - from.x);
    });
    if (sides.every((side) => side > 0) || sides.every((side) => side < 0)) return true;
  }
  return false;
}

/** How many of a picture's pixels have none like them within `reach` in the other. */
function countStrays(picture: Picture, other: Picture, reach: number) {
  const around = (middle: number, end: number) => {
    return Array.from({ length: 2 * reach + 1 }, (_, i) => middle + i - reach).filter((at) => at >= 0 && at < end);
  };
  return picture.find((color, x, y) => {
    const isAlike = (column: number, row: number) => colorDistance(color, other.at(column, row)) <= 80;
    if (isAlike(x, y)) return false;
    return !around(y, other.height).some((row) => around(x, other.width).some((column) => isAlike(column, row)));
  }).count;
}

onBoth(({ run }) => {
  test.each(['ribbon', 'man'])('the %s is drawn where getPosedVertices puts it', async (name) => {
    const frames = await run(async (kit, name) => {
      const camera = new kit.PerspectiveCamera({ position: [1.5, 1, 3], target: [0, 0.7, 0] });
      const { world, view, spawn, step } = kit.setUp({ camera });
      const model: ReturnType<Kit['ribbon']> =
        name === 'man' ? await kit.pixi.Assets.load('/models/man.glb') : kit.ribbon();
      view.setMaterial(model, { shading: 'unlit', emissive: 0xffffff });
      const eid = spawn(model, [0.1, -0.1, 0], [1.2, 1, 1]);
      kit.play(world, eid, name === 'man' ? 'Run' : 'Bend');
      let vertexCount = 0;
      const indices = model.meshes.flatMap((mesh) => {
        const first = vertexCount;
        vertexCount += mesh.positions.length / 3;
        return Array.from(mesh.indices, (index) => first + index);
      });
      return [0.15, 0.45].map((dt) => {
        const picture = step(dt);
        const posed = kit.getPosedVertices(world, eid);
        const points = Array.from({ length: vertexCount }, (_, i) => view.worldToScreen(posed.slice(i * 3, i * 3 + 3)));
        return { picture, points, indices };
      });
    }, name);
    for (const { picture, points, indices } of frames) {
      const wrong = picture.find(([red], x, y) => red > 0 !== isCovered(points, indices, x, y));
      expect(picture.findColor(WHITE).count).toBeGreaterThan(150);
      expect(wrong.count).toBeLessThanOrEqual(6);
    }
    expect(frames[0].picture.countDifferences(frames[1].picture)).toBeGreaterThan(60);
  });

  test('each entity has its own morph weights and parts, in one draw for each choice of parts', async () => {
    const picture = await run(({ setUp, rigid, square, setMorph, setPartVisible, RED }) => {
      const { world, spawn, step } = setUp();
      const lift = [0, 0, 0, 0, 0, 0, 0, 2, 0, 0, 2, 0];
      const morphs = ['A', 'B', 'C', 'D', 'Tall'].map((name) => ({ name, positions: lift }));
      const foot = { ...square({ color: RED }, { y: -1.5, half: 0.25 }), name: 'Foot' };
      const model = rigid({ ...square({ color: RED }, { y: -0.5, half: 0.25 }), morphs }, foot);
      const entities = [0, 0.5, 1].map((weight, index) => {
        const eid = spawn(model, [index - 1, 0, 0]);
        setMorph(world, eid, 'Tall', weight);
        return eid;
      });
      setPartVisible(world, entities[1], 'Foot', false);
      return step();
    });
    const columns = [16, 32, 48].map((column) => picture.find(([red], x) => red > 0 && x === column));
    expect(columns.map(({ top, bottom }) => [top, bottom])).toEqual([
      [36, 60],
      [20, 44],
      [4, 60],
    ]);
    expect(picture.stats.drawCalls).toBe(2);
  });

  test('draw calls follow models and materials, not entities', async () => {
    const stats = await run(({ setUp, nearAndFar, ribbon, play }) => {
      const { world, view, spawn, step } = setUp();
      const [twoMaterials, oneMaterial] = [nearAndFar(), ribbon()];
      const add = (count: number) => {
        for (let i = 0; i < count; i++) {
          spawn(twoMaterials, [0, 0, 0], [0.1, 0.1, 0.1]);
          play(world, spawn(oneMaterial, [1, 0, 0], [0.1, 0.1, 0.1]), 'Bend', { time: i / count });
        }
        return step().stats;
      };
      const [few, many] = [add(1), add(499)];
      view.shadows = { size: 64 };
      return [few, many, step().stats];
    });
    expect(stats.map(({ drawCalls, entities }) => [drawCalls, entities])).toEqual([
      [3, 2],
      [3, 1000],
      [6, 1000],
    ]);
  });

  test.each([false, true])('a clip that carries an entity 10 m is followed (level of detail: %s)', async (detail) => {
    const [away, arrived] = await run(({ setUp, traveller, play }, levelOfDetail) => {
      const { world, spawn, step } = setUp({ levelOfDetail });
      play(world, spawn(traveller(), [-10, 0, 0]), 'Travel', { loop: 'once' });
      return [step(), step(1)];
    }, detail);
    expect(away.findColor(BLACK).count).toBe(64 * 64);
    expect(boxOf(arrived, RED)).toEqual([24, 24, 40, 40]);
  });

  test.each([false, true])('an entity off screen casts a moving shadow on it (level of detail: %s)', async (detail) => {
    const [before, after, off] = await run(({ setUp, traveller, card, play, onlyLight }, levelOfDetail) => {
      const { world, view, spawn, step } = setUp({
        levelOfDetail,
        lights: onlyLight([0, -1, -1]),
        shadows: { size: 512 },
      });
      spawn(card({ shading: 'lit' }, { half: 3 }));
      play(world, spawn(traveller(), [-1, 14, 14]), 'Travel');
      const pictures = [step(), [0.05, 0.05, 0.05, 0.05].map(step)[3]];
      view.shadows = false;
      return [...pictures, step()];
    }, detail);
    const [first, second] = [before, after].map((picture) => picture.find(([red]) => red < 110));
    expect(before.stats.entities).toBe(1);
    expect(Math.abs(first.count - 256)).toBeLessThan(60);
    expect(Math.hypot(first.x - 16, first.y - 32)).toBeLessThan(1.5);
    expect(Math.hypot(second.x - 48, second.y - 32)).toBeLessThan(1.5);
    // Nor does the ground shadow itself.
    expect(before.countDifferences(off, 2)).toBeLessThan(420);
    expect(off.find(([red]) => red < 200).count).toBe(0);
  });

  test('an entity that is told to cast no shadow is still drawn, and casts none', async () => {
    const picture = await run(({ setUp, card, setAppearance, onlyLight, RED }) => {
      const { world, spawn, step } = setUp({ lights: onlyLight([0, -1, -1]), shadows: { size: 512 } });
      const caster = card({ color: RED }, { half: 0.5 });
      setAppearance(world, spawn(card({ shading: 'lit' }, { half: 3 })), { castShadow: false });
      spawn(caster, [-1, 1, 2]);
      setAppearance(world, spawn(caster, [1, 1, 2]), { castShadow: false });
      return step();
    });
    expect([picture.at(16, 16), picture.at(48, 16), picture.at(16, 48)]).toEqual([RED, RED, BLACK]);
    expect(picture.at(48, 48)).toEqual(picture.at(32, 32));
    expect(picture.stats.drawCalls).toBe(3);
  });

  test('a cut-out casts the shadow of what is left of it', async () => {
    const picture = await run(async ({ setUp, card, texture, prepareModel, onlyLight }) => {
      const { spawn, step } = setUp({ lights: onlyLight([0, -1, -1]), shadows: { size: 512 } });
      const halved = await texture([
        [
          [0, 0, 0, 0],
          [255, 0, 0, 255],
        ],
      ]);
      spawn(card({ shading: 'lit' }, { half: 3 }));
      spawn(await prepareModel(card({ texture: halved, alphaMode: 'cutout' })), [0, 6, 6]);
      return step();
    });
    expect(picture.at(24, 32)).toEqual(picture.at(4, 4));
    expect(picture.at(40, 32)).toEqual(BLACK);
  });

  // A simpler mesh may be off by a pixel. A pose that waits its turn is also a frame's movement behind.
  test.each([
    { state: 'still', dt: 0, pixels: 1 },
    { state: 'walking', dt: 1 / 60, pixels: 3 },
  ])(
    'a $state man who shrinks through every level stays within $pixels px of his full self',
    async ({ dt, pixels }) => {
      const frames = await run(async ({ app, pixi, setUp, play, OrthographicCamera }, dt) => {
        const man = await pixi.Assets.load({ src: '/models/man.glb?levels', data: { simplifyMeshes: true } });
        app.renderer.resize(96, 192);
        const camera = new OrthographicCamera({ position: [4, 0.9, 2], target: [0, 0.9, 0] });
        const scenes = [true, false].map((levelOfDetail) => {
          const scene = setUp({ camera, levelOfDetail, width: 96, height: 192, antialias: true });
          play(scene.world, scene.spawn(man), 'Walk', { time: 0.13 });
          return scene;
        });
        return Array.from({ length: 28 }, (_, frame) => {
          camera.height = 1.9 * 1.09 ** frame;
          return scenes.map((scene) => {
            for (const { view } of scenes) view.visible = view === scene.view;
            return scene.step(dt);
          });
        });
      }, dt);
      for (const [reduced, full] of frames) {
        expect(countStrays(reduced, full, pixels) + countStrays(full, reduced, pixels)).toBeLessThanOrEqual(6);
      }
      const [reduced, full] = frames.at(-1)!;
      expect(reduced.stats.triangles).toBeLessThan(full.stats.triangles / 2);
    },
  );
});

test('both renderers draw the same picture', async () => {
  const scene = async (kit: Kit) => {
    kit.app.renderer.resize(160, 120);
    const fog = { color: 0xc0d8f0, near: 4, far: 12 };
    const look = { camera: undefined, antialias: true, shadows: { size: 512 }, background: fog.color, fog };
    const { world, spawn, step } = kit.setUp({ width: 160, height: 120, ...look });
    spawn(await kit.prepareModel(kit.createGround({ checker: 1 })));
    kit.play(world, spawn(await kit.pixi.Assets.load('/models/man.glb')), 'Walk');
    spawn(kit.createSphere({ color: 0xff4020, material: { specular: [1, 1, 1] } }), [1.2, 0.5, 0]);
    spawn(kit.createCylinder({ color: 0x40a0ff, material: { shading: 'toon' } }), [-1.3, 0.5, -1]);
    kit.setAppearance(world, spawn(kit.createBox({ color: 0x40ff80 }), [-0.7, 0.5, 1]), { opacity: 0.5 });
    return step(0.3);
  };
  const [gl, gpu] = [await webgl.run(scene), await webgpu.run(scene)];
  expect(gl.stats).toMatchObject({ entities: 5, drawCalls: gpu.stats.drawCalls });
  expect(gl.findColor([0xc0, 0xd8, 0xf0]).count).toBeLessThan(160 * 80);
  expect(gl.countDifferences(gpu, 6)).toBeLessThan(160 * 120 * 0.005);
});
