import type { MaterialTexture, WrapMode } from '../../asset/model-asset.js';

/** A texture as `SIDE` by `SIDE` sRGB texels, for the CPU to read. */
export type Thumbnail = Uint8ClampedArray;

const SIDE = 128;
const LINEAR = Float32Array.from({ length: 256 }, (_, byte) => {
  return byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4;
});

const thumbnails = new WeakMap<Uint8Array, Promise<Thumbnail | undefined>>();

async function decode({ bytes, mimeType }: MaterialTexture): Promise<Thumbnail | undefined> {
  // The browser decodes and scales off the main thread. Point sampling leaves the averaging to linear light.
  const bitmap = await createImageBitmap(new Blob([bytes as Uint8Array<ArrayBuffer>], { type: mimeType }), {
    resizeWidth: SIDE,
    resizeHeight: SIDE,
    resizeQuality: 'pixelated',
    colorSpaceConversion: 'none',
  });
  const context = new OffscreenCanvas(SIDE, SIDE).getContext('2d', { willReadFrequently: true });
  context?.drawImage(bitmap, 0, 0);
  bitmap.close();
  return context?.getImageData(0, 0, SIDE, SIDE).data;
}

/** Resolves to `undefined` for a broken image, which `decodeImage` warns of. */
export function loadThumbnail(texture: MaterialTexture): Promise<Thumbnail | undefined> {
  const thumbnail = thumbnails.get(texture.bytes) ?? decode(texture).catch(() => undefined);
  thumbnails.set(texture.bytes, thumbnail);
  return thumbnail;
}

function toTexel(coordinate: number, wrap: WrapMode): number {
  let inside = coordinate;
  if (wrap === 'repeat') inside -= Math.floor(coordinate);
  if (wrap === 'mirror') inside = Math.abs(coordinate - 2 * Math.round(coordinate / 2));
  return Math.min(Math.max(Math.floor(inside * SIDE), 0), SIDE - 1) || 0;
}

/** Multiplies a linear RGBA colour by the texture's at `uv`. */
export function applyTexture(color: number[], texture: MaterialTexture, thumbnail: Thumbnail, uv: number[]): void {
  const at = (toTexel(uv[1], texture.wrapV) * SIDE + toTexel(uv[0], texture.wrapU)) * 4;
  for (let channel = 0; channel < 3; channel++) color[channel] *= LINEAR[thumbnail[at + channel]];
  color[3] *= thumbnail[at + 3] / 255;
}
