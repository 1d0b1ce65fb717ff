import type { ImportError } from '../../check/errors.js';

/** The templates that make up a model. Objects of any other template are skipped. */
const TEMPLATES = [
  'Animation',
  'AnimationKey',
  'AnimationSet',
  'AnimTicksPerSecond',
  'DeclData',
  'EffectInstance',
  'EffectParamString',
  'Frame',
  'FrameTransformMatrix',
  'FVFData',
  'Material',
  'Mesh',
  'MeshMaterialList',
  'MeshNormals',
  'MeshTextureCoords',
  'MeshVertexColors',
  'SkinWeights',
  'TextureFilename',
] as const;

export type Template = (typeof TEMPLATES)[number];

const TEMPLATE_BY_SPELLING = new Map<string, Template>(TEMPLATES.map((name) => [name.toLowerCase(), name]));

/** Exporters differ in letter case: `TextureFileName`, `TextureFilename`. */
export function findTemplate(spelling: string): Template | undefined {
  return TEMPLATE_BY_SPELLING.get(spelling.toLowerCase());
}

/** `{ name }`, `{ <guid> }` or both, standing for an object defined elsewhere. */
export interface XReference {
  readonly template?: undefined;
  readonly name: string;
  readonly guid?: string;
  /** The offset in the file's body, for errors. */
  readonly at: number;
}

/** `Template name { numbers, strings and children }`. Separators carry no meaning: exporters double and omit them. */
export interface XObject extends Omit<XReference, 'template'> {
  readonly template: Template;
  readonly strings: string[];
  readonly children: (XObject | XReference)[];
  /** The range of its own numbers in `XFile.numbers`. */
  firstNumber: number;
  numberCount: number;
}

/** Makes the error for a fault at an offset in the file's body. */
export type Blame = (reason: string, at: number) => ImportError;

/** A file's objects, whichever of the four encodings it had. */
export interface XFile {
  readonly objects: readonly XObject[];
  readonly numbers: Float64Array;
  /** The templates of the objects that were skipped, in lower case. */
  readonly skipped: ReadonlySet<string>;
  readonly blame: Blame;
  /** The offset of its end. */
  readonly end: number;
  /** The object of one of these templates that a child is or refers to. */
  resolve(child: XObject | XReference, ...templates: Template[]): XObject | undefined;
}

/** The children of one template that are written in place. */
export function childrenOf(parent: XObject, template: Template): XObject[] {
  return parent.children.filter((child): child is XObject => child.template === template);
}
