import { createHash } from 'node:crypto';
import { basename, resolve } from 'node:path';
import type { Connect, EnvironmentModuleNode, HotUpdateOptions, DevEnvironment, ViteDevServer } from 'vite';
import { fold } from '../src/import/files/paths.js';

const ROUTE = /\/@ossature\/([\da-f]+)\//;

interface DevModel {
  /** The case-folded paths that its last conversion read or failed to find: adding a missing texture is a change. */
  readonly paths: Set<string>;
  /** Nothing until a conversion has succeeded. */
  result?: { readonly hash: string; readonly glb: Uint8Array };
}

/** The converted models of a dev server, by module id. They are served from memory. */
export class DevModels {
  private readonly models = new Map<string, DevModel>();

  constructor(private readonly server: ViteDevServer) {
    server.middlewares.use(this.serve);
  }

  /** Starts a conversion, and returns a callback for each path that it depends on. */
  begin(id: string): (path: string, found: boolean) => void {
    const paths = new Set<string>();
    this.models.set(id, { paths });
    return (path, found) => {
      paths.add(fold(resolve(path)));
      if (found) this.server.watcher.add(path);
    };
  }

  /** Ends a conversion, and returns the URL of its result. */
  publish(id: string, name: string, glb: Uint8Array): string {
    const hash = createHash('sha256').update(glb).digest('hex').slice(0, 24);
    this.models.set(id, { paths: this.models.get(id)?.paths ?? new Set(), result: { hash, glb } });
    const { base, server } = this.server.config;
    return `${server.origin ?? ''}${base}@ossature/${hash}/${encodeURIComponent(basename(name))}`;
  }

  /** The modules that a changed file makes stale. */
  update({ file, modules }: HotUpdateOptions, environment: DevEnvironment): EnvironmentModuleNode[] {
    const stale = new Set(modules);
    const changed = fold(resolve(file));
    for (const [id, { paths, result }] of this.models) {
      const module = paths.has(changed) && environment.moduleGraph.getModuleById(id);
      if (!module) continue;
      stale.add(module);
      if (result) continue;
      // A module that never loaded cannot be updated, and its page still shows the error.
      environment.moduleGraph.invalidateModule(module);
      environment.hot.send({ type: 'full-reload' });
    }
    return [...stale];
  }

  private readonly serve: Connect.NextHandleFunction = (request, response, next) => {
    const hash = ROUTE.exec(request.url ?? '')?.[1];
    if (hash === undefined) return next();
    const glb = [...this.models.values()].find(({ result }) => result?.hash === hash)?.result?.glb;
    if (glb) response.writeHead(200, { 'Content-Type': 'model/gltf-binary', 'Content-Length': glb.length }).end(glb);
    else response.writeHead(404).end();
  };
}
