import { NodeIO, type Document } from '@gltf-transform/core';
import { ALL_EXTENSIONS, EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3d';
import { MeshoptEncoder } from 'meshoptimizer/encoder';

/** A `.glb` that cannot be read without that decoder. */
export async function compress(document: Document, method: 'draco' | 'meshopt') {
  await MeshoptEncoder.ready;
  const extension = method === 'draco' ? KHRDracoMeshCompression : EXTMeshoptCompression;
  document.createExtension<KHRDracoMeshCompression | EXTMeshoptCompression>(extension).setRequired(true);
  return new NodeIO()
    .registerExtensions(ALL_EXTENSIONS)
    .registerDependencies({ 'draco3d.encoder': await draco.createEncoderModule(), 'meshopt.encoder': MeshoptEncoder })
    .writeBinary(document);
}
