import type { ModelAsset } from 'ossature';
import 'ossature/pixi';
import { Assets } from 'pixi.js';
import { compare, median } from '../measure.js';
import type { Scenario } from '../scenario.js';
import { findSoldierBones } from '../soldier.js';
import { parseForThree, spawnThreeCrowd } from '../three-crowd.js';
import { type Contender, MODEL_URL, ossatureCrowd, pixi3dCrowd } from './contenders.js';
import { timeFirstUses } from './first-use.js';
import { Stage } from './stage.js';

export interface Result {
  readonly name: string;
  readonly count: number;
  readonly milliseconds: number;
  readonly drawCalls: number;
  readonly triangles: number | undefined;
  /** The fraction of the picture that the crowd covers, if it was rasterised. */
  readonly cover?: number;
}

type Clips = Scenario['clips'];

const UNRASTERISED = { width: 1920, height: 1080, rasterise: false, antialias: false };
/** A rasterised frame takes seconds, so there are few. */
const RASTERISED_ROUNDS = 3;

/** With no options. `@pixi/3d` has a parser for the same files, and the query keeps its copy apart in the cache. */
function loadAsset(): Promise<ModelAsset> {
  return Assets.load<ModelAsset>({ src: `${MODEL_URL}?ossature`, parser: 'ossature' });
}

function describe(stage: Stage, { name, count, frame, countTriangles }: Contender, milliseconds: number): Result {
  stage.drawCalls = 0;
  frame();
  const cover = stage.options.rasterise ? stage.measureCover() : undefined;
  return { name, count, milliseconds, drawCalls: stage.drawCalls, triangles: countTriangles?.(), cover };
}

async function race(stage: Stage, contenders: readonly Contender[]): Promise<Result[]> {
  const frames = contenders.map(({ frame }) => frame);
  const times = await compare(frames, () => stage.settle());
  return contenders.map((contender, index) => describe(stage, contender, times[index]));
}

async function rasterise(clips: Clips, antialias: boolean): Promise<Result[]> {
  const stage = await Stage.create({ width: 960, height: 540, rasterise: true, antialias });
  const asset = await loadAsset();
  const scenario = { count: 1000, clips: clips.slice(0, 1) };
  const contenders = [ossatureCrowd('Ossature', stage, asset, scenario), await pixi3dCrowd(stage, asset, scenario)];
  const times = contenders.map((): number[] => []);
  for (let round = 0; round <= RASTERISED_ROUNDS; round++) {
    for (const [index, { frame }] of contenders.entries()) {
      const start = performance.now();
      frame();
      // The first round links shaders.
      if (round > 0) times[index].push(performance.now() - start);
      await stage.settle();
    }
  }
  return contenders.map((contender, index) => describe(stage, contender, median(times[index])));
}

const bench = {
  async fullQuality(clips: Clips): Promise<Result[]> {
    const stage = await Stage.create(UNRASTERISED);
    const asset = await loadAsset();
    const scenario = { count: 1000, clips };
    const ours = ossatureCrowd('Ossature', stage, asset, scenario, { levelOfDetail: false });
    return race(stage, [ours, await pixi3dCrowd(stage, asset, scenario)]);
  },

  async levelOfDetail(clips: Clips): Promise<Result[]> {
    const stage = await Stage.create(UNRASTERISED);
    const asset = await loadAsset();
    const gltf = await parseForThree(new Uint8Array(await (await fetch(MODEL_URL)).arrayBuffer()));
    const crowd = { count: 10_000, clips };
    const armed = (): Contender =>
      ossatureCrowd('Ossature, a sword and aim IK each', stage, asset, crowd, { isArmed: true });
    return race(stage, [
      ossatureCrowd('Ossature', stage, asset, crowd),
      ...(findSoldierBones(asset) ? [armed()] : []),
      ossatureCrowd('Ossature', stage, asset, { count: 100_000, clips }),
      ossatureCrowd('Ossature, full quality', stage, asset, crowd, { levelOfDetail: false }),
      { name: 'three.js, update only', count: 1000, frame: spawnThreeCrowd(gltf, { count: 1000, clips }) },
    ]);
  },

  rasterised: (clips: Clips) => rasterise(clips, false),
  antialiased: (clips: Clips) => rasterise(clips, true),
  firstUse: async (clips: Clips) => timeFirstUses(await Stage.create(UNRASTERISED), await loadAsset(), clips),
};

export type BrowserBench = typeof bench;

declare global {
  interface Window {
    bench: BrowserBench;
  }
}

window.bench = bench;
