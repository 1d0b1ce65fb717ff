import type { Document, Material, Texture } from '@gltf-transform/core';
import { ImportError, quote } from '../check/errors.js';
import type { ImportContext } from './context.js';
import { findFile } from './files/find-file.js';
import { stem } from './files/paths.js';
import { loadCode } from './load-code.js';

/** Images that are looked for at once. */
const SEARCHES = 6;
/** Each path costs many guesses, and over a network each guess is a request. */
const MAX_PATHS = 4096;
/** Exporters often leave a textured material black, which without its texture would be a hole in the picture. */
const PLAIN_GREY = 0.6;

function listMaterials(texture: Texture): Material[] {
  return texture.listParents().filter((parent): parent is Material => parent.propertyType === 'Material');
}

/** For a format whose materials cannot say what a texture's alpha is for. */
function cutOutIfAsked(texture: Texture, alphaCutoff: number | undefined): void {
  const { mayCutOut, ...extras } = texture.getExtras();
  if (mayCutOut !== true) return;
  texture.setExtras(extras);
  if (alphaCutoff === undefined) return;
  for (const material of listMaterials(texture)) {
    if (material.getAlphaMode() === 'OPAQUE') material.setAlphaMode('MASK').setAlphaCutoff(alphaCutoff);
  }
}

function dropTexture(texture: Texture): void {
  for (const material of listMaterials(texture)) {
    const [red, green, blue, alpha] = material.getBaseColorFactor();
    if (material.getBaseColorTexture() === texture && red + green + blue === 0) {
      material.setBaseColorFactor([PLAIN_GREY, PLAIN_GREY, PLAIN_GREY, alpha]);
    }
    // With no image to say where it glows, all of it would.
    if (material.getEmissiveTexture() === texture) material.setEmissiveFactor([0, 0, 0]);
  }
  texture.dispose();
}

/** Returns a warning's code and the end of its sentence if the texture has to go. */
async function resolveTexture(
  texture: Texture,
  context: ImportContext,
  budget: { bytes: number },
): Promise<[code: string, fault: string] | undefined> {
  const path = texture.getURI();
  let bytes: Uint8Array | null = texture.getImage();
  if (!bytes) {
    if (path === '') return ['missing-texture', 'has no image in a format that can be read'];
    const found = await findFile(path, 'image', context);
    if ('fault' in found) return ['missing-texture', found.fault];
    bytes = found.bytes;
  }

  const { toWebImage } = await loadCode('textures', () => import('./images/to-web-image.js'));
  try {
    const image = await toWebImage(bytes, { name: path || texture.getName(), limits: context.limits });
    budget.bytes -= image.bytes.length;
    texture.setImage(image.bytes as Uint8Array<ArrayBuffer>).setMimeType(image.mimeType);
    texture.setName(texture.getName() || stem(path)).setURI('');
    cutOutIfAsked(texture, image.alphaCutoff);
    return undefined;
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    return ['bad-texture', `cannot be read: ${error.reason.replace(/\.$/, '')}`];
  }
}

/** Gives every texture that is in use an image that browsers can decode, or removes it with a warning. */
export async function resolveTextures(document: Document, context: ImportContext): Promise<void> {
  const root = document.getRoot();
  for (const texture of root.listTextures()) {
    if (texture.listParents().every((parent) => parent === root)) texture.dispose();
  }
  const textures = root.listTextures();
  const paths = textures.filter((texture) => !texture.getImage()).length;
  if (paths > MAX_PATHS) {
    throw new ImportError(context.file, `it names ${paths} image files, and at most ${MAX_PATHS} are looked for.`);
  }
  const labels = textures.map((texture, index) => quote(texture.getURI() || texture.getName() || index));
  const faults = new Array<[string, string] | undefined>(textures.length);
  const budget = { bytes: context.limits.inflatedBytes };
  const queue = textures.entries();
  let done = 0;

  async function search(): Promise<void> {
    for (const [index, texture] of queue) {
      faults[index] = await resolveTexture(texture, context, budget);
      if (budget.bytes < 0) {
        throw new ImportError(
          context.file,
          `its images are over limits.inflatedBytes, ${context.limits.inflatedBytes}.`,
        );
      }
      context.progress('textures', ++done, textures.length);
    }
  }
  await Promise.all(Array.from({ length: SEARCHES }, search));

  // Only now, so that the order of the warnings does not depend on the network.
  faults.forEach((fault, index) => {
    if (!fault) return;
    context.warn(fault[0], `The texture ${labels[index]} ${fault[1]}. A plain colour stands in.`);
    dropTexture(textures[index]);
  });
}
