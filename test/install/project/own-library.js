import { Document } from '@gltf-transform/core';
import { KHRMaterialsUnlit } from '@gltf-transform/extensions';
import { loadModel } from 'ossature/import';

function compareClasses(document) {
  const extensions = document.getRoot().listExtensionsUsed();
  globalThis.result = [document instanceof Document, extensions.some((item) => item instanceof KHRMaterialsUnlit)];
}

loadModel('plain.glb', { passes: [compareClasses] });
