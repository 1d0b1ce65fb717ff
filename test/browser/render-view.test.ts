import { expect, test } from 'vitest';
import { BLACK, BLUE, boxOf, expectColor, GREEN, RED, useKits } from '../support/browser-render.js';

useKits().onBoth((kitPage) => {
  const { run, renderer } = kitPage;

  test('draws with the renderer that was asked for, the right way up', async () => {
    const { name, picture } = await run(({ app, setUp, card, RED }) => {
      const { spawn, step } = setUp();
      spawn(card({ color: RED }, { half: 0.5 }), [1, 0.5, 0]);
      return { name: app.renderer.name, picture: step() };
    });
    expect(name).toBe(renderer);
    expect(boxOf(picture, RED)).toEqual([40, 16, 56, 32]);
    expect(picture.stats).toMatchObject({ drawCalls: 1, entities: 1, triangles: 2 });
  });

  test('lies between 2D below and 2D above', async () => {
    const [clear, tinted] = await run(({ app, pixi, setUp, nearAndFar }) => {
      app.stage.addChild(new pixi.Graphics().rect(0, 0, 64, 64).fill(0x00ff00));
      const { view, spawn, step } = setUp();
      app.stage.addChild(new pixi.Graphics().rect(32, 0, 32, 32).fill(0x000000));
      spawn(nearAndFar());
      const first = step();
      view.background = '#ff000080';
      return [first, step()];
    });
    expect([clear.at(4, 4), clear.at(20, 20), clear.at(28, 36), clear.at(36, 28)]).toEqual([GREEN, RED, BLUE, BLACK]);
    expectColor(tinted.at(4, 4), [128, 127, 0]);
  });

  test('sprites on both sides of it keep their textures, frame after frame', async () => {
    const picture = await run(async ({ app, pixi, setUp, card, texture, prepareModel }) => {
      const textures = [0, 1, 2, 3, 4, 5].map((index) => {
        const resource = new Uint8Array([index * 40, 255, 0, 128]);
        return new pixi.Texture({ source: new pixi.BufferImageSource({ resource, width: 1, height: 1 }) });
      });
      const addRow = (y: number) => {
        app.stage.addChild(...textures.map((texture, i) => new pixi.Sprite({ texture, x: i * 8, y, scale: 8 })));
      };
      addRow(0);
      const { spawn, step } = setUp({ shadows: { size: 64 } });
      addRow(56);
      const faint = await texture([[[0, 0, 255, 128]]]);
      spawn(await prepareModel(card({ texture: faint, emissiveTexture: faint })));
      return [step(), step()][1];
    });
    const row = (y: number) => [4, 12, 20, 28, 36, 44].map((x) => picture.at(x, y));
    expect(row(60)).toEqual(row(4));
    expect(new Set(row(4).map(String)).size).toBe(6);
    expect(picture.at(32, 32)).toEqual(BLUE);
  });

  test('children are drawn over the picture, which stays when they are removed', async () => {
    const { covered, bare, removed } = await run(({ pixi, setUp, nearAndFar }) => {
      const { view, spawn, step } = setUp();
      spawn(nearAndFar());
      view.addChild(new pixi.Graphics({ label: 'Cover' }).rect(0, 0, 64, 64).fill(0x00ff00));
      const covered = step();
      const removed = view.removeChildren().map(({ label }) => label);
      spawn(nearAndFar(), [-2, -2, 0]);
      return { covered, removed, bare: step() };
    });
    expect([covered.at(32, 32), bare.at(32, 32), bare.at(2, 62)]).toEqual([GREEN, BLUE, BLUE]);
    expect(removed).toEqual(['Cover']);
  });

  test('near hides far under a visible filter', async () => {
    const picture = await run(({ pixi, setUp, nearAndFar }) => {
      const { view, spawn, step } = setUp({ background: 0x000000, antialias: true });
      const filter = new pixi.ColorMatrixFilter();
      filter.matrix = [-1, 0, 0, 0, 1, 0, -1, 0, 0, 1, 0, 0, -1, 0, 1, 0, 0, 0, 1, 0];
      view.filters = [filter];
      view.x = 8;
      spawn(nearAndFar());
      return step();
    });
    expect(boxOf(picture, [255, 255, 0])).toEqual([32, 24, 48, 40]);
    expect(boxOf(picture, [0, 255, 255])).toEqual([24, 16, 56, 48]);
  });

  test.each(['stencil', 'sprite'])('is cut by a %s mask, which still holds for what comes after', async (kind) => {
    const picture = await run(({ app, pixi, setUp, nearAndFar }, kind) => {
      const { view, spawn, step } = setUp({ shadows: { size: 64 } });
      const group = app.stage.addChild(new pixi.Container());
      group.addChild(view, new pixi.Graphics().rect(0, 56, 64, 8).fill(0x00ff00));
      const sprite = new pixi.Sprite({ texture: pixi.Texture.WHITE, width: 32, height: 64 });
      group.mask = app.stage.addChild(kind === 'sprite' ? sprite : new pixi.Graphics().rect(0, 0, 32, 64).fill(0));
      spawn(nearAndFar());
      return step();
    }, kind);
    expect(boxOf(picture, BLUE)).toEqual([24, 24, 32, 40]);
    expect(boxOf(picture, RED)).toEqual([16, 16, 32, 48]);
    expect(boxOf(picture, GREEN)).toEqual([0, 56, 32, 64]);
  });

  test('draws into a render texture, and when cached as one', async () => {
    const pictures = await run(({ app, pixi, setUp, nearAndFar, shoot, updateAnimation }) => {
      const { world, view, spawn } = setUp();
      spawn(nearAndFar(), [0, 1, 0]);
      updateAnimation(world, 0);
      const target = pixi.RenderTexture.create({ width: 64, height: 64 });
      app.renderer.render({ container: app.stage, target });
      view.visible = false;
      const sprite = app.stage.addChild(new pixi.Sprite(target));
      const throughTexture = shoot();
      sprite.destroy();
      view.visible = true;
      view.cacheAsTexture(true);
      return [throughTexture, shoot()];
    });
    for (const picture of pictures) expect(boxOf(picture, BLUE)).toEqual([24, 8, 40, 24]);
  });

  test('follows a resize and the resolution', async () => {
    const { wide, fine, coarse, size } = await run(({ app, setUp, card, RED }) => {
      const { view, spawn, step } = setUp();
      spawn(card({ color: RED }), [1 / 32, 0, 0]);
      step();
      app.renderer.resize(96, 32);
      view.resize(0, 0);
      step();
      view.resize(96, 32);
      const wide = step();
      app.renderer.resize(64, 64, 2);
      view.resize(64, 64);
      const fine = step();
      view.resolution = 0.25;
      return { wide, fine, coarse: step(), size: [view.width, view.height] };
    });
    expect(boxOf(wide, RED)).toEqual([40, 8, 56, 24]);
    expect(boxOf(fine, RED)).toEqual([33, 32, 97, 96]);
    expect(fine.findColor(BLACK, 0).count).toBe(128 * 128 - 64 * 64);
    expect(coarse.findColor(RED).count).toBeLessThan(60 * 60);
    expect(size).toEqual([64, 64]);
  });

  test('antialiasing blends edges, and only when it is on', async () => {
    const pictures = await run(({ setUp, rigid, RED }) => {
      const { view, spawn, step } = setUp();
      spawn(rigid({ positions: [-2, -2, 0, 2, -1.3, 0, 0.4, 2, 0], material: { shading: 'unlit', color: RED } }));
      const off = step();
      view.antialias = true;
      return [off, step()];
    });
    const [off, on] = pictures.map((picture) => picture.find(([red]) => red > 20 && red < 235).count);
    expect(off).toBe(0);
    expect(on).toBeGreaterThan(60);
  });

  test('two views show one world, and one outlives the other', async () => {
    const [both, left] = await run(({ setUp, traveller, play }) => {
      const first = setUp({ width: 32 });
      const second = setUp({ world: first.world, width: 32, x: 32 });
      second.view.camera.position = [0, 1, 10];
      second.view.camera.target = [0, 1, 0];
      play(first.world, first.spawn(traveller()), 'Travel');
      const both = first.step();
      first.view.destroy();
      return [both, second.step(0.05)];
    });
    expect([both.at(16, 32), both.at(48, 48), both.at(48, 32)]).toEqual([RED, RED, BLACK]);
    expect(boxOf(left, RED)).toEqual([48, 40, 64, 56]);
  });

  test('with no entity to be seen, nothing is drawn', async () => {
    const pictures = await run(({ bitecs, setUp, card, setAppearance, RED }) => {
      const { world, spawn, step } = setUp({ background: 0x0000ff });
      const empty = step();
      const model = card({ color: RED });
      const [hidden, removed] = [spawn(model), spawn(model), spawn(model, [50, 0, 0])];
      step();
      setAppearance(world, hidden, { visible: false });
      bitecs.removeEntity(world, removed);
      return [empty, step()];
    });
    for (const picture of pictures) {
      expect(picture.findColor(BLUE, 0).count).toBe(64 * 64);
      expect(picture.stats).toMatchObject({ drawCalls: 0, entities: 0 });
    }
  });

  test('worldToScreen and screenToRay agree with the picture', async () => {
    const { picture, point, behind, ray } = await run(({ setUp, card, PerspectiveCamera, RED }) => {
      const camera = new PerspectiveCamera({ position: [1, 2, 5], target: [0, 0, 0] });
      const { view, spawn, step } = setUp({ camera, height: 48 });
      spawn(card({ color: RED }, { half: 0.2 }), [1, 0.5, -1]);
      const point = view.worldToScreen([1, 0.5, -1]);
      const { origin, direction } = view.screenToRay(point);
      const ray = Array.from(origin, (start, axis) => start + direction[axis] * Math.hypot(1.5, 6));
      return { picture: step(), point, behind: view.worldToScreen([2, 4, 10]), ray };
    });
    const { x, y } = picture.findColor(RED);
    expect(Math.hypot(x - point.x, y - point.y)).toBeLessThan(0.75);
    expect([point.visible, behind.visible]).toEqual([true, false]);
    [1, 0.5, -1].forEach((wanted, axis) => expect(ray[axis]).toBeCloseTo(wanted, 4));
  });

  test('lines are hidden by what is nearer, unless they are on top', async () => {
    const [lined, plain] = await run(({ setUp, card, RED }) => {
      const { view, spawn, step } = setUp();
      spawn(card({ color: RED }));
      const remove = view.addLines(({ depthTested, onTop }) => {
        depthTested.add([-2, 0.53, -1], [2, 0.53, -1], 0x00ff00);
        onTop.add([-2, -0.53, -1], [2, -0.53, -1], 0x0000ff);
      });
      const lined = step();
      remove();
      return [lined, step()];
    });
    expect([lined.at(4, 23), lined.at(32, 23), lined.at(32, 40)]).toEqual([GREEN, RED, BLUE]);
    expect(plain.findColor(BLUE).count).toBe(0);
  });

  test('Assets.load returns a model, from any URL that names one', async () => {
    const { picture, clips, missing } = await run(async ({ pixi, setUp }) => {
      const man = await pixi.Assets.load({ src: '/models/man.glb?v=1', data: { renameClips: { Walk: 'Stroll' } } });
      const { spawn, step } = setUp({ camera: undefined });
      spawn(man);
      const missing = await pixi.Assets.load('/nobody.fbx').catch((error: Error) => error.message);
      return { picture: step(), clips: man.clips.map(({ name }: { name: string }) => name), missing };
    });
    const { top, bottom } = picture.find((color) => Math.max(...color) > 0);
    expect(bottom - top).toBeGreaterThan(30);
    expect(clips).toContain('Stroll');
    expect(missing).toContain('Cannot open "nobody.fbx"');
    expect(await kitPage.page.takeErrors()).toEqual([expect.stringContaining('404')]);
  });

  test('Assets.load warns when its cache ignores data, and a fragment gives a second model', async () => {
    const { counts, warning, clips } = await run(async ({ pixi: { Assets } }) => {
      const request = (id: string, Walk: string, more = {}) => {
        return { src: `/models/man.glb?${id}`, data: { renameClips: { Walk }, onProgress() {} }, ...more };
      };
      const loadTwice = (first: object, second: object | string) =>
        Promise.all([Assets.load(first), Assets.load(second)]);
      const clips: string[][] = [];
      const cases = {
        equal: () => loadTwice(request('a', 'A'), request('a', 'A')),
        byKey: () => Assets.load('/models/man.glb?a'),
        later: () => Assets.load(request('a', 'B')),
        again: () => Assets.load(request('a', 'B')),
        atOnce: () => loadTwice(request('b', 'A'), request('b', 'B')),
        aliases: () => Assets.load([request('c', 'A', { alias: 'c1' }), request('c', 'B', { alias: 'c2' })]),
        bundle() {
          Assets.addBundle('d', [request('d', 'A', { alias: 'd1' }), request('d', 'B', { alias: 'd2' })]);
          return Assets.loadBundle('d');
        },
        async fragment() {
          for (const model of await loadTwice(request('e', 'A'), request('e#2', 'B'))) {
            clips.push(
              model.clips.map(({ name }: { name: string }) => name).filter((name: string) => name.length === 1),
            );
          }
        },
      };
      const { warn } = console;
      const warnings: string[] = [];
      const counts: Record<string, number> = {};
      console.warn = (...words) => warnings.push(words.join(' '));
      try {
        for (const [name, load] of Object.entries(cases)) {
          const before = warnings.length;
          await load();
          counts[name] = warnings.length - before;
        }
      } finally {
        console.warn = warn;
      }
      return { counts, warning: warnings[0], clips };
    });
    expect(counts).toEqual({ equal: 0, byKey: 0, later: 1, again: 0, atOnce: 1, aliases: 1, bundle: 1, fragment: 0 });
    expect(warning).toMatch(/man\.glb\?a.*different data \(renameClips\).*fragment/);
    expect(clips).toEqual([['A'], ['B']]);
  });

  test('takes pointer events over the whole picture, and no farther', async () => {
    await run(({ setUp }) => {
      const { view, step } = setUp({ x: 16, width: 32, eventMode: 'static' });
      view.on('pointerdown', (event) => (view.label += ` ${event.getLocalPosition(view).x}`)).label = 'At';
      step();
    });
    for (const x of [8, 20, 44, 56]) await kitPage.page.page.mouse.click(x, 32);
    expect(await run(({ app }) => app.stage.children[0].label)).toBe('At 4 28');
  });

  test('bad settings are refused by name', async () => {
    const messages = await run(({ setUp, card, messageOf, ModelView }) => {
      const { view } = setUp();
      return [
        messageOf(() => new ModelView({ width: 1, height: 1 } as never)),
        messageOf(() => view.resize(NaN, 1)),
        messageOf(() => (view.levelOfDetail = { bakebelow: 3 } as never)),
        messageOf(() => view.setMaterial(card({ name: 'Skin' }), {}, 'skin')),
        messageOf(() => view.setMaterial(card(), { shading: 'glossy' } as never)),
      ];
    });
    const wanted = [
      'createWorld',
      'width must be a finite number, 0 or more, but is NaN',
      'Did you mean "bakeBelow"',
      'Did you mean "Skin"',
      'one of "lit", "unlit", "toon", but is "glossy"',
    ];
    wanted.forEach((words, index) => expect(messages[index]).toContain(words));
  });
});
