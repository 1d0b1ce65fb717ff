import type { World } from 'bitecs';
import type { Application } from 'pixi.js';
import { createModel, createSphere, play, spawnModel, updateAnimation, type ModelAsset } from 'ossature';
import { OrthographicCamera, prepareModel, type ModelView, type ModelViewOptions } from 'ossature/pixi';
import { texture } from './render-models.js';

/** What a squad needs of the kit. */
interface Stage {
  app: Application;
  setUp(options: Partial<ModelViewOptions>): { world: World; view: ModelView };
  shoot(): { width: number; height: number; data: Uint8Array };
}

const SIDE = 4;
const PITCH = 0.4;

/** A ball of these radii, whose texture is wrapped around it from top to bottom. */
function ball(centre: number[], radii: number[]) {
  const [{ normals, indices }] = createSphere().meshes;
  const positions = normals.map((value, i) => centre[i % 3] + value * radii[i % 3]);
  const uvs = Array.from({ length: normals.length / 3 }, (_, vertex) => [0.5, 0.5 - normals[vertex * 3 + 1] / 2]);
  return { positions, indices, uvs };
}

/** A textured body, a yellow head inside a blue helmet, and a white arm that the clip "Raise" lifts. */
async function createDoll() {
  const stripes = await texture([[[220, 40, 30, 255]], [[30, 160, 60, 255]]]);
  const lift = { bone: 'Arm', path: 'rotation', times: [0, 1], values: [0, 0, 0, 1, 0, 0, 0.924, 0.383] } as const;
  const model = createModel({
    bones: [{ name: 'Root' }, { name: 'Arm', parent: 'Root', translation: [0.45, 1, 0] }],
    parts: [
      { name: 'Body', ...ball([0, 0.6, 0], [0.4, 0.6, 0.3]), material: { name: 'Cloth', texture: stripes } },
      { name: 'Head', ...ball([0, 1.5, 0], [0.3, 0.3, 0.3]), material: { color: [0.9, 0.8, 0.05, 1] } },
      { name: 'Helmet', ...ball([0, 1.5, 0], [0.36, 0.36, 0.36]), material: { color: [0.05, 0.1, 0.8, 1] } },
      { name: 'Arm', bone: 'Arm', ...ball([0, -0.5, 0], [0.15, 0.5, 0.15]) },
    ],
    clips: [{ name: 'Raise', channels: [lift] }],
  });
  return prepareModel(model);
}

let madeDoll: Promise<ModelAsset> | undefined;
export const doll = () => (madeDoll ??= createDoll());

/** Sixteen of a model that face all ways, each at its own moment of a clip and its own offset within a pixel. */
export function setUpSquad({ app, setUp, shoot }: Stage, asset: ModelAsset, clip: string) {
  const { size, bounds } = asset;
  const [sine, cosine] = [Math.sin(PITCH), Math.cos(PITCH)];
  const target = [0, (bounds.min[1] + bounds.max[1]) / 2, 0];
  const camera = new OrthographicCamera({ position: [0, target[1] + sine * size * 9, cosine * size * 9], target });
  const { world, view } = setUp({ camera, antialias: true });
  const { duration } = asset.clips.find(({ name }) => name === clip)!;
  const entities = Array.from({ length: SIDE * SIDE }, (_, i) => {
    const x = ((i % SIDE) - 1.6 + ((i * 0.755) % 1) * 0.2) * size;
    const y = (Math.floor(i / SIDE) - 1.6 + ((i * 0.57) % 1) * 0.2) * size;
    const rotation = [0, Math.sin(i * 1.2), 0, Math.cos(i * 1.2)];
    const eid = spawnModel(world, asset, { position: [x, y * cosine, -y * sine], rotation });
    play(world, eid, clip, { time: duration * ((i * 0.37) % 1) });
    return eid;
  });

  /** Renders them this many pixels across. */
  function draw(pixels: number, levelOfDetail: object | false, background = 0) {
    const side = Math.ceil(pixels * SIDE);
    camera.height = (side / pixels) * size;
    app.renderer.resize(side, side);
    view.resize(side, side);
    Object.assign(view, {
      background,
      levelOfDetail: levelOfDetail && { trianglesPerPixel: Infinity, ...levelOfDetail },
    });
    updateAnimation(world, 0);
    return { ...shoot(), triangles: view.stats.triangles / entities.length };
  }

  /** Their picture on black and on white, from which both colour and coverage follow. */
  function photograph(pixels: number, levelOfDetail: object | false) {
    const onBlack = draw(pixels, levelOfDetail);
    return { pixels, triangles: onBlack.triangles, onBlack, onWhite: draw(pixels, levelOfDetail, 0xffffff) };
  }

  /** The full model half a pixel to the right and half a pixel up, which is what a level may be off by. */
  function photographShifted(pixels: number) {
    const offset = [1, cosine, -sine].map((value) => (value * size) / pixels / 2);
    const { position, target } = camera;
    camera.position = offset.map((value, axis) => position[axis] - value);
    camera.target = offset.map((value, axis) => target[axis] - value);
    const shifted = photograph(pixels, false);
    Object.assign(camera, { position, target });
    return shifted;
  }
  return { photographShifted, world, view, entities, draw, photograph };
}
