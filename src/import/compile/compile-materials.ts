import type { Material as SourceMaterial, Texture, TextureInfo } from '@gltf-transform/core';
import type { EmissiveStrength, PBRSpecularGlossiness } from '@gltf-transform/extensions';
import { DEFAULT_MATERIAL } from '../../asset/defaults.js';
import type { Material, MaterialTexture, WrapMode } from '../../asset/model-asset.js';
import { OssatureError, quote } from '../../check/errors.js';
import { FINITE, float32, isNumber } from '../../check/rules.js';
import { check } from '../../check/values.js';
import { isVector } from './accessors.js';
import type { CompileContext } from './context.js';

const NEAREST = 9728;
const LINEAR = 9729;
const WRAP_MODES: Readonly<Record<number, WrapMode>> = { 33071: 'clamp', 33648: 'mirror' };
const ALPHA_MODES: Readonly<Record<string, Material['alphaMode']>> = { MASK: 'cutout', BLEND: 'blend' };
/** The highlight of a perfectly smooth surface. Metal is drawn as paint, since there is nothing for it to reflect. */
const BRIGHTEST_HIGHLIGHT = 0.25;
const SHININESS_RANGE = [4, 256];

/** A material, and how its primitives' texture coordinates are chosen and transformed. */
export interface CompiledMaterial {
  readonly material: Material;
  readonly mapping: TextureInfo | null;
}

function clampColor(color: unknown, length: number, source: SourceMaterial): number[] {
  if (isVector(color, length)) return Array.from(color, (channel) => Math.max(0, Math.min(1, channel)));
  const problem = `has the colour [${quote(color)}], but needs ${length} finite numbers`;
  throw new OssatureError(`material ${quote(source.getName())} ${problem}.`);
}

/** It may be above 1: a dim texture is multiplied by it before anything is clamped. */
function readEmissive(source: SourceMaterial): number[] {
  const strength = source.getExtension<EmissiveStrength>('KHR_materials_emissive_strength')?.getEmissiveStrength() ?? 1;
  check(`the emissive strength of material ${quote(source.getName())}`, strength, float32(FINITE));
  return clampColor(source.getEmissiveFactor(), 3, source).map((channel) => channel * Math.max(0, strength));
}

function readHighlight(source: SourceMaterial, roughness: number): Pick<Material, 'specular' | 'shininess'> {
  const { specular, shininess } = source.getExtras();
  const rough = isNumber(roughness) ? Math.max(0, Math.min(1, roughness)) : 1;
  const strength = BRIGHTEST_HIGHLIGHT * (1 - rough) ** 2;
  const exponent = Math.max(SHININESS_RANGE[0], Math.min(SHININESS_RANGE[1], 2 / rough ** 4 - 2));
  return {
    specular: isVector(specular, 3) ? clampColor(specular, 3, source) : [strength, strength, strength],
    shininess: isNumber(shininess) && shininess >= 0 ? shininess : exponent,
  };
}

/** Compiles each material of a document once. */
export class MaterialCompiler {
  private readonly materials = new Map<SourceMaterial, CompiledMaterial>();
  private readonly images = new Map<Texture, Uint8Array | null>();

  constructor(private readonly context: CompileContext) {}

  compile(source: SourceMaterial | null): CompiledMaterial {
    if (!source) return { material: DEFAULT_MATERIAL, mapping: null };
    const compiled = this.materials.get(source) ?? this.read(source);
    this.materials.set(source, compiled);
    return compiled;
  }

  private read(source: SourceMaterial): CompiledMaterial {
    const glossy = source.getExtension<PBRSpecularGlossiness>('KHR_materials_pbrSpecularGlossiness');
    // An unlit material's emission is only a fallback, for viewers that would light it.
    const isUnlit = source.getExtension('KHR_materials_unlit') !== null;
    const baseInfo = glossy ? glossy.getDiffuseTextureInfo() : source.getBaseColorTextureInfo();
    const texture = this.readTexture(glossy ? glossy.getDiffuseTexture() : source.getBaseColorTexture(), baseInfo);
    const emissiveTexture = this.readTexture(
      isUnlit ? null : source.getEmissiveTexture(),
      source.getEmissiveTextureInfo(),
    );
    const cutoff = source.getAlphaCutoff();
    const material: Material = {
      name: String(source.getName()) || `material_${this.materials.size}`,
      shading: isUnlit ? 'unlit' : 'lit',
      color: clampColor(glossy ? glossy.getDiffuseFactor() : source.getBaseColorFactor(), 4, source),
      emissive: isUnlit ? [0, 0, 0] : readEmissive(source),
      ...readHighlight(source, glossy ? 1 - glossy.getGlossinessFactor() : source.getRoughnessFactor()),
      alphaMode: Object.hasOwn(ALPHA_MODES, source.getAlphaMode()) ? ALPHA_MODES[source.getAlphaMode()] : 'opaque',
      alphaCutoff: isNumber(cutoff) ? cutoff : DEFAULT_MATERIAL.alphaCutoff,
      doubleSided: Boolean(source.getDoubleSided()),
      ...(texture && { texture }),
      ...(emissiveTexture && { emissiveTexture }),
    };
    return { material, mapping: texture ? baseInfo : source.getEmissiveTextureInfo() };
  }

  private readTexture(texture: Texture | null, info: TextureInfo | null): MaterialTexture | undefined {
    const bytes = texture && this.readImage(texture);
    if (!texture || !info || !bytes) return undefined;
    return {
      bytes,
      mimeType: texture.getMimeType(),
      wrapU: WRAP_MODES[Number(info.getWrapS())] ?? 'repeat',
      wrapV: WRAP_MODES[Number(info.getWrapT())] ?? 'repeat',
      filter: info.getMagFilter() === NEAREST ? 'nearest' : 'linear',
      mipmaps: info.getMinFilter() !== NEAREST && info.getMinFilter() !== LINEAR,
    };
  }

  /** A copy, so that the asset does not keep the whole file alive. */
  private readImage(texture: Texture): Uint8Array | null {
    const known = this.images.get(texture);
    if (known !== undefined) return known;
    const image = texture.getImage();
    const bytes = image?.length ? new Uint8Array(image) : null;
    this.images.set(texture, bytes);
    if (!bytes) {
      const name = quote(texture.getURI() || texture.getName());
      this.context.warn('missing-texture', `Texture ${name} has no image. A plain colour is drawn instead.`);
    }
    return bytes;
  }
}
