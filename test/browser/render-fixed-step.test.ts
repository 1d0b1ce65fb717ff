import { expect, test } from 'vitest';
import { GREEN, RED, useKits } from '../support/browser-render.js';

const { onBoth } = useKits();

onBoth(({ run }) => {
  test.each([
    ['at full quality', false],
    ['on baked frames', { bakeBelow: 1000 }],
  ])('a hand and what it holds move evenly from a 10 Hz simulation, %s', async (_, levelOfDetail) => {
    const [even, stepped] = await run((kit, levelOfDetail) => {
      const square = {
        positions: [-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0].map((at) => at / 8),
        indices: [0, 1, 2, 0, 2, 3],
      };
      const painted = (color) => [{ bone: 'Hand', ...square, material: { shading: 'unlit', color } }];
      const reach = { bone: 'Hand', path: 'translation', times: [0, 1], values: [0, 0, 0, 3.75, 0, 0] };
      const bones = [{ name: 'Body' }, { name: 'Hand', parent: 'Body' }];
      const arm = kit.createModel({
        bones,
        parts: painted([1, 0, 0, 1]),
        clips: [{ name: 'Reach', channels: [reach] }],
      });
      const torch = kit.createModel({ bones, parts: painted([0, 1, 0, 1]) });
      return [true, false].map((interpolates) => {
        kit.clear();
        const { world, spawn } = kit.setUp({ levelOfDetail });
        const eid = spawn(arm, [-1.75, 0, 0]);
        kit.play(world, eid, 'Reach');
        kit.attach(world, spawn(torch), eid, 'Hand', { position: [0, 1, 0] });
        kit.interpolateAnimation(world, 1);
        return Array.from({ length: 24 }, (_, frame) => {
          if (frame % 6 === 0) {
            kit.getComponents(world).Transform.x[eid] += 0.375;
            kit.updateAnimation(world, 0.1);
          }
          if (interpolates) kit.interpolateAnimation(world, (frame % 6) / 6);
          return kit.shoot();
        });
      });
    }, levelOfDetail);

    // The body and the hand each move one pixel a frame.
    for (const color of [RED, GREEN]) {
      expect(even.map((picture) => picture.findColor(color).left)).toEqual(even.map((_, frame) => 2 + frame * 2));
      expect(new Set(stepped.map((picture) => picture.findColor(color).left)).size).toBe(4);
    }
  });
});
