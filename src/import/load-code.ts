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
