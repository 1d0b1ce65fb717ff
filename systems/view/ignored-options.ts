// Pixi caches assets by URL and by alias, and calls no extension on a cache hit. So a second load with other options
// returns the first model, and the only way to notice is to wrap the two `load` methods.
import type { AssetsClass, UnresolvedAsset } from 'pixi.js';
import type { ModelAsset } from '../../src/asset/model-asset.js';
import { quote } from '../../src/check/errors.js';

type Options = Readonly<Record<string, unknown>>;
type Request = string | UnresolvedAsset;

/** These do not change the model. */
const TRANSIENT_OPTIONS = ['signal', 'onProgress'];

/** The options that each model was loaded with. A model is dropped after its warning, so that it warns once. */
const loadedWith = new WeakMap<object, Options>();

/** Records the options that a model was loaded with. */
export function recordOptions(model: ModelAsset, options: object): void {
  loadedWith.set(model, { ...options });
}

function isPlain(value: unknown): value is Options {
  return Array.isArray(value) || value?.constructor === Object;
}

/** Compares arrays, plain objects, URLs and patterns by value, and anything else by identity. */
function isEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (a instanceof URL || a instanceof RegExp) return String(a) === String(b);
  return isPlain(a) && isPlain(b) && differingKeys(a, b).length === 0;
}

function differingKeys(a: Options, b: Options): string[] {
  return Object.keys({ ...a, ...b }).filter((key) => !isEqual(a[key], b[key]));
}

function warnIfIgnored({ src, data }: UnresolvedAsset, model: object): void {
  const used = loadedWith.get(model);
  const ignored = used && data ? differingKeys(data, used).filter((key) => !TRANSIENT_OPTIONS.includes(key)) : [];
  if (ignored.length === 0) return;
  loadedWith.delete(model);
  console.warn(
    `Ossature: ${quote(src)} was first loaded with different data (${ignored.join(', ')}). PixiJS caches by URL and ` +
      'alias, so it returned the first model. For a second model, add a fragment such as "#2" to the URL and do not ' +
      'reuse an alias, or call loadModel from "ossature/import".',
  );
}

/** Wraps `owner.load`, and leaves its results and errors as they are. `keyOf` finds a request in a record of results. */
function watchLoad(owner: { load(...args: never[]): unknown }, keyOf: (request: UnresolvedAsset) => string): void {
  const load = owner.load as (...args: unknown[]) => Promise<Record<string, object>>;
  owner.load = async (requests: Request | Request[], ...rest: unknown[]) => {
    const loaded = await load.call(owner, requests, ...rest);
    for (const request of [requests].flat()) {
      if (typeof request === 'string') continue;
      warnIfIgnored(request, Array.isArray(requests) ? loaded[keyOf(request)] : loaded);
    }
    return loaded;
  };
}

/** Logs a warning when Pixi returns a cached model that was loaded with other `data` than a request asks for. */
export function warnOfIgnoredOptions(assets: AssetsClass): void {
  // A request whose alias is known loses its data before it reaches the loader. Bundles reach only the loader.
  watchLoad(assets, (request) => assets.resolver.getAlias(request)[0]);
  watchLoad(assets.loader, ({ src }) => src as string);
}
