import { describe, expect, test } from 'vitest';
import { useKits } from '../support/browser-render.js';

const { onBoth, webgl } = useKits();

onBoth(({ run }) => {
  test('a crowd keeps its budget from the first frame after a load with no options, in a loop that never yields', async () => {
    const frames = await run(async ({ app, loadModel, setUp, play, PerspectiveCamera }) => {
      const man = await loadModel('/models/man.glb');
      app.renderer.resize(400, 300);
      const camera = new PerspectiveCamera({ position: [0, 10, 28], target: [0, 0, 0], far: 200 });
      const { world, spawn, step } = setUp({
        camera,
        levelOfDetail: true,
        width: 400,
        height: 300,
        shadows: { size: 256 },
      });
      for (let i = 0; i < 900; i++) play(world, spawn(man, [((i % 30) - 15) * 0.6, 0, i / 30 - 15]), 'Walk');
      return [0, 1].map(() => step(1 / 60));
    });
    for (const picture of frames) {
      expect(picture.stats.entities).toBe(900);
      expect(picture.stats.triangles).toBeLessThanOrEqual(400 * 300);
      expect(picture.find(([red]) => red > 40).count).toBeGreaterThan(5000);
    }
  });

  test('a model made in code is drawn in full until its levels arrive, and then looks the same', async () => {
    const { before, after } = await run(async ({ setUp, createSphere, createModel, setMorph }) => {
      const { positions, normals, indices } = createSphere().meshes[0];
      const morphs = [{ name: 'Grow', positions: positions.map((value) => value * 0.2) }];
      const ball = createModel({
        bones: [{ name: 'Root' }],
        parts: [{ bone: 0, positions, normals, indices, morphs }],
      });
      const { world, spawn, step } = setUp({ levelOfDetail: true, antialias: true });
      setMorph(world, spawn(ball, [0, 0, 0], [2, 2, 2]), 'Grow', 1);
      const before = step();
      let after = before;
      while (after.stats.triangles === before.stats.triangles) {
        await new Promise((resolve) => setTimeout(resolve, 50));
        after = step();
      }
      return { before, after };
    });
    expect(after.stats.triangles).toBeLessThan(before.stats.triangles / 2);
    expect(before.find(([red]) => red > 20).count).toBeGreaterThan(900);
    expect(after.countDifferences(before, 60)).toBeLessThan(40);
  });

  test('hidden parts are not submitted, in colour or in shadow', async () => {
    const [all, some] = await run(({ setUp, rigid, square, setPartVisible, RED }) => {
      const parts = ['A', 'B', 'C'].map((name, index) => ({
        ...square({ color: RED }, { y: index - 1, half: 0.25 }),
        name,
      }));
      const { world, spawn, step } = setUp({ shadows: { size: 64 } });
      const eid = spawn(rigid(...parts));
      const all = step();
      setPartVisible(world, eid, 'B', false);
      return [all, step()];
    });
    expect([all.stats.triangles, some.stats.triangles]).toEqual([12, 8]);
    expect([16, 32, 48].map((y) => some.at(32, y)[0] > 0)).toEqual([true, false, true]);
  });

  test('translucent entities that differ in their parts are still sorted one by one', async () => {
    const [mixed, alike] = await run(({ setUp, rigid, square, setPartVisible, setAppearance }) => {
      const model = rigid(square({ shading: 'unlit' }), { ...square({ shading: 'unlit' }, { y: 30 }), name: 'Above' });
      return [true, false].map((isMixed) => {
        const { world, view, spawn, step } = setUp({ background: 0 });
        for (let i = 0; i < 80; i++) {
          const eid = spawn(model, [0, 0, -i / 20]);
          setAppearance(world, eid, { opacity: 0.5, tint: i % 2 ? 0xff0000 : 0x0000ff });
          if (isMixed && i % 2) setPartVisible(world, eid, 'Above', false);
        }
        const picture = step();
        view.destroy();
        return picture;
      });
    });
    expect(alike.at(32, 32)[0]).toBeGreaterThan(50);
    expect(mixed.at(32, 32)).toEqual(alike.at(32, 32));
  });

  test('what is wholly in fog or under a pixel is not drawn', async () => {
    const counts = await run(({ setUp, createBox }) => {
      const { view, spawn, step } = setUp({ levelOfDetail: true, fog: { color: 0, near: 5, far: 15 } });
      const box = createBox();
      for (const z of [0, -5.3, -8]) spawn(box, [0, 0, z]);
      spawn(box, [1, 0, 0], [0.02, 0.02, 0.02]);
      return [true, { hideBelow: 0 }, false].map((levelOfDetail) => {
        view.levelOfDetail = levelOfDetail;
        return step().stats.entities;
      });
    });
    expect(counts).toEqual([2, 3, 4]);
  });
});

describe('building levels', () => {
  test('is done in a worker, and not for a model that opts out', async () => {
    const { answers, triangles } = await webgl.run(async ({ loadModel, setUp }) => {
      const { postMessage } = Worker.prototype;
      let answers = 0;
      Worker.prototype.postMessage = function (job) {
        this.addEventListener('message', ({ data }) => (answers += Number(Array.isArray(data))), { once: true });
        postMessage.call(this, job);
      };
      const triangles = [];
      for (const simplifyMeshes of [false, undefined]) {
        const { spawn, step } = setUp({ levelOfDetail: true });
        spawn(await loadModel('/models/man.glb', { simplifyMeshes }), [0, 0, 0], [0.1, 0.1, 0.1]);
        triangles.push(step().stats.triangles);
      }
      Worker.prototype.postMessage = postMessage;
      // The load may have gone on within the answer's event, ahead of the listener above.
      await new Promise((resolve) => setTimeout(resolve));
      return { answers, triangles };
    });
    expect(answers).toBe(1);
    expect(triangles[0]).toBeGreaterThan(1000);
    expect(triangles[1]).toBeLessThan(100);
  });
});
