import { quote } from '../check/errors.js';
import { prepareLevels, wantsLevels } from '../asset/levels/mesh-levels.js';
import type { Material, MaterialTexture, ModelAsset } from '../asset/model-asset.js';
import { expectModel } from './link-ahead.js';
import { prepareSplats } from './splats/load-splats.js';

interface Decoding {
  /** Absent until `done`, and after it if the image is broken. */
  bitmap?: ImageBitmap;
  done: Promise<void>;
}

/** Bitmaps are kept after upload, so that a lost context is restored without decoding them again. */
const decodings = new WeakMap<Uint8Array, Decoding>();

/** Starts decoding the texture's image, once. A broken image logs a warning, and is drawn in a plain colour. */
export function decodeImage({ bytes, mimeType }: MaterialTexture, material: Material): Decoding {
  const known = decodings.get(bytes);
  if (known) return known;
  const blob = new Blob([bytes as Uint8Array<ArrayBuffer>], { type: mimeType });
  const decoding: Decoding = {
    done: createImageBitmap(blob, { premultiplyAlpha: 'none', colorSpaceConversion: 'none' }).then(
      (bitmap) => {
        decoding.bitmap = bitmap;
      },
      () => {
        console.warn(
          `Ossature: this browser cannot decode the ${quote(mimeType)} texture of material ${quote(material.name)}. ` +
            'It is drawn in a plain colour.',
        );
      },
    ),
  };
  decodings.set(bytes, decoding);
  return decoding;
}

function texturesOf(asset: ModelAsset): [MaterialTexture, Material][] {
  return asset.meshes.flatMap(({ material }) =>
    [material.texture, material.emissiveTexture]
      .filter((texture) => texture !== undefined)
      .map((texture): [MaterialTexture, Material] => [texture, material]),
  );
}

/**
 * Decodes a model's textures, so that it is textured from its first frame, and has views link its shaders meanwhile.
 * It also builds the levels for far entities. `Assets.load` does this itself. Without it, a view draws the model in
 * plain colours and in full detail for its first frames.
 */
export async function prepareModel(asset: ModelAsset): Promise<ModelAsset> {
  expectModel(asset);
  await Promise.all(texturesOf(asset).map(([texture, material]) => decodeImage(texture, material).done));
  if (wantsLevels(asset)) await Promise.all([prepareLevels(asset), prepareSplats(asset)]);
  return asset;
}

/** Frees a model's decoded images. They are decoded again if they are needed again. */
export function releaseImages(asset: ModelAsset): void {
  for (const [{ bytes }] of texturesOf(asset)) {
    decodings.get(bytes)?.bitmap?.close();
    decodings.delete(bytes);
  }
}

/** Returns the bitmap, or a scaled-down copy if a side exceeds the device's maximum texture size. */
export function fitImage(bitmap: ImageBitmap, maxSize: number): ImageBitmap | OffscreenCanvas {
  if (bitmap.width <= maxSize && bitmap.height <= maxSize) return bitmap;
  const canvas = new OffscreenCanvas(Math.min(bitmap.width, maxSize), Math.min(bitmap.height, maxSize));
  canvas.getContext('2d')?.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  return canvas;
}
