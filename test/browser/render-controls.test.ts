import { describe, expect, test } from 'vitest';
import type { OrbitControls, OrbitControlsOptions } from 'ossature/pixi';
import { drag, swipe } from '../support/browser-input.js';
import { BLUE, GREEN, RED, useKits, type KitPage } from '../support/browser-render.js';
import type { Picture, Rgb } from '../support/browser.js';

declare const controls: OrbitControls;
declare const taps: boolean[];

const { onBoth } = useKits({ width: 400, height: 400, touch: true });
/** In a picture of 200 pixels, a drag of this many turns by a right angle. */
const QUARTER = 25 * Math.PI;

/** Shows balls: red at the origin, green 1 to its right and blue 1 in front. At the origin a unit is 50 pixels. */
function setUp({ run }: KitPage, kind: string, camera: string, options: OrbitControlsOptions = {}) {
  return run(
    (kit, { kind, camera, options }) => {
      kit.app.renderer.resize(300, 200);
      // Without this a phone shrinks the page, and scales the wheel to match.
      document.head.innerHTML = '<meta name="viewport" content="width=device-width, initial-scale=1">';
      Object.assign(kit.app.canvas.style, { position: 'absolute', left: 0, top: 0 });
      const { view, spawn, step } = kit.setUp({ width: 200, height: 200 });
      if (camera === 'perspective') {
        view.camera = new kit.PerspectiveCamera({ position: [0, 0, 20], target: [0, 0, 0], fov: 2 * Math.atan(0.1) });
      }
      const ball = (color: number, radius: number) =>
        kit.createSphere({ color, radius, material: { shading: 'unlit' } });
      spawn(ball(0xff0000, 0.3));
      spawn(ball(0x00ff00, 0.1), [1, 0, 0]);
      spawn(ball(0x0000ff, 0.1), [0, 0, 1]);
      const controls = new kit[kind as 'OrbitControls'](view, options);
      const taps: boolean[] = [];
      view.on('pointertap', () => taps.push(controls.dragged));
      Object.assign(globalThis, { controls, taps });
      step();
    },
    { kind, camera, options },
  );
}

function expectAt(picture: Picture, color: Rgb, x: number, y: number) {
  const found = picture.findColor(color);
  expect(Math.hypot(found.x - x, found.y - y), `it is at ${found.x}, ${found.y}`).toBeLessThan(2);
}

