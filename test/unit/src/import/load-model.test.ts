import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { loadModel, type ImportProgress, type LoadOptions } from 'ossature/import';
import { readModel } from 'ossature/node';
import { expect, it, onTestFinished } from 'vitest';
import { figure, folderOf, png, refusal, textured, toGlb, utf8 } from '../../../support/pipeline.js';

const SKIN = png(1);

/** Serves bytes, or redirects where a path has a string. */
async function serve(routes: Record<string, Uint8Array | string>, fallback?: Uint8Array) {
  const requests: string[] = [];
  const server = createServer(({ url = '' }, response) => {
    requests.push(url);
    const answer = routes[url] ?? fallback;
    if (typeof answer === 'string') response.writeHead(302, { location: answer }).end();
    else response.writeHead(answer ? 200 : 404).end(answer);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}

async function load(origin: string, options?: LoadOptions) {
  const { meshes, warnings } = await loadModel(`${origin}/models/sign.gltf`, options);
  return { image: meshes[0].material.texture?.bytes, warning: warnings[0]?.message };
}

it('finds a texture beside the model, past a server that answers everything with its page', async () => {
  const routes = { '/models/sign.gltf': await textured('C:\\art\\Skin.PNG'), '/models/skin.png': SKIN };
  const { origin } = await serve(routes, utf8('<!doctype html>'));
  expect(await load(origin)).toEqual({ image: SKIN });
});

it.each(['named', 'reached by a redirect'])('fetches from another origin, %s, only if allowed', async (how) => {
  const other = await serve({ '/skin.png': SKIN });
  const there = `${other.origin}/skin.png`;
  const { origin } = await serve(
    how === 'named'
      ? { '/models/sign.gltf': await textured(there) }
      : { '/models/sign.gltf': await textured('skin.png'), '/models/skin.png': there },
  );
  expect(await load(origin)).toEqual({
    warning: expect.stringContaining(`Add "${other.origin}" to the "allowedOrigins"`),
  });
  expect(other.requests).toEqual([]);
  expect(await load(origin, { allowedOrigins: [other.origin] })).toEqual({ image: SKIN });
});

it('fetches nothing for a model on disk', async () => {
  const other = await serve({ '/skin.png': SKIN });
  const asset = await readModel(`${folderOf({ 'sign.gltf': await textured(`${other.origin}/skin.png`) })}/sign.gltf`);
  expect(asset.warnings).toMatchObject([{ code: 'missing-texture' }]);
  expect(other.requests).toEqual([]);
});

it.each(['../secret.png', '/secret.png', '%2e%2e/secret.png', '%252e%252e%252fsecret.png', 'moved.png'])(
  'requests nothing outside the folder for %s',
  async (named) => {
    const routes = {
      '/models/sign.gltf': await textured(named),
      '/secret.png': SKIN,
      '/models/moved.png': '/secret.png',
    };
    const { origin, requests } = await serve(routes);
    expect((await load(origin)).image).toBeUndefined();
    expect(requests.filter((path) => !/^\/models\/[\w./]+$/.test(path))).toEqual([]);
  },
);

it('fetches from a wider root', async () => {
  const { origin } = await serve({ '/models/sign.gltf': await textured('../skin.png'), '/skin.png': SKIN });
  expect(await load(origin, { root: origin })).toEqual({ image: SKIN });
});

/** A `.gltf` in `folder` whose buffer and texture are files beside it. */
async function signFiles(folder: string) {
  const json = JSON.parse(new TextDecoder().decode(await textured('skin.png')));
  const buffer = Buffer.from(json.buffers[0].uri.split(',')[1], 'base64');
  json.buffers[0].uri = 'sign.bin';
  return {
    [`${folder}/sign.gltf`]: utf8(JSON.stringify(json)),
    [`${folder}/sign.bin`]: buffer,
    [`${folder}/skin.png`]: SKIN,
  };
}

it.each(['folder', 'origin'])('finds the files of a model that is redirected to another %s', async (where) => {
  const files = await signFiles('/v2');
  const other = await serve(files);
  const { origin, requests } = await serve({
    ...files,
    '/models/sign.gltf': `${where === 'origin' ? other.origin : ''}/v2/sign.gltf`,
    '/models/skin.png': png(2),
  });
  expect(await load(origin)).toEqual({ image: SKIN });
  expect(requests.filter((path) => path.startsWith('/models/'))).toEqual(['/models/sign.gltf']);
});

it('falls back to the requested folder when only the model is redirected', async () => {
  const files = await signFiles('/models');
  const store = await serve({ '/signed/1': files['/models/sign.gltf'] });
  const { origin } = await serve({ ...files, '/models/sign.gltf': `${store.origin}/signed/1` });
  expect(await load(origin)).toEqual({ image: SKIN });
});

it('keeps a redirected model within its folders, or within a given root', async () => {
  const { origin, requests } = await serve({
    ...(await signFiles('/v2')),
    '/models/sign.gltf': '/v2/sign.gltf',
    '/models/nosy.gltf': '/v2/nosy.gltf',
    '/v2/nosy.gltf': await textured('../secret.png'),
    '/secret.png': SKIN,
  });
  await expect(load(origin, { root: `${origin}/models` })).rejects.toThrow(/sign\.bin.*lies outside/);
  expect((await loadModel(`${origin}/models/nosy.gltf`)).warnings).toMatchObject([{ code: 'missing-texture' }]);
  expect(requests).not.toContain('/v2/sign.bin');
  expect(requests).not.toContain('/secret.png');
});

it('gives up on a loop of redirects', async () => {
  const { origin } = await serve({ '/models/sign.gltf': await textured('a.png'), '/models/a.png': 'a.png' });
  expect((await load(origin)).warning).toMatch(/redirects more than/);
});

it('reports a missing or oversized model', async () => {
  const { origin } = await serve({ '/man.glb': await toGlb(figure()) });
  expect((await refusal(loadModel(`${origin}/woman.glb`))).message).toMatch(/"woman.glb".*404/);
  expect((await refusal(loadModel(`${origin}/man.glb`, { limits: { fileBytes: 99 } }))).reason).toMatch(/fileBytes/);
  await expect(loadModel('man.glb')).rejects.toThrow(/use readModel/);
});

it('reports progress, and stops when aborted', async () => {
  const { origin } = await serve({ '/man.glb': await toGlb(figure()) });
  const stages = new Set<string>();
  const controller = new AbortController();
  function onProgress({ stage }: ImportProgress) {
    stages.add(stage);
    if (stage === 'passes') controller.abort();
  }
  const loading = loadModel(`${origin}/man.glb`, { onProgress, signal: controller.signal, rescale: 2 });
  await expect(loading).rejects.toMatchObject({ name: 'AbortError' });
  expect([...stages]).toEqual(['download', 'read', 'passes']);
});
