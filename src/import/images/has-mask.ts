import { CHANNELS, OPAQUE, type Pixels } from './image-file.js';

/** Compression leaves clear and solid pixels this far from their ends of the range. */
const NOISE = 16;
/** The fraction of a mask's pixels that may be its soft edges. */
const MAX_EDGES = 0.25;

/** Whether an image's alpha outlines a shape. Games also keep gloss there, which is mostly grey. */
export function hasMask({ data }: Pixels): boolean {
  let clear = 0;
  let solid = 0;
  for (let at = 3; at < data.length; at += CHANNELS) {
    if (data[at] < NOISE) clear++;
    else if (data[at] > OPAQUE - NOISE) solid++;
  }
  const count = data.length / CHANNELS;
  const edges = count - clear - solid;
  return clear > 0 && solid > edges / 2 && edges <= count * MAX_EDGES;
}