onBoth((kit) => {
  const { run } = kit;
  const shoot = () => run((kit) => kit.shoot());
  const glide = (seconds: number, frames: number) =>
    run(
      (kit, [seconds, frames]) => {
        for (let frame = 0; frame < frames; frame++) controls.update(seconds / frames);
        return kit.shoot();
      },
      [seconds, frames],
    );

  describe.each(['perspective', 'orthographic'])('%s', (camera) => {
    test('the mouse turns, pans and zooms', async () => {
      const { page } = kit.page;
      await setUp(kit, 'OrbitControls', camera);
      await drag(page, [50, 100], [50 + QUARTER, 100]);
      expectAt(await shoot(), BLUE, 150, 100);
      await drag(page, [100, 100], [70, 120], 'right');
      expectAt(await shoot(), RED, 70, 120);
      await page.keyboard.down('Shift');
      await drag(page, [70, 120], [100, 100]);
      await page.keyboard.up('Shift');
      expectAt(await shoot(), RED, 100, 100);
      await page.mouse.wheel(0, -200);
      await expect.poll(async () => (await shoot()).findColor(BLUE).x, { timeout: 60_000 }).toBeGreaterThan(160);
      expectAt(await shoot(), BLUE, 100 + 50 * Math.exp(0.3), 100);
    });

    test('one finger turns, and two pinch and pan', async () => {
      const { page } = kit.page;
      await setUp(kit, 'OrbitControls', camera);
      await swipe(page, [
        [
          [80, 100],
          [70, 100],
        ],
        [
          [120, 100],
          [130, 100],
        ],
      ]);
      expectAt(await shoot(), GREEN, 175, 100);
      await swipe(page, [
        [
          [80, 100],
          [40, 100],
        ],
        [
          [120, 100],
          [80, 100],
        ],
      ]);
      const panned = await shoot();
      expect(panned.findColor(GREEN).x - panned.findColor(RED).x).toBeCloseTo(75, -1);
      expect(panned.findColor(RED).x).toBeLessThan(70);
      await run(() => controls.frame({ min: [-2, 0, 0], max: [2, 0, 0] }));
      await swipe(page, [
        [
          [150, 100],
          [150 - QUARTER, 100],
        ],
      ]);
      expectAt(await shoot(), BLUE, 50, 100);
    });
  });

  test('a trackball goes over the pole, and two fingers twist it', async () => {
    const { page } = kit.page;
    await setUp(kit, 'TrackballControls', 'orthographic');
    await swipe(page, [
      [
        [60, 100],
        [100, 60],
      ],
      [
        [140, 100],
        [100, 140],
      ],
    ]);
    const twisted = await shoot();
    const [red, green] = [twisted.findColor(RED), twisted.findColor(GREEN)];
    expect([green.x - red.x, green.y - red.y]).toEqual([expect.closeTo(0, -0.5), expect.closeTo(50, -0.5)]);
    await run(() => controls.frame({ min: [-2, 0, 0], max: [2, 0, 0] }));
    // From the middle to 45° round the ball is a right angle.
    await drag(page, [100, 100], [100, 100 + 100 * Math.SQRT1_2]);
    expectAt(await shoot(), BLUE, 100, 150);
    await drag(page, [100, 100], [100, 100 + 100 * Math.SQRT1_2]);
    expectAt(await shoot(), GREEN, 100, 50);
  });

  test('a flick glides as far at any frame rate, and a rested or cancelled one not at all', async () => {
    const after = async (frames: number, options: Parameters<typeof swipe>[2]) => {
      await run((kit) => kit.clear());
      await setUp(kit, 'OrbitControls', 'orthographic');
      await swipe(
        kit.page.page,
        [
          [
            [100, 100],
            [110, 100],
          ],
        ],
        options,
      );
      return glide(3, frames);
    };
    // The drag turns by 0.2 in 0.1 s, and the glide by that speed times the inertia.
    expectAt(await after(2, { rest: 0 }), BLUE, 100 + 50 * Math.sin(0.7), 100);
    expectAt(await after(400, { rest: 0 }), BLUE, 100 + 50 * Math.sin(0.7), 100);
    expectAt(await after(10, { rest: 0.5 }), BLUE, 100 + 50 * Math.sin(0.2), 100);
    expectAt(await after(10, { rest: 0, end: 'touchCancel' }), BLUE, 100 + 50 * Math.sin(0.2), 100);
    // The cancelled finger is forgotten, or this would be a pinch.
    await swipe(kit.page.page, [
      [
        [100, 100],
        [130, 100],
      ],
    ]);
    expectAt(await shoot(), BLUE, 100 + 50 * Math.sin(0.8), 100);
  });

  test('limits hold', async () => {
    const { page } = kit.page;
    await setUp(kit, 'OrbitControls', 'orthographic', {
      minYaw: -Math.PI / 6,
      maxPitch: 0,
      minDistance: 3.2,
      pan: false,
    });
    await drag(page, [20, 20], [180, 180]);
    await drag(page, [20, 20], [180, 180], 'middle');
    expectAt(await shoot(), BLUE, 125, 100);
    await swipe(page, [
      [
        [90, 100],
        [10, 100],
      ],
      [
        [110, 100],
        [190, 100],
      ],
    ]);
    expectAt(await shoot(), BLUE, 100 + 25 * 1.25, 100);
  });

  test('a drag may leave the view but not start outside it, and a tap is told from a drag', async () => {
    const { page } = kit.page;
    await setUp(kit, 'OrbitControls', 'orthographic');
    const before = await shoot();
    await drag(page, [250, 100], [100, 100]);
    await drag(page, [100, 100], [103, 100]);
    expect((await shoot()).countDifferences(before)).toBe(0);
    await drag(page, [190, 100], [190 + 2 * QUARTER, 100]);
    await page.mouse.move(100, 50);
    expectAt(await shoot(), GREEN, 50, 100);
    await drag(page, [100, 100], [150, 100]);
    expect(await run(() => taps)).toEqual([false, true]);
  });

  test.each(['destroyed', 'disabled'])('once %s, they leave input to the page', async (how) => {
    const { page } = kit.page;
    await setUp(kit, 'OrbitControls', 'orthographic');
    const areTaken = async () => {
      await page.mouse.move(101, 101);
      return run(({ app }) =>
        [WheelEvent, MouseEvent].map((Kind) => {
          const init = { cancelable: true, clientX: 100, clientY: 100 };
          return !app.canvas.dispatchEvent(new Kind(Kind === WheelEvent ? 'wheel' : 'contextmenu', init));
        }),
      );
    };
    expect(await areTaken()).toEqual([true, true]);
    const listeners = await run(({ app }, how) => {
      if (how === 'destroyed') controls.destroy();
      else controls.enabled = false;
      return app.stage.children[0].eventNames();
    }, how);
    if (how === 'destroyed') expect(listeners).toEqual(['pointertap']);
    const before = await shoot();
    await drag(page, [50, 100], [150, 100]);
    await page.mouse.wheel(0, -200);
    expect(await areTaken()).toEqual([false, false]);
    expect((await glide(1, 1)).countDifferences(before)).toBe(0);
  });

  test('mistakes are named', async () => {
    const messages = await run(({ setUp, messageOf, OrbitControls, TrackballControls }) => {
      const { view } = setUp();
      return [
        messageOf(() => new OrbitControls(view.camera as never)),
        messageOf(() => new OrbitControls(view, { inertia: true as never })),
        messageOf(() => new OrbitControls(view, { minDistance: 5, maxDistance: 2 })),
        messageOf(() => new TrackballControls(view, { minPitch: 0 } as never)),
        messageOf(() => new TrackballControls(view).update(undefined as never)),
      ];
    });
    expect(messages).toEqual([
      'The first argument of controls must be a ModelView, but is an instance of OrthographicCamera.',
      'OrbitControls: inertia must be a number, but is true.',
      'OrbitControls: minDistance must be at most maxDistance, 2, but is 5.',
      expect.stringContaining('TrackballControls has no option "minPitch"'),
      'dt must be a finite number, 0 or more, but is undefined. It is in seconds.',
    ]);
  });
});
