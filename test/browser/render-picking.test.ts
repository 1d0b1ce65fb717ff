import { expect, test } from 'vitest';
import { BLACK, BLUE, boxOf, GREEN, RED, useKits, WHITE } from '../support/browser-render.js';

/** Lines are a pixel or two wide, about the place where they lie. */
function expectBox(picture, color, wanted) {
  boxOf(picture, color).forEach((side, i) => expect(Math.abs(side - wanted[i]), `side ${i}`).toBeLessThanOrEqual(1));
}

useKits().onBoth((kitPage) => {
  const { run } = kitPage;

  test('a real click picks the posed model in a view that is moved and scaled', async () => {
    const { eid, left, top, picture } = await run(({ app, setUp, traveller, play }) => {
      const { world, view, spawn, step } = setUp({ x: 16, y: 8, scale: 0.5, eventMode: 'static' });
      const eid = spawn(traveller());
      play(world, eid, 'Travel');
      globalThis.hits = [];
      view.on('pointertap', (event) => globalThis.hits.push(view.pick(event) ?? 'nothing'));
      const { left, top } = app.canvas.getBoundingClientRect();
      return { eid, left, top, picture: step(0.1) };
    });
    expect([picture.at(42, 22), picture.at(32, 24)]).toEqual([RED, BLACK]);
    await kitPage.page.page.mouse.click(left + 42, top + 22);
    await kitPage.page.page.mouse.click(left + 32, top + 24);
    const [hit, atRest] = await run(() => globalThis.hits);
    expect(hit).toMatchObject({ entity: eid, part: 'Body', bone: 'Body' });
    expect(hit.point).toEqual([1.25, 0.25, 0].map((value) => expect.closeTo(value, 3)));
    expect(atRest).toBe('nothing');
  });

  test('a view picks what it shows, whatever the camera clips or the level of detail', async () => {
    const { picture, picked, shown, outside, message } = await run((kit) => {
      const camera = new kit.PerspectiveCamera({ position: [0, 0, 10], target: [0, 0, 0], near: 2, far: 12 });
      const { world, view, spawn, step } = kit.setUp({ camera, levelOfDetail: true });
      const blue = kit.card({ color: kit.BLUE }, { half: 20 });
      spawn(blue, [0, 0, 9]);
      spawn(blue, [0, 0, -3]);
      spawn(blue, [0, 0, 3], [1, 1, -1]);
      const shown = spawn(kit.traveller(1.1), [-5, 0, 0]);
      kit.play(world, shown, 'Travel');
      const picture = step(0.6);
      const picked = Array.from({ length: 64 }, (_, x) => view.pick({ x: x + 0.5, y: 32.5 })?.entity ?? 0);
      const outside = view.pick({ x: -1, y: 32 }, { backFaces: true });
      return { picture, picked, shown, outside, message: kit.messageOf(() => view.pick(new PointerEvent('click'))) };
    });
    expect(picked).toContain(shown);
    expect(picked).toEqual(picked.map((_, x) => (picture.at(x, 32)[0] > 0 ? shown : 0)));
    expect(picture.findColor(BLUE).count).toBe(0);
    expect(outside).toBeUndefined();
    expect(message).toMatch(/must be a Pixi pointer event, .* but is an instance of PointerEvent/);
  });

  test('skeletons and bounds follow the animation, for the entities asked for, until they are removed', async () => {
    const [all, one, none] = await run(({ setUp, traveller, play, showSkeletons, showBounds }) => {
      const { world, view, spawn, step } = setUp();
      const entities = new Set([spawn(traveller(), [-1, 1, 0]), spawn(traveller(), [-1, -1, 0])]);
      for (const eid of entities) play(world, eid, 'Travel');
      const removers = [showSkeletons(view, { color: 'white' }), showBounds(view, { entities, color: 0x00ff00 })];
      const first = step(0.1);
      entities.delete([...entities][0]);
      const second = step(0.1);
      for (const remove of removers) remove();
      return [first, second, step()];
    });
    expectBox(all, WHITE, [16, 16, 32, 48]);
    expectBox(all, GREEN, [24, 8, 40, 56]);
    expectBox(one, WHITE, [16, 16, 48, 48]);
    expectBox(one, GREEN, [40, 40, 56, 56]);
    expect(one.at(44, 52)).toEqual(RED);
    expect(none.findColor(WHITE).count + none.findColor(GREEN).count).toBe(0);
  });

  test('a highlighted part is a wireframe that follows it, shows faintly when covered, and goes with it', async () => {
    const { moved, covered, reused, message } = await run((kit) => {
      const { world, view, spawn, step } = kit.setUp();
      const eid = spawn(kit.traveller());
      kit.play(world, eid, 'Travel');
      kit.highlightPart(view, eid, 'Body', { color: 0x00ff00 });
      const message = kit.messageOf(() => kit.highlightPart(view, eid, 'body'));
      const moved = step(0.1);
      spawn(kit.card({ color: kit.BLUE }, { half: 2 }), [0, 0, 5]);
      const covered = step();
      kit.bitecs.removeEntity(world, eid);
      spawn(kit.traveller());
      return { moved, covered, reused: step(), message };
    });
    expectBox(moved, GREEN, [40, 24, 56, 40]);
    expect([moved.at(48, 31), moved.at(44, 28), moved.at(52, 36)]).toEqual([GREEN, RED, RED]);
    expect(covered.findColor(GREEN).count).toBe(0);
    expect(covered.at(48, 31)[1]).toBeGreaterThan(20);
    expect(reused.findColor(BLUE).count).toBe(64 * 64);
    expect(message).toMatch(/Did you mean "Body"/);
  });
});
