import type { World } from 'bitecs';
import type { ColorSource, ContainerOptions } from 'pixi.js';
import { describeUnknown, OssatureError, quote } from '../../src/check/errors.js';
import type { Camera } from '../../src/render/camera.js';
import type { Fog, Lights, ShadowOptions } from '../../src/render/lighting.js';
import { DEFAULT_LEVEL_OF_DETAIL, type LevelOfDetail } from '../../runtime/visibility/draw-list.js';

/** Beside these, a view takes a `Container`'s options. All but `world` may be changed on the view later. */
export interface ModelViewOptions extends Omit<ContainerOptions, 'width' | 'height'> {
  world: World;
  width: number;
  height: number;
  /** By default, a `PerspectiveCamera` that frames a person who stands at the origin. */
  camera?: Camera;
  /** By default there is none, and what lies below the view shows through. */
  background?: ColorSource;
  /** On by default. */
  antialias?: boolean;
  /** Pixels to a unit of `width`. By default, the renderer's. */
  resolution?: number;
  /** Each one given replaces that default light. */
  lights?: Partial<Lights>;
  fog?: Fog;
  /** Off by default. */
  shadows?: boolean | ShadowOptions;
  /** On by default. */
  levelOfDetail?: boolean | Partial<LevelOfDetail>;
}

export function checkWorld(world: unknown): void {
  if (typeof world === 'object' && world !== null) return;
  throw new OssatureError(`A ModelView's world is ${quote(world)}. Give it the result of bitECS's createWorld().`);
}

export function checkSize(width: number, height: number): void {
  if (Number.isFinite(width) && Number.isFinite(height) && width >= 0 && height >= 0) return;
  throw new OssatureError(
    `A ModelView's size is ${quote(width)} by ${quote(height)}. ` +
      'Give a width and a height of 0 or more, such as those of app.screen.',
  );
}

export function readLevelOfDetail(given: boolean | Partial<LevelOfDetail>): LevelOfDetail | undefined {
  if (!given) return undefined;
  const settings = { ...DEFAULT_LEVEL_OF_DETAIL };
  for (const [name, pixels] of Object.entries(given)) {
    if (!(name in settings)) {
      throw new OssatureError(describeUnknown('Level of detail', 'setting', name, Object.keys(settings)));
    }
    if (pixels === undefined) continue;
    if (typeof pixels !== 'number' || !(pixels >= 0)) {
      throw new OssatureError(`Level of detail's ${name} is ${quote(pixels)}. It is in pixels, and must be 0 or more.`);
    }
    settings[name as keyof LevelOfDetail] = pixels;
  }
  return settings;
}
