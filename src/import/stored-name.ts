// A bundler renames the file that it emits, so a model that is converted for one carries its name inside.
import type { Document } from '@gltf-transform/core';

export function storeName(document: Document, name: string): void {
  const root = document.getRoot();
  root.setExtras({ ...root.getExtras(), ossatureName: name });
}

export function readStoredName(document: Document): string | undefined {
  // A file's extras may be any JSON.
  const name: unknown = document.getRoot().getExtras()?.ossatureName;
  return typeof name === 'string' && name !== '' ? name : undefined;
}
