import { Sprite, Texture, TextureSource } from 'pixi.js';
import { POSITIVE } from '../check/rules.js';
import { invalid } from '../check/values.js';
import type { PictureSize } from './frame-uniforms.js';

/** The texture that a view draws into, and the sprite that shows it on the stage. */
export class Picture implements PictureSize {
  readonly source = new TextureSource({ label: 'ModelView', format: 'rgba8unorm', alphaMode: 'premultiplied-alpha' });
  readonly sprite = new Sprite({ label: 'picture', texture: new Texture({ source: this.source, dynamic: true }) });
  resolution = 1;
  aspect = 1;

  get pixelWidth(): number {
    return this.source.pixelWidth;
  }

  get pixelHeight(): number {
    return this.source.pixelHeight;
  }

  /** Sets the size on the stage. The texture follows at the next `fitTexture`. */
  resize(width: number, height: number): void {
    this.sprite.setSize(width, height);
    this.aspect = width > 0 && height > 0 ? width / height : 1;
  }

  /** Resizes the texture to `resolution` pixels per unit, or as many as the device allows. */
  fitTexture(width: number, height: number, resolution: number, maxSize: number): void {
    if (!POSITIVE.test(Number(resolution))) throw invalid("A ModelView's resolution", POSITIVE.expected, resolution);
    this.resolution = Math.min(resolution, maxSize / Math.max(width, height));
    const pixelWidth = Math.max(Math.round(width * this.resolution), 1);
    const pixelHeight = Math.max(Math.round(height * this.resolution), 1);
    if (this.source.resize(pixelWidth, pixelHeight)) this.resize(width, height);
  }

  destroy(): void {
    this.sprite.destroy({ texture: true });
    // This frees the texture's memory. Destroying it instead would make Pixi warn about a cached bind group.
    this.source.unload();
  }
}
