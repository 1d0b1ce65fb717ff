import { parseModel } from 'ossature/import';
import { Loader, LoadingManager, Texture } from 'three';
import { FBXLoader } from 'three/addons/loaders/FBXLoader.js';

export interface Sample {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** Neither side is given texture files, so that both only turn a file's bytes into a model that can play. */
class NoTextures extends Loader {
  override load(): Texture {
    return new Texture();
  }
}

function parseWithThree(buffer: ArrayBuffer): void {
  const { warn } = console;
  console.warn = () => undefined;
  try {
    new FBXLoader(new LoadingManager().addHandler(/./, new NoTextures())).parse(buffer, '');
  } finally {
    console.warn = warn;
  }
}

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

async function time(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Median milliseconds, ours and theirs, taken in turns after one run of each that does not count. */
async function race({ bytes }: Sample, runs: number): Promise<number[]> {
  const { buffer } = new Uint8Array(bytes);
  const sides = [() => parseModel(buffer), () => parseWithThree(buffer)];
  const times = sides.map((): number[] => []);
  for (let run = 0; run <= runs; run++) {
    for (const [side, work] of sides.entries()) times[side].push(await time(work));
  }
  return times.map((each) => median(each.slice(1)));
}

export async function compareWithThree(samples: readonly Sample[], runs: number): Promise<void> {
  // FBXLoader uses it when a file has a camera or an embedded image.
  Object.assign(globalThis, { window: globalThis });
  const rows: Record<string, Record<string, number>> = {};
  const results: number[][] = [];
  for (const sample of samples) {
    const result = await race(sample, runs).catch((error: unknown) => {
      console.log(`Left out, since not both read it: ${sample.name}: ${String(error).slice(0, 100)}`);
    });
    if (!result) continue;
    const [ours, theirs] = result;
    results.push(result);
    rows[sample.name] = {
      kB: Math.round(sample.bytes.length / 1000),
      'Ossature ms': +ours.toFixed(1),
      'three.js ms': +theirs.toFixed(1),
      ratio: +(ours / theirs).toFixed(2),
    };
  }
  if (results.length === 0) return;
  console.log(`\nFrom bytes to a model, median of ${runs}. A ratio under 1 is in Ossature's favour.`);
  console.table(rows);
  const total = (side: number): string => results.reduce((sum, result) => sum + result[side], 0).toFixed(0);
  const ratios = results.map(([ours, theirs]) => ours / theirs);
  console.log(
    `In all ${total(0)} ms against ${total(1)} ms. Median ratio ${median(ratios).toFixed(2)}. ` +
      `Ossature is faster on ${ratios.filter((ratio) => ratio < 1).length} of ${ratios.length}.`,
  );
}
