import type { Picture } from './browser-picture.js';

/** One scene on a black and on a white background. */
export interface Photograph {
  /** The size of a model in it. */
  pixels: number;
  onBlack: Picture;
  onWhite: Picture;
}

/** Premultiplied red, green and blue from 0 to 255, and coverage from 0 to 1, summed over a square of pixels. */
function sumSquare({ onBlack, onWhite }: Photograph, left: number, top: number, side: number) {
  const sum = [0, 0, 0, 0];
  for (let y = Math.max(top, 0); y < Math.min(top + side, onBlack.height); y++) {
    for (let x = Math.max(left, 0); x < Math.min(left + side, onBlack.width); x++) {
      const at = (y * onBlack.width + x) * 4;
      for (let channel = 0; channel < 3; channel++) sum[channel] += onBlack.data[at + channel];
      sum[3] += 1 - (onWhite.data[at] - onBlack.data[at]) / 255;
    }
  }
  return sum;
}

/** How far two photographs of one size are apart. Colours are in 8-bit steps, in the channel where they differ most. */
export function compare(a: Photograph, b: Photograph) {
  const { width, height } = a.onBlack;
  const [wholeA, wholeB] = [a, b].map((each) => sumSquare(each, 0, 0, Math.max(width, height)));
  const local = [0, 0, 0];
  let strays = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const [nearA, nearB] = [a, b].map((each) => sumSquare(each, x - 1, y - 1, 3));
      for (let channel = 0; channel < 3; channel++) local[channel] += Math.abs(nearA[channel] - nearB[channel]) / 9;
      if (nearA[3] < 0.05) strays += sumSquare(b, x, y, 1)[3];
      if (nearB[3] < 0.05) strays += sumSquare(a, x, y, 1)[3];
    }
  }
  return {
    /** Between the mean colours of all that they cover. */
    color: Math.max(...[0, 1, 2].map((channel) => Math.abs(wholeA[channel] / wholeA[3] - wholeB[channel] / wholeB[3]))),
    /** Between the colours of each three by three pixels, for each pixel that is covered. */
    localColor: Math.max(...local) / wholeB[3],
    /** Between the areas that they cover, as a fraction. */
    area: Math.abs(wholeA[3] / wholeB[3] - 1),
    /** The fraction of the area that lies more than a pixel outside the other's outline. */
    outline: strays / wholeB[3],
  };
}
