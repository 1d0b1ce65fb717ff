import { expect, test } from 'vitest';
import { BLUE, boxOf, expectColor, grey, RED, useKits } from '../support/browser-render.js';

/** While `coarseStructs` is set, rounds a surface's position to 16 bits, as older Adreno GPUs do. */
function imitateAdreno() {
  const { shaderSource } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.shaderSource = function (shader, source) {
    const coarse = () => {
      Reflect.set(globalThis, 'coarseStructs', 'applied');
      return 'surface.position = uintBitsToFloat(floatBitsToUint(v_position) & 0xffffe000u);';
    };
    const isOn = Reflect.get(globalThis, 'coarseStructs');
    shaderSource.call(this, shader, isOn ? source.replace('surface.position = v_position;', coarse) : source);
  };
}

const { webgl, onBoth } = useKits({ before: imitateAdreno });

onBoth(({ run }) => {
  test('every tint comes out as it went in, and a dark vertex colour within a step', async () => {
    const [tinted, painted] = await run(({ setUp, card, rigid, square, setAppearance }) => {
      const place = (i: number) => ({ x: (i % 16) / 4 - 1.875, y: 1.875 - (i >> 4) / 4, half: 0.125 });
      const { world, view, spawn, step } = setUp();
      const tile = card({}, { half: 0.125 });
      for (let i = 0; i < 256; i++)
        setAppearance(world, spawn(tile, [place(i).x, place(i).y, 0]), { tint: i * 0x10101 });
      const first = step();
      view.visible = false;
      const other = setUp();
      const colors = (light: number) => Array(4).fill([light, light, light, 1]);
      other.spawn(
        rigid(...Array.from({ length: 256 }, (_, i) => ({ ...square({}, place(i)), colors: colors(i / 4000) }))),
      );
      return [first, other.step()];
    });
    for (let i = 0; i < 256; i++) {
      const [x, y] = [(i % 16) * 4 + 2, (i >> 4) * 4 + 2];
      expect(tinted.at(x, y)).toEqual([i, i, i]);
      expectColor(painted.at(x, y), grey(i / 4000), 1);
    }
  });

  test('a corner of a mesh 2 km wide keeps its centimetres, and a texture that repeats 2,000 times its texels', async () => {
    const picture = await run(async ({ setUp, rigid, square, texture, prepareModel }) => {
      const { spawn, step } = setUp();
      const halves = [
        [255, 0, 0, 255],
        [0, 0, 255, 255],
      ];
      const material = { texture: await texture([halves], { wrapU: 'repeat' }) };
      const uvs = [2000.25, 0, 2001.25, 0, 2001.25, 1, 2000.25, 1];
      const model = rigid({ ...square(material, { x: 1000.0625 }), uvs }, square(material, { x: -1000 }));
      spawn(await prepareModel(model), [-1000, 0, 0]);
      return step();
    });
    expect([boxOf(picture, RED), boxOf(picture, BLUE)]).toEqual([
      [17, 16, 49, 48],
      [25, 16, 41, 48],
    ]);
  });

  test.each([256, 257])('a faint weight on the last of %d joints moves its vertices', async (count) => {
    const picture = await run(({ setUp, createModel, square, setBone, RED }, count) => {
      const { world, spawn, step } = setUp();
      const bones = Array.from({ length: count }, (_, bone) => ({ name: `Bone${bone}` }));
      const skinned = (part: ReturnType<typeof square>, joint: number, weight: number) => {
        return { ...part, joints: Array(4).fill([0, joint]), weights: Array(4).fill([1 - weight, weight]) };
      };
      const unseen = bones.slice(1, -1).map((_, bone) => skinned(square({ color: RED }, { y: 9 }), bone + 1, 0.5));
      const model = createModel({ bones, parts: [...unseen, skinned(square({ color: RED }), count - 1, 0.001)] });
      if (model.joints.length !== count) throw new Error(`It has ${model.joints.length} joints.`);
      setBone(world, spawn(model), `Bone${count - 1}`, { translation: [500, 0, 0] });
      return step();
    }, count);
    expect(boxOf(picture, RED)).toEqual([24, 16, 56, 48]);
  });

  test('any of 70 morphs moves its own vertices, alone or with others', async () => {
    const chosen = [[], [0], [31], [32], [69], [5, 37], [3, 35, 67, 68], [1, 2, 31, 63]];
    const pictures = await run(({ setUp, rigid, square, setMorph, RED }, chosen) => {
      const { world, spawn, step } = setUp();
      // Even ones raise the top edge and odd ones lower the bottom edge, by 1 to 7 pixels.
      const morphs = Array.from({ length: 70 }, (_, morph) => {
        const [up, down] = [0, 1].map((odd) => (morph % 2 === odd ? ((morph % 7) + 1) / 16 : 0));
        return { name: `M${morph}`, positions: [0, -down, 0, 0, -down, 0, 0, up, 0, 0, up, 0] };
      });
      const eid = spawn(rigid({ ...square({ color: RED }, { half: 0.25 }), morphs }));
      return chosen.map((active) => {
        morphs.forEach(({ name }, morph) => setMorph(world, eid, name, active.includes(morph) ? 1 : 0));
        return step();
      });
    }, chosen);
    const pixels = (active: number[], odd: number) => {
      return active.reduce((sum, morph) => sum + (morph % 2 === odd ? (morph % 7) + 1 : 0), 0);
    };
    expect(pictures.map((picture) => boxOf(picture, RED))).toEqual(
      chosen.map((active) => [28, 28 - pixels(active, 0), 36, 36 + pixels(active, 1)]),
    );
  });
});

test.each([false, true])('a shadow 3 km out needs no precise struct (custom shader: %s)', async (isCustom) => {
  const { pictures, state } = await webgl.run((kit, isCustom) => {
    const pictures = [false, true].map((coarseStructs) => {
      Object.assign(globalThis, { coarseStructs });
      kit.clear();
      const camera = new kit.OrthographicCamera({ position: [3000, 0, 10], target: [3000, 0, 0], height: 4 });
      const { view, spawn, step } = kit.setUp({ camera, lights: kit.onlyLight([0, -1, -1]), shadows: { size: 512 } });
      const wall = kit.card({ shading: 'lit' }, { half: 3 });
      const glsl = 'vec4 shade(Surface surface) { surface.color.g = 0.0; return shadeMaterial(surface); }';
      if (isCustom) view.setMaterial(wall, { shader: new kit.CustomShader({ glsl }) });
      spawn(wall, [3000, 0, 0]);
      spawn(kit.card({}, { half: 0.5 }), [3000.75, 6, 6]);
      return step();
    });
    const state = Reflect.get(globalThis, 'coarseStructs');
    Object.assign(globalThis, { coarseStructs: false });
    return { pictures, state };
  }, isCustom);
  expect(state).toBe('applied');
  expect(pictures[0].find(([red]) => red < 110).count).toBeGreaterThan(200);
  expect(pictures[1].countDifferences(pictures[0])).toBe(0);
});
