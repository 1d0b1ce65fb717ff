import { quote } from '../check/errors.js';
import type { Material, MaterialTexture, ModelAsset } from '../asset/model-asset.js';

interface Decoding {
  /** Absent until `done`, and after it if the image is broken. */
  bitmap?: ImageBitmap;
  done: Promise<void>;
}

/** Bitmaps are kept after their upload, so that the picture returns at once from a lost context. */
const decodings = new WeakMap<Uint8Array, Decoding>();

/** Starts decoding the texture's image unless that has been done. A broken image is a warning and a plain colour. */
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
 * Decodes a model's textures, so that it is textured from its first frame. `Assets.load` does this itself.
 * Without it, a view draws the model in plain colours for the few frames that decoding takes.
 */
export async function prepareModel(asset: ModelAsset): Promise<ModelAsset> {
  await Promise.all(texturesOf(asset).map(([texture, material]) => decodeImage(texture, material).done));
  return asset;
}

/** Frees a model's decoded images. They are decoded again if they are needed again. */
export function releaseImages(asset: ModelAsset): void {
  for (const [{ bytes }] of texturesOf(asset)) {
    decodings.get(bytes)?.bitmap?.close();
    decodings.delete(bytes);
  }
}

/** The bitmap itself, or a smaller copy if a side of it is past what the device holds. */
export function fitImage(bitmap: ImageBitmap, largestSide: number): ImageBitmap | OffscreenCanvas {
  if (bitmap.width <= largestSide && bitmap.height <= largestSide) return bitmap;
  const canvas = new OffscreenCanvas(Math.min(bitmap.width, largestSide), Math.min(bitmap.height, largestSide));
  canvas.getContext('2d')?.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  return canvas;
}
