import { OssatureError, printable } from '../check/errors.js';

/** Even of a loaded module, a dynamic import can take longer than a small model does. */
const loaded = new Map<string, unknown>();

/**
 * Runs the dynamic import for a purpose, once. If it fails, the network or the deployment is at fault, and not the
 * model.
 */
export async function loadCode<T>(purpose: string, load: () => Promise<T>): Promise<T> {
  try {
    if (!loaded.has(purpose)) loaded.set(purpose, await load());
    return loaded.get(purpose) as T;
  } catch (cause) {
    const detail = printable(String(cause));
    throw new OssatureError(`The code for ${purpose} could not be loaded (${detail}). Check the network.`, { cause });
  }
}

/** Starts loaded WebAssembly code. If that fails, the platform is at fault, and not the model. */
export async function startCode<T>(purpose: string, start: () => Promise<T>): Promise<T> {
  try {
    return await start();
  } catch (cause) {
    throw new OssatureError(
      `The code for ${purpose} could not be started (${printable(String(cause))}). It needs WebAssembly, free memory, ` +
        `and 'wasm-unsafe-eval' in any Content Security Policy.`,
      { cause },
    );
  }
}

/** Loads a module of meshoptimizer, and waits until it can be called. */
export async function loadMeshopt<T extends { supported: boolean; ready: Promise<void> }>(
  purpose: string,
  load: () => Promise<T>,
): Promise<T> {
  const module = await loadCode(purpose, load);
  await startCode(purpose, () => (module.supported ? module.ready : Promise.reject(new Error('no WebAssembly'))));
  return module;
}
