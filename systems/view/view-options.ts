import type { World } from 'bitecs';
import type { ColorSource, ContainerOptions } from 'pixi.js';
import { isObject, LIMIT, NOT_NEGATIVE } from '../../src/check/rules.js';
import { check, checkKeys, invalid } from '../../src/check/values.js';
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
  if (!isObject(world)) throw invalid("A ModelView's world", "the result of bitECS's createWorld()", world);
}

export function checkSize(width: number, height: number): void {
  const advice = 'Give a width and a height, such as those of app.screen.';
  check("A ModelView's width", width, NOT_NEGATIVE, advice);
  check("A ModelView's height", height, NOT_NEGATIVE, advice);
}

export function readLevelOfDetail(given: boolean | Partial<LevelOfDetail>): LevelOfDetail | undefined {
  if (!given) return undefined;
  const settings = { ...DEFAULT_LEVEL_OF_DETAIL };
  if (given === true) return settings;
  checkKeys('levelOfDetail', given, Object.keys(settings));
  for (const [name, pixels] of Object.entries(given)) {
    if (pixels === undefined) continue;
    const advice = name === 'trianglesPerPixel' ? 'Infinity turns the budget off.' : 'It is in pixels.';
    settings[name as keyof LevelOfDetail] = check(`levelOfDetail.${name}`, pixels, LIMIT, advice);
  }
  return settings;
}
