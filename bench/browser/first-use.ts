import { createWorld } from 'bitecs';
import { createSphere, type ModelAsset, setAppearance, setPartVisible, spawnModel, updateAnimation } from 'ossature';
import { ModelView, OrthographicCamera } from 'ossature/pixi';
import { spawnCrowd } from '../ossature-crowd.js';
import { DT, type Scenario } from '../scenario.js';
import type { Stage } from './stage.js';

/** The frames that follow a change, in milliseconds of JavaScript. */
export interface FirstUse {
  readonly name: string;
  readonly times: readonly number[];
}

const COUNT = 16;
const FRAMES = 40;
/** Of an entity, in pixels. */
const [LARGEST, SMALLEST] = [200, 1.5];

/** Times a small crowd through the first use of each level and of other materials, once its model is on screen. */
export async function timeFirstUses(stage: Stage, asset: ModelAsset, clips: Scenario['clips']): Promise<FirstUse[]> {
  const { width, height } = stage.options;
  const world = createWorld();
  const entities = spawnCrowd(world, asset, { count: COUNT, clips });
  const camera = new OrthographicCamera({ position: [0, asset.size, asset.size * 5], target: [0, 0, 0] });
  const view = new ModelView({ world, width, height, camera });
  const zoomTo = (pixels: number): void => void (camera.height = (asset.size * height) / pixels);

  async function time(name: string, change: (frame: number) => void): Promise<FirstUse> {
    const times: number[] = [];
    for (let frame = 0; frame < FRAMES; frame++) {
      await stage.settle();
      await new Promise((resolve) => setTimeout(resolve, DT * 1000));
      const start = performance.now();
      change(frame);
      updateAnimation(world, DT);
      stage.render(view);
      times.push(performance.now() - start);
    }
    return { name, times };
  }
  const once = (name: string, change: () => void): Promise<FirstUse> => time(name, (frame) => frame === 0 && change());

  zoomTo(LARGEST);
  for (let round = 0; round < 3; round++) await once('the first frames', () => undefined);
  const uses = [
    await once('nothing new', () => undefined),
    await time('every level, zooming out', (frame) => zoomTo(LARGEST * (SMALLEST / LARGEST) ** (frame / (FRAMES - 1)))),
  ];
  zoomTo(LARGEST / 10);
  uses.push(
    await once('a fade of opacity', () => setAppearance(world, entities[0], { opacity: 0.5 })),
    await once('another material', () => view.setMaterial(asset, { shading: 'toon', alphaMode: 'cutout' })),
    await once('a hidden part', () => setPartVisible(world, entities[1], asset.parts[0].name, false)),
  );
  // Nothing waits for the levels of a model that is made in code, so they arrive while it is drawn.
  spawnModel(world, createSphere({ radius: asset.size / 4 }));
  stage.render(view);
  return [...uses, await once('the levels of a model made in code', () => undefined)];
}
