import { expect, test } from 'vitest';
import { BLACK, BLUE, boxOf, expectColor, GREEN, grey, RED, useKits, WHITE } from '../support/browser-render.js';

useKits().onBoth(({ run }) => {
  test('colours, vertex colours, textures and tints multiply as light, and come out in sRGB', async () => {
    const picture = await run(async ({ setUp, rigid, square, card, texture, prepareModel, setAppearance }) => {
      const { world, spawn, step } = setUp();
      const half = [0.5, 0.5, 0.5, 1];
      const middle = await texture([[[128, 128, 128, 255]]]);
      spawn(card({ color: half }), [-1, 1, 0]);
      spawn(rigid({ ...square({ color: half }), colors: [half, half, half, half] }), [1, 1, 0]);
      spawn(await prepareModel(card({ texture: middle })), [-1, -1, 0]);
      setAppearance(world, spawn(card(), [1, -1, 0]), { tint: 0x4080c0 });
      return step();
    });
    expectColor(picture.at(16, 16), grey(0.5));
    expectColor(picture.at(48, 16), grey(0.25));
    expectColor(picture.at(16, 48), [128, 128, 128]);
    expectColor(picture.at(48, 48), [0x40, 0x80, 0xc0]);
  });

  test('two directional lights and the ambient one add up', async () => {
    const picture = await run(({ setUp, card }) => {
      const { spawn, step } = setUp({
        lights: {
          ambient: { color: 0x0000ff, intensity: 0.25 },
          key: { direction: [0, -Math.sqrt(3), -1], color: 0xff0000, intensity: 1 },
          fill: { direction: [0, 0, -1], color: 0x00ffff, intensity: 0.125 },
        },
      });
      spawn(card({ shading: 'lit' }));
      return step();
    });
    expectColor(picture.at(32, 32), [grey(0.5)[0], grey(0.125)[0], grey(0.375)[0]]);
  });

  test('toon shades in bands, specular adds a highlight, and emissive needs no light', async () => {
    const [lit, toon, shiny, glowing] = await run(({ setUp, createSphere, onlyLight }) => {
      const { view, spawn, step } = setUp({ lights: onlyLight([-1, 0, -1]) });
      const ball = createSphere({ radius: 1.9, color: 0xff0000 });
      spawn(ball);
      const overrides = [undefined, { shading: 'toon' as const }, { specular: 0xffffff }, { emissive: 0x0000ff }];
      return overrides.map((override) => (view.setMaterial(ball, override), step()));
    });
    const shades = (picture: typeof lit) => new Set(Array.from({ length: 56 }, (_, x) => picture.at(x + 4, 32)[0]));
    expect(shades(lit).size).toBeGreaterThan(25);
    expect(shades(toon).size).toBeLessThanOrEqual(5);
    expect(shades(toon).size).toBeGreaterThanOrEqual(3);
    expect(lit.findColor(WHITE).count).toBe(0);
    expect(shiny.findColor(WHITE).x).toBeCloseTo(32 + 1.9 * 16 * Math.sin(Math.PI / 8), 0);
    expect([lit.at(5, 32), glowing.at(5, 32)]).toEqual([BLACK, BLUE]);
  });

  test('textures are upright, wrap as told, and arrive without prepareModel too', async () => {
    const pictures = await run(async ({ setUp, card, texture, prepareModel, clear, RED, GREEN, BLUE }) => {
      const rows = [
        [RED, GREEN],
        [BLUE, BLUE],
      ].map((row) => row.map((color) => color.map((value) => value * 255)));
      const pictures = [];
      for (const wrapU of ['repeat', 'clamp', 'mirror'] as const) {
        const { spawn, step } = setUp();
        const model = card({ texture: await texture(rows, { wrapU }) }, { half: 2, repeats: 2 });
        spawn(model);
        step();
        await prepareModel(model);
        pictures.push(step());
        clear();
      }
      return pictures;
    });
    const topRows = pictures.map((picture) => [8, 24, 40, 56].map((x) => picture.at(x, 8)));
    expect(topRows).toEqual([
      [RED, GREEN, RED, GREEN],
      [RED, GREEN, GREEN, GREEN],
      [RED, GREEN, GREEN, RED],
    ]);
    expect(pictures[0].at(8, 24)).toEqual(BLUE);
  });

  test.each(['texture', 'emissiveTexture'])('setMaterial gives a bare %s the defaults of createModel', async (key) => {
    const { created, overridden, message } = await run(async (kit, key) => {
      const { bytes, mimeType } = await kit.texture([
        [
          [255, 0, 0, 255],
          [0, 255, 0, 255],
        ],
      ]);
      const base = key === 'texture' ? {} : { color: [0, 0, 0, 1], emissive: [1, 1, 1], shading: 'lit' as const };
      const model = kit.card({ ...base, [key]: { bytes, mimeType } }, { half: 2, repeats: 2 });
      const first = kit.setUp();
      first.spawn(await kit.prepareModel(model));
      const created = first.step();
      kit.clear();

      const { view, spawn, step } = kit.setUp();
      const plain = kit.card(base, { half: 2, repeats: 2 });
      spawn(plain);
      // The model's copy of the bytes is decoded already, so it shows in the first frame.
      const decoded = model.meshes[0].material[key as 'texture']!.bytes;
      view.setMaterial(plain, { [key]: { bytes: decoded, mimeType } });
      const message = kit.messageOf(() => view.setMaterial(plain, { [key]: { bytes, mimeType, wrapU: 'tile' } }));
      return { created, overridden: step(), message };
    }, key);
    expect([8, 24, 40, 56].map((x) => overridden.at(x, 32)[0] > overridden.at(x, 32)[1])).toEqual([
      true,
      false,
      true,
      false,
    ]);
    expect(overridden.countDifferences(created, 0)).toBe(0);
    expect(message).toMatch(/wrapU.*"tile"/);
  });

  test('mipmaps average light, and an emissive texture glows', async () => {
    const picture = await run(async ({ setUp, card, texture, prepareModel, onlyLight }) => {
      const { spawn, step } = setUp({ lights: onlyLight([0, 0, 1]) });
      const [white, black] = [
        [255, 255, 255, 255],
        [0, 0, 0, 255],
      ];
      const checks = [
        [white, black],
        [black, white],
      ];
      const repeat = { wrapU: 'repeat', wrapV: 'repeat' } as const;
      const mipmapped = await texture(checks, { ...repeat, mipmaps: true, filter: 'linear' });
      spawn(await prepareModel(card({ texture: mipmapped }, { repeats: 101 })), [-1, 1, 0]);
      spawn(await prepareModel(card({ texture: await texture(checks, repeat) }, { repeats: 101 })), [1, 1, 0]);
      const glow = { shading: 'lit' as const, emissive: [0, 1, 0], emissiveTexture: await texture(checks) };
      spawn(await prepareModel(card(glow)), [-1, -1, 0]);
      return step();
    });
    expectColor(picture.at(13, 17), grey(0.5), 3);
    expect([BLACK, WHITE]).toContainEqual(picture.at(45, 17));
    expect([picture.at(8, 40), picture.at(24, 40)]).toEqual([GREEN, BLACK]);
  });

  test('a cut-out drops what is faint, and an opaque material ignores alpha', async () => {
    const picture = await run(async ({ setUp, card, texture, prepareModel }) => {
      const { spawn, step } = setUp({ background: 0x0000ff });
      const fading = await texture([
        [
          [255, 0, 0, 100],
          [255, 0, 0, 160],
        ],
      ]);
      spawn(await prepareModel(card({ texture: fading, alphaMode: 'cutout' })), [0, 1, 0]);
      spawn(await prepareModel(card({ texture: fading })), [0, -1, 0]);
      return step();
    });
    expect([picture.at(24, 16), picture.at(40, 16), picture.at(24, 48)]).toEqual([BLUE, RED, RED]);
  });

  test('what blends is drawn from far to near, across entities, models and materials', async () => {
    const pictures = await run(({ setUp, card, rigid, square, setAppearance, GREEN }) => {
      const { world, view, spawn, step } = setUp({ background: 0x000000 });
      const glass = (red: number, blue: number) => {
        return { alphaMode: 'blend' as const, color: [red, 0, blue, 0.5], doubleSided: true };
      };
      const pane = card(glass(1, 0));
      spawn(pane, [0, 1, 1]);
      spawn(pane, [0, 1, -1]);
      setAppearance(world, spawn(card({ color: GREEN, doubleSided: true }), [0, 1, 0]), { opacity: 0.5 });
      spawn(rigid(square(glass(1, 0), { z: 3 }), square(glass(0, 1), { z: 2 })), [0, -1, 0]);
      const front = step();
      view.camera.position = [0, 0, -10];
      return [front, step()];
    });
    for (const picture of pictures) expectColor(picture.at(32, 16), [159, 64, 0], 3);
    expectColor(pictures[0].at(32, 48), [128, 0, 64]);
    expectColor(pictures[1].at(32, 48), [64, 0, 128]);
  });

  test('tint, opacity and visibility keep the draw instanced', async () => {
    const [apart, mingled] = await run(({ setUp, card, setAppearance }) => {
      const { world, spawn, step } = setUp({ background: 0x000000 });
      const tile = card({}, { half: 0.2 });
      for (let i = 0; i < 64; i++) {
        const eid = spawn(tile, [(i % 8) / 2 - 1.75, 1.75 - (i >> 3) / 2, 0]);
        setAppearance(world, eid, { tint: (i * 4) << 16, opacity: i < 32 ? 1 : 0.5, visible: i !== 31 });
      }
      const apart = step();
      const other = card({}, { half: 0.1 });
      for (let i = 0; i < 200; i++) setAppearance(world, spawn(i % 2 ? tile : other, [0, 0, i / 50]), { opacity: 0.1 });
      return [apart, step()];
    });
    expect(apart.stats).toMatchObject({ drawCalls: 2, entities: 63 });
    expectColor(apart.at(52, 28), [120, 0, 0]);
    expect(apart.at(60, 28)).toEqual(BLACK);
    expectColor(apart.at(60, 60), [126, 0, 0]);
    expect(mingled.stats.drawCalls).toBe(3);
    expectColor(mingled.at(60, 60), [126, 0, 0]);
  });

  test('only a double-sided material shows its back, lit as a front', async () => {
    const picture = await run(({ setUp, card, onlyLight }) => {
      const { spawn, step } = setUp({ lights: onlyLight([0, 0, -1]), background: 0x0000ff });
      spawn(card({ shading: 'lit' }), [-1, 0, 0], [-1, 1, -1]);
      spawn(card({ shading: 'lit', doubleSided: true }), [1, 0, 0], [-1, 1, -1]);
      return step();
    });
    expect([picture.at(16, 32), picture.at(48, 32)]).toEqual([BLUE, WHITE]);
  });

  test('normals stay square to a 45° face on a bone, or an entity, scaled 1, 4, 1', async () => {
    const picture = await run(({ setUp, createModel, onlyLight }) => {
      const { spawn, step } = setUp({ lights: onlyLight([0, -1, 0]) });
      const parts = [{ positions: [-1, -0.4, 0.4, 1, -0.4, 0.4, 0, 0.4, -0.4] }];
      spawn(createModel({ bones: [{ name: 'Root', scale: [1, 4, 1] }], parts }), [-1, 0, 0]);
      spawn(createModel({ bones: [{ name: 'Root' }], parts }), [1, 0, 0], [1, 4, 1]);
      return step();
    });
    for (const x of [16, 48]) expectColor(picture.at(x, 40), grey(1 / Math.sqrt(17)));
  });

  test.each(['entity', 'rest', 'clip', 'foreign clip'])('what is mirrored by its %s is not inside out', async (by) => {
    const picture = await run(({ setUp, createModel, createClip, square, play, onlyLight, RED }, by) => {
      const { world, spawn, step } = setUp({ lights: onlyLight([0, 0, -1]) });
      const front = { ...square({ shading: 'lit' }, { half: 0.5 }), bone: 1 };
      const back = { ...square({ color: RED }, { half: 0.5, z: 0.5 }), indices: [0, 2, 1, 0, 3, 2], bone: 1 };
      const scale = by === 'rest' ? [-1, 1, 1] : [1, 1, 1];
      const channels = [{ bone: 'Part', path: 'scale' as const, times: [0], values: [-scale[0], 1, 1] }];
      const flip = createClip({ name: 'Flip', channels });
      const bones = [{ name: 'Root' }, { name: 'Part', parent: 0, scale }];
      const model = createModel({ bones, parts: [front, back], clips: by === 'clip' ? [flip] : [] });
      spawn(model, [-1, 0, 0]);
      const other = spawn(model, [1, 0, 0], [by === 'entity' ? -1 : 1, 1, 1]);
      if (by !== 'entity') play(world, other, flip);
      return step();
    }, by);
    expect(picture.findColor(WHITE).count).toBe(2 * 16 * 16);
    expect(picture.stats.drawCalls).toBe(2);
  });

  test('fog thickens with depth', async () => {
    const picture = await run(({ setUp, card, RED }) => {
      const { spawn, step } = setUp({ fog: { color: 0x0000ff, near: 10, far: 20 } });
      const model = card({ color: RED }, { half: 0.5 });
      [1, -5, -15].forEach((z, index) => spawn(model, [index - 1, 0, z]));
      return step();
    });
    expect([picture.at(16, 32), picture.at(48, 32)]).toEqual([RED, BLUE]);
    expectColor(picture.at(32, 32), [128, 0, 128]);
  });

  test('an override changes one material in one view, and can be taken back', async () => {
    const [changed, restored] = await run(({ setUp, rigid, square, RED }) => {
      const { world, view, spawn, step } = setUp({ width: 32 });
      setUp({ world, width: 32, x: 32 });
      const model = rigid(square({ name: 'Top', color: RED }, { y: 1 }), square({ color: RED }, { y: -1 }));
      spawn(model);
      view.setMaterial(model, { color: 'lime' }, 'Top');
      const changed = step();
      view.setMaterial(model, undefined);
      return [changed, step()];
    });
    expect(boxOf(changed, GREEN)).toEqual([0, 0, 32, 32]);
    expect(restored.findColor(RED).count).toBe(64 * 64);
  });

  test('a custom shader gets its uniforms and each entity its values, posed and in one draw', async () => {
    const [first, second] = await run(({ setUp, traveller, play, setAppearance, CustomShader }) => {
      const { world, view, spawn, step } = setUp();
      const shader = new CustomShader({
        uniforms: { cut: 1, glow: [0, 0, 1] },
        glsl: `vec4 shade(Surface surface) {
          if (surface.meshPosition.x > uniforms.cut) discard;
          return vec4(mix(shadeMaterial(surface).rgb, uniforms.glow, surface.values.w), 1.0);
        }`,
        wgsl: `fn shade(surface: Surface) -> vec4f {
          if (surface.meshPosition.x > uniforms.cut) { discard; }
          return vec4f(mix(shadeMaterial(surface).rgb, uniforms.glow, surface.values.w), 1.0);
        }`,
      });
      const model = traveller();
      view.setMaterial(model, { shader });
      spawn(model, [0, 1, 0]);
      const hit = spawn(model, [0, -1, 0]);
      play(world, hit, 'Travel');
      setAppearance(world, hit, { values: [0, 0, 0, 1] });
      const first = step(0.1);
      shader.uniforms.cut = 0;
      shader.uniforms.glow = [0, 1, 0];
      view.shadows = { size: 64 };
      setAppearance(world, hit, { opacity: 0.99 });
      return [first, step()];
    });
    expect([boxOf(first, RED), boxOf(first, BLUE)]).toEqual([
      [24, 8, 40, 24],
      [40, 40, 56, 56],
    ]);
    expect(first.stats.drawCalls).toBe(1);
    expect([boxOf(second, RED), boxOf(second, GREEN)]).toEqual([
      [24, 8, 32, 24],
      [40, 40, 48, 56],
    ]);
  });
});
