import { isHtml } from '../detect-format.js';
import { download } from './download.js';
import { RefusedFile, type Folder } from './folder.js';
import { isAbsolute, isWebUrl, splitPath } from './paths.js';

const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];

/** What a model file may make the loader fetch. */
export interface WebBounds {
  /** A folder's URL, ending in a slash. */
  readonly root: URL;
  /** Other origins, on which any path will do, or `'*'`. */
  readonly allowedOrigins: readonly string[];
  readonly signal?: AbortSignal;
}

function checkBounds(url: URL, { root, allowedOrigins }: WebBounds): void {
  if (!isWebUrl(url.href) && url.protocol !== root.protocol) throw new RefusedFile('is not on the web');
  if (allowedOrigins.includes('*') || allowedOrigins.includes(url.origin)) return;
  if (url.protocol !== root.protocol || url.host !== root.host) {
    throw new RefusedFile(`lies on another origin. Add "${url.origin}" to the "allowedOrigins" option to fetch it`);
  }
  // A server may decode a slash or a dot, even twice, or drop a ";", and only then follow "..".
  const disguised = /%(25)*(2f|5c|2e)|\/\.\.(;|%)/i.test(url.pathname.slice(root.pathname.length - 1));
  if (disguised || !url.pathname.startsWith(root.pathname)) {
    throw new RefusedFile(`lies outside ${root.href}. Name a wider folder in the "root" option to fetch it`);
  }
}

/** A browser hides where a redirect leads, so it is followed only where the browser itself keeps it in bounds. */
async function followHidden(url: URL, bounds: WebBounds): Promise<Response> {
  const { signal, allowedOrigins } = bounds;
  if (allowedOrigins.includes('*')) return fetch(url, { signal });
  const refusal = new RefusedFile(
    'redirects to a place that cannot be checked. Set "allowedOrigins" to ["*"] to follow',
  );
  if (url.origin !== globalThis.location?.origin) throw refusal;
  const response = await fetch(url, { signal, mode: 'same-origin' }).catch(() => Promise.reject(refusal));
  checkBounds(new URL(response.url), bounds);
  return response;
}

/** Checks every hop before it is requested. */
async function fetchWithin(start: URL, bounds: WebBounds): Promise<Response> {
  let url = start;
  for (let hop = 0; hop <= MAX_REDIRECTS; hop++) {
    checkBounds(url, bounds);
    const response = await fetch(url, { redirect: 'manual', signal: bounds.signal });
    if (response.type === 'opaqueredirect') return followHidden(url, bounds);
    const location = response.headers.get('location');
    if (!REDIRECTS.includes(response.status) || location === null) return response;
    await response.body?.cancel();
    url = new URL(location, url);
  }
  throw new RefusedFile(`redirects more than ${MAX_REDIRECTS} times`);
}

function toUrl(path: string, base: URL): URL | undefined {
  if (isWebUrl(path)) return new URL(path);
  if (isAbsolute(path) && !/^\/[^/]/.test(path)) return undefined;
  return new URL((path.startsWith('/') ? '/' : './') + splitPath(path).map(encodeURIComponent).join('/'), base);
}

/** The folder of the file at `base`. */
export function webFolder(base: URL, bounds: WebBounds): Folder {
  return {
    cheap: false,
    async read(path, maxBytes) {
      try {
        const url = toUrl(path, base);
        if (!url) return undefined;
        const response = await fetchWithin(url, bounds);
        if (!response.ok) {
          await response.body?.cancel();
          if (response.status === 404) return undefined;
          throw new RefusedFile(`could not be fetched: the server answered ${response.status}`);
        }
        const bytes = await download(response, maxBytes);
        // Many servers answer every unknown path with the app's page.
        return isHtml(bytes) ? undefined : { bytes, folder: folderOfResponse(url, response, () => bounds) };
      } catch (error) {
        bounds.signal?.throwIfAborted();
        throw error instanceof RefusedFile ? error : new RefusedFile(`could not be fetched (${String(error)})`);
      }
    },
  };
}

/**
 * The folder of a fetched file. After a redirect that is the final URL's folder, with the requested one as a fallback:
 * a server may redirect only the model, to a signed URL for example, and serve the other files itself.
 */
export function folderOfResponse(requested: URL, response: Response, boundsOf: (file: URL) => WebBounds): Folder {
  const final = new URL(response.url || requested);
  const original = webFolder(requested, boundsOf(requested));
  if (!isWebUrl(final.href) || new URL('.', final).href === new URL('.', requested).href) return original;
  const redirected = webFolder(final, boundsOf(final));
  return {
    cheap: false,
    async read(path, maxBytes) {
      let refusal: RefusedFile | undefined;
      for (const folder of [redirected, original]) {
        try {
          const found = await folder.read(path, maxBytes);
          if (found) return found;
        } catch (error) {
          if (!(error instanceof RefusedFile)) throw error;
          refusal ??= error;
        }
      }
      if (refusal) throw refusal;
      return undefined;
    },
  };
}
