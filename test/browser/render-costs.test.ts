import { expect, test } from 'vitest';
import { boxOf, RED, useKits } from '../support/browser-render.js';

/** Counts links, and writes to the texture that the last draw read its poses from. */
function watchDevices() {
  const counts = { links: 0, waits: 0, pending: new Set<unknown>(), rewrites: 0, hasParallel: true };
  const wrap = (
    owner: object,
    name: string,
    call: (self: never, args: unknown[], original: () => never) => unknown,
  ) => {
    const original = Reflect.get(owner, name);
    Reflect.set(owner, name, function (this: never, ...args: unknown[]) {
      return call(this, args, () => original.apply(this, args) as never);
    });
  };
  const before = (owner: object, name: string, note: (self: never, args: unknown[]) => unknown) => {
    wrap(owner, name, (self, args, original) => (note(self, args), original()));
  };

  // Not every driver has the extension, so it is imitated: a link is done once its status has been asked twice.
  const gl = WebGL2RenderingContext.prototype;
  const COMPLETION_STATUS_KHR = 0x91b1;
  const polled = new WeakSet<object>();
  wrap(gl, 'getExtension', (_, [name], original) => {
    if (name !== 'KHR_parallel_shader_compile') return original();
    return counts.hasParallel ? { COMPLETION_STATUS_KHR } : null;
  });
  before(gl, 'linkProgram', (_, [program]) => (counts.links++, counts.pending.add(program)));
  before(gl, 'deleteProgram', (_, [program]) => counts.pending.delete(program));
  wrap(gl, 'getProgramParameter', (_, [program, name], original) => {
    if (name === COMPLETION_STATUS_KHR) {
      if (polled.has(program!)) counts.pending.delete(program);
      polled.add(program!);
      return !counts.pending.has(program);
    }
    if (counts.pending.delete(program)) counts.waits++;
    return original();
  });
  before(GPUDevice.prototype, 'createRenderPipeline', () => (counts.links++, counts.waits++));
  wrap(GPUDevice.prototype, 'createRenderPipelineAsync', (_, __, original) => {
    const made: Promise<unknown> = original();
    counts.links++;
    counts.pending.add(made);
    return made.finally(() => counts.pending.delete(made));
  });

  let read: unknown;
  const bound = (context: WebGL2RenderingContext) => context.getParameter(gl.TEXTURE_BINDING_2D_ARRAY);
  before(gl, 'drawElementsInstanced', (context: WebGL2RenderingContext) => {
    const unit = context.getParameter(gl.ACTIVE_TEXTURE);
    context.activeTexture(gl.TEXTURE0);
    read = bound(context);
    context.activeTexture(unit);
  });
  for (const name of ['texSubImage3D', 'copyTexSubImage3D']) {
    before(gl, name, (context) => (counts.rewrites += Number(bound(context) === read)));
  }

  /** Draws until nothing is left to link, and returns the most links that one of those frames started. */
  async function settle(step: () => unknown) {
    let most = 0;
    for (let links = -1; links !== counts.links || counts.pending.size > 0;) {
      links = counts.links;
      step();
      most = Math.max(most, counts.links - links);
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
    return most;
  }
  Object.assign(globalThis, { counts, settle });
}

declare const counts: { links: number; waits: number; rewrites: number; hasParallel: boolean };
declare function settle(step: () => unknown): Promise<number>;
const { webgl, onBoth } = useKits({ before: watchDevices });

onBoth(({ run, renderer }) => {
  test.each(renderer === 'webgl' ? [true, false] : [true])(
    'after a first frame, no fade, mirror, shadow or material links anything (in the background: %s)',
    async (hasParallel) => {
      const { links, waits, changes } = await run(async (kit, hasParallel) => {
        counts.hasParallel = hasParallel;
        const { world, view, spawn, step } = kit.setUp({ antialias: true });
        const model = kit.ribbon();
        view.setMaterial(model, { doubleSided: false });
        const eid = spawn(model);
        await settle(step);
        counts.hasParallel = true;
        counts.links = counts.waits = 0;
        let changes = 0;
        for (const alphaMode of ['opaque', 'cutout', 'blend'] as const) {
          for (let bits = 0; bits < 32; bits++, changes++) {
            view.setMaterial(model, { alphaMode, doubleSided: !!(bits & 1), color: [1, 0, 0, bits & 2 ? 0.6 : 1] });
            kit.setAppearance(world, eid, { opacity: bits & 4 ? 0.5 : 1 });
            kit.setTransform(world, eid, { scale: [bits & 8 ? -1 : 1, 1, 1] });
            view.shadows = !!(bits & 16) && { size: 16 };
            kit.updateAnimation(world, 0);
            kit.app.render();
          }
        }
        return { links: counts.links, waits: counts.waits, changes };
      }, hasParallel);
      expect({ links, waits, changes }).toEqual({ links: 0, waits: 0, changes: 96 });
    },
  );

  test('a prepared model and a new custom shader are linked one a frame, and their first use waits for none', async () => {
    const { most, waits, shown } = await run(async (kit) => {
      const { view, spawn, step } = kit.setUp({ shadows: { size: 16 } });
      const plain = kit.card({}, { z: -1 });
      spawn(plain);
      await settle(step);
      counts.waits = 0;

      const painted = await kit.prepareModel(kit.rigid({ ...kit.square(), colors: Array(4).fill(kit.RED) }));
      const shader = new kit.CustomShader({
        glsl: 'vec4 shade(Surface surface) { return vec4(1.0, 0.0, 0.0, 1.0); }',
        wgsl: 'fn shade(surface: Surface) -> vec4f { return vec4f(1.0, 0.0, 0.0, 1.0); }',
      });
      // Faults in shaders that are never used are no faults.
      new kit.CustomShader({ glsl: 'broken' });
      new kit.CustomShader({ wgsl: 'broken' });
      const most = await settle(step);
      spawn(painted, [1, 0, 0]);
      view.setMaterial(plain, { shader });
      return { most, shown: step(), waits: counts.waits };
    });
    expect({ most, waits }).toEqual({ most: 1, waits: 0 });
    expect(boxOf(shown, RED)).toEqual([16, 16, 64, 48]);
  });

  test.each([false, true])('no level of detail waits for a link (custom shader: %s)', async (isCustom) => {
    const { waits, triangles } = await run(async ({ pixi, setUp, CustomShader, OrthographicCamera }, isCustom) => {
      const man = await pixi.Assets.load('/models/man.glb');
      const camera = new OrthographicCamera({ position: [0, 1, 10], target: [0, 1, 0], height: 0.5 });
      const { view, spawn, step } = setUp({
        camera,
        shadows: { size: 16 },
        levelOfDetail: { trianglesPerPixel: Infinity },
      });
      const glsl = 'vec4 shade(Surface surface) { return surface.color; }';
      const wgsl = 'fn shade(surface: Surface) -> vec4f { return surface.color; }';
      if (isCustom) view.setMaterial(man, { shader: new CustomShader({ glsl, wgsl }) });
      spawn(man);
      await settle(step);
      counts.waits = 0;
      const triangles = [0.5, 2, 4, 8, 16, 32, 64].map((height) => {
        camera.height = height;
        return step().stats.triangles;
      });
      return { waits: counts.waits, triangles };
    }, isCustom);
    expect(triangles.at(-1)).toBeLessThan(triangles[0] / 20);
    expect(waits).toBe(0);
  });

  test('one entity that moves or changes its values sends little, and is drawn anew', async () => {
    const { still, moved, valued } = await run(({ setUp, card, setTransform, setAppearance, CustomShader }) => {
      const { world, view, spawn, step } = setUp();
      const model = card({}, { half: 0.25 });
      const glsl = 'vec4 shade(Surface surface) { return vec4(surface.values.xyz, 1.0); }';
      const wgsl = 'fn shade(surface: Surface) -> vec4f { return vec4f(surface.values.xyz, 1.0); }';
      view.setMaterial(model, { shader: new CustomShader({ glsl, wgsl }) });
      const entities = Array.from({ length: 2000 }, () => spawn(model, [-1, 0, 0], [0.1, 0.1, 0.1]));
      setAppearance(world, entities[1200], { values: [1, 0, 0, 0] });
      const [, still] = [step(), step()];
      setTransform(world, entities[1200], { position: [1, 0, 0], scale: [1, 1, 1] });
      const moved = step();
      setAppearance(world, entities[1200], { values: [0, 0, 1, 0] });
      return { still, moved, valued: step() };
    });
    expect(still.stats.bytesUploaded).toBeLessThan(512);
    for (const { stats } of [moved, valued]) expect(stats.bytesUploaded - still.stats.bytesUploaded).toBe(4096);
    expect([boxOf(moved, RED), valued.at(48, 32)]).toEqual([
      [44, 28, 52, 36],
      [0, 0, 255],
    ]);
  });

  test('a throttled crowd uploads its share of the poses, and shows every one that it has', async () => {
    const { full, throttled, rewrites } = await run(({ setUp, createModel, square, play, RED }) => {
      const bones = Array.from({ length: 200 }, (_, bone) => ({ name: `Bone${bone}` }));
      const parts = bones.map((_, bone) => ({ ...square({ color: RED }, { half: bone ? 0 : 1 / 32 }), bone }));
      const slide = { bone: 'Bone0', path: 'translation' as const, times: [0, 1], values: [0, 0, 0, 3.75, 0, 0] };
      const model = createModel({ bones, parts, clips: [{ name: 'Slide', channels: [slide] }] });
      counts.rewrites = 0;
      const [full, throttled] = [false, { bakeBelow: 0, meshError: 0 }].map((levelOfDetail) => {
        const { world, view, spawn, step } = setUp({ levelOfDetail });
        // A dot in each row of pixels, which moves a pixel a frame.
        for (let row = 0; row < 64; row++) play(world, spawn(model, [-63 / 32, (63 - 2 * row) / 32, 0]), 'Slide');
        const frames = Array.from({ length: 16 }, () => step(1 / 60));
        view.destroy();
        return frames.slice(8);
      });
      return { full, throttled, rewrites: counts.rewrites };
    });
    const bytes = (frames: typeof full) => frames.reduce((sum, { stats }) => sum + stats.bytesUploaded, 0);
    expect(bytes(throttled) / bytes(full)).toBeLessThan(0.42);
    expect(rewrites).toBe(0);
    for (let row = 0; row < 64; row++) {
      const [exact, held] = [full, throttled].map((frames) =>
        frames.map((at) => at.find(([r], _, y) => r > 0 && y === row).left),
      );
      const lags = exact.map((column, frame) => column - held[frame]);
      expect(lags.toSorted(), `row ${row}`).toEqual([0, 0, 1, 1, 2, 2, 3, 3]);
    }
  });
});

test('without float render targets, WebGL2 uploads to each palette texture what it missed', async () => {
  const pictures = await webgl.run(({ app, setUp, traveller, ribbon, play }) => {
    const { gl } = app.renderer as { gl: WebGL2RenderingContext };
    const { getExtension } = gl;
    gl.getExtension = (name: string) => (name === 'EXT_color_buffer_float' ? null : getExtension.call(gl, name));
    const { world, spawn, step } = setUp();
    const mover = spawn(traveller());
    const filler = ribbon();
    const others = Array.from({ length: 200 }, () => spawn(filler, [0, 1.9, 0], [0.001, 0.001, 0.001]));
    step();
    play(world, mover, 'Travel', { time: 0.1, speed: 0 });
    play(world, others[199], 'Bend');
    const pictures = [0.1, 0.1, 0.1].map(step);
    Reflect.deleteProperty(gl, 'getExtension');
    return pictures;
  });
  for (const picture of pictures) expect(boxOf(picture, RED)).toEqual([40, 24, 56, 40]);
});
