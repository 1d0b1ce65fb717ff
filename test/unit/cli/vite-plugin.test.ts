import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadModel, parseModel } from 'ossature/import';
import { readModel } from 'ossature/node';
import ossature, { type ConvertConfig } from 'ossature/vite';
import { build, createLogger, createServer, type InlineConfig } from 'vite';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { figure, folderOf, png, textured, toGlb } from '../../support/pipeline.js';

function project(files: Record<string, Uint8Array | string>, model: string, config?: ConvertConfig | string) {
  const root = folderOf({
    'index.html': '<script type="module" src="/main.js"></script>',
    'main.js': `import url from './${model}?model'; console.log(url);`,
    ...files,
  });
  const warnings: string[] = [];
  const customLogger = { ...createLogger('silent'), warn: (message: string) => void warnings.push(message) };
  const options: InlineConfig = {
    root,
    base: '/game/',
    configFile: false,
    logLevel: 'silent',
    customLogger,
    plugins: [ossature(config)],
  };
  return { root, warnings, options };
}

async function serve(options: InlineConfig) {
  const server = await createServer({ ...options, server: { host: '127.0.0.1', port: 0 } });
  onTestFinished(() => server.close());
  const watching = new Promise<void>((resolve) => server.watcher.once('ready', () => resolve()));
  await server.listen();
  await Promise.race([watching, vi.waitUntil(() => Object.keys(server.watcher.getWatched()).length > 0)]);
  const get = (path: string) => fetch(new URL(path, server.resolvedUrls!.local[0]));
  const send = vi.spyOn(server.environments.client.hot, 'send');
  await get('main.js');

  return {
    get,
    async open(model: string) {
      const [, url] = /export default "(.*?)"/.exec(await (await get(`${model}?import&model`)).text())!;
      return parseModel(await (await get(url)).arrayBuffer());
    },
    /** Writes a file, and waits until the page is told to reload. */
    async change(path: string, content: Uint8Array | string) {
      send.mockClear();
      writeFileSync(join(options.root!, path), content);
      const reload = expect.objectContaining({ type: 'full-reload' });
      await vi.waitFor(() => expect(send).toHaveBeenCalledWith(reload), { timeout: 30_000 });
    },
  };
}

describe('a build', () => {
  it('emits only the converted model, under the base, and shows its warnings', async () => {
    const { root, warnings, options } = project({ 'sign.gltf': await textured('skin.png') }, 'sign.gltf', {
      rescale: 3,
    });
    await build(options);
    const [script, model, ...others] = readdirSync(join(root, 'dist/assets')).sort();
    expect(others).toEqual([]);
    expect(model).toMatch(/^sign-.+\.glb$/);
    expect(readFileSync(join(root, 'dist/assets', script), 'utf8')).toContain(`/game/assets/${model}`);
    expect((await parseModel(readFileSync(join(root, 'dist/assets', model)))).bounds.max[0]).toBe(3);
    expect(warnings).toEqual([expect.stringMatching(/sign\.gltf: .*skin\.png.*\[missing-texture\]/)]);
  });

  it('gives a model one name, whatever its file is called, as the dev server does', async () => {
    const { root, options } = project({ 'man.glb': await toGlb(figure()) }, 'man.glb');
    await build({ ...options, build: { rollupOptions: { output: { assetFileNames: 'models/[hash][extname]' } } } });
    const path = join(root, 'dist/models', readdirSync(join(root, 'dist/models'))[0]);
    const url = `data:model/gltf-binary;base64,${readFileSync(path).toString('base64')}`;
    const page = await serve(options);
    const [, served] = /export default "(.*?)"/.exec(await (await page.get('man.glb?import&model')).text())!;
    const models = [
      readModel(path),
      loadModel(url),
      loadModel((await page.get(served)).url),
      loadModel(url, { name: 'hero' }),
    ];
    expect((await Promise.all(models)).map(({ name }) => name)).toEqual(['man.glb', 'man.glb', 'man.glb', 'hero']);
  });

  it('fails on a bad model or a bad config', async () => {
    await expect(build(project({ 'man.x': '' }, 'man.x').options)).rejects.toThrow(/"man.x".*is empty/);
    await expect(build(project({}, 'man.x', { strct: true } as never).options)).rejects.toThrow(
      /Did you mean "strict"/,
    );
  });
});

describe('the dev server', () => {
  it('reloads when a texture turns up or changes', async () => {
    const { options, warnings } = project({ 'sign.gltf': await textured('C:\\art\\skin.png') }, 'sign.gltf');
    const page = await serve(options);
    const image = async () => (await page.open('sign.gltf')).meshes[0].material.texture?.bytes;
    expect(await image()).toBeUndefined();
    expect(warnings[0]).toContain('[missing-texture]');
    for (const bytes of [png(1), png(2)]) {
      await page.change('Skin.png', bytes);
      expect(await image()).toEqual(bytes);
    }
  });

  it('reloads when a bad model is mended, and when the config file changes', async () => {
    const page = await serve(project({ 'man.glb': '', 'c.json': '{}' }, 'man.glb', 'c.json').options);
    expect((await page.get('man.glb?import&model')).status).toBe(500);
    await page.change('man.glb', await toGlb(figure()));
    expect((await page.open('man.glb')).clips[0].name).toBe('Take');
    await page.change('c.json', '{ "models": { "man.glb": { "renameClips": { "Take": "Walk" } } } }');
    expect((await page.open('man.glb')).clips[0].name).toBe('Walk');
  });

  it('serves no model from outside the folders that Vite allows', async () => {
    const bytes = await toGlb(figure());
    const outside = folderOf({ 'secret.glb': bytes });
    const page = await serve(project({ 'man.glb': bytes }, 'man.glb').options);
    const response = await page.get(`@fs${outside}/secret.glb?import&model`);
    expect(response.ok).toBe(false);
    expect(await response.text()).toContain('server.fs.allow');
  });
});
