import type { Accessor, GLTF, Mesh, Primitive, TypedArray } from '@gltf-transform/core';
import { triangulate } from '../../triangulate.js';
import type { Output } from '../output.js';
import type { FbxObject } from '../scene/fbx-object.js';
import { type Influences, SET_SIZE } from './influences.js';
import type { Surface, Surfaces } from './materials.js';
import { type Placement, transformAll } from './placement.js';
import { type Attribute, COLORS, NORMALS, readAttribute, readPolygonChoices, UVS } from './read-layers.js';
import { readOffsets, type Shape } from './read-morphs.js';
import type { Polygons } from './read-polygons.js';
import { gatherColors, gatherNormals, gatherPoints, gatherUvs } from './vertex-data.js';
import { type Welded, Welder } from './weld.js';

/** A geometry as one node shows it. */
export interface MeshSource {
  readonly geometry: FbxObject;
  readonly polygons: Polygons;
  readonly placement: Placement;
  readonly materials: readonly FbxObject[];
  /** Those that FBX 6 connects to the node, for polygons to choose from. */
  readonly textures: readonly FbxObject[];
  readonly shapes: readonly Shape[];
  readonly influences?: Influences;
}

/** The index 65535 would restart a strip. */
const MAX_SHORT_VERTICES = 65535;

/** Builds a glTF mesh with a primitive for each surface. */
export class MeshBuilder {
  private readonly normals?: Attribute;
  private readonly colors?: Attribute;
  private readonly uvSets = new Map<string | undefined, Attribute | undefined>();
  private readonly targets: { name: string; positions?: Float32Array; normals?: Float32Array }[];

  constructor(
    private readonly output: Output,
    private readonly surfaces: Surfaces,
    private readonly source: MeshSource,
  ) {
    const { geometry, polygons, shapes } = source;
    this.normals = readAttribute(geometry, polygons, NORMALS);
    this.colors = readAttribute(geometry, polygons, COLORS);
    this.targets = shapes.map((shape) => ({
      name: shape.name,
      positions: readOffsets(output.file, shape, 'Vertices', polygons.points.length / 3),
      normals: this.normals && readOffsets(output.file, shape, 'Normals', polygons.points.length / 3),
    }));
  }

  build(name: string): Mesh {
    const mesh = this.output.document.createMesh(name);
    const welder = new Welder(this.source.polygons);
    for (const [surface, triangles] of this.groupTriangles())
      mesh.addPrimitive(this.createPrimitive(surface, triangles, welder));
    return this.targets.length > 0 ? mesh.setExtras({ targetNames: this.targets.map(({ name }) => name) }) : mesh;
  }

  private uvsOf(set: string | undefined): Attribute | undefined {
    if (!this.uvSets.has(set))
      this.uvSets.set(set, readAttribute(this.source.geometry, this.source.polygons, UVS, set));
    return this.uvSets.get(set);
  }

  /** The corners of the triangles of each surface. */
  private groupTriangles(): Map<Surface, number[]> {
    const { geometry, polygons, materials, textures } = this.source;
    const { points, corners, starts } = polygons;
    const materialOf = readPolygonChoices(geometry, 'LayerElementMaterial', 'Materials');
    const textureOf = readPolygonChoices(geometry, 'LayerElementTexture', 'TextureId');
    const hasUvs = this.uvsOf(undefined) !== undefined;
    const groups = new Map<Surface, number[]>();
    const byChoices = new Map<number, number[]>();
    const within = (choice: number, list: readonly unknown[], fallback: number): number =>
      choice >= 0 && choice < list.length ? choice : fallback;

    for (let polygon = 0; polygon + 1 < starts.length; polygon++) {
      const count = starts[polygon + 1] - starts[polygon];
      if (count < 3) continue;
      const material = within(materialOf(polygon), materials, 0);
      const texture = within(textureOf(polygon), textures, textures.length);
      const key = material * (textures.length + 1) + texture;
      let triangles = byChoices.get(key);
      if (!triangles) {
        const surface = this.surfaces.of(materials.at(material), textures.at(texture), hasUvs);
        triangles = groups.get(surface) ?? [];
        groups.set(surface, triangles);
        byChoices.set(key, triangles);
      }
      triangulate(points, corners, starts[polygon], count, triangles);
    }
    return groups;
  }

  private createPrimitive({ material, uvSet, uvTransform }: Surface, triangles: number[], welder: Welder): Primitive {
    const { normals, colors } = this;
    const { polygons, placement } = this.source;
    const uvs = this.uvsOf(uvSet) ?? this.uvsOf(undefined);
    if (placement.isMirrored) triangles.reverse();
    const welded = welder.weld(
      triangles,
      [normals, uvs, colors].filter((each) => each !== undefined),
    );
    const positions = this.place(polygons.points, welded, placement.positions);
    const indices = welded.points.length <= MAX_SHORT_VERTICES ? new Uint16Array(welded.indices) : welded.indices;

    const primitive = this.output.document.createPrimitive().setMaterial(material);
    primitive.setIndices(this.accessor('SCALAR', indices)).setAttribute('POSITION', this.accessor('VEC3', positions));
    if (normals)
      primitive.setAttribute(
        'NORMAL',
        this.accessor('VEC3', gatherNormals(normals, welded, positions, placement.normals)),
      );
    if (uvs) primitive.setAttribute('TEXCOORD_0', this.accessor('VEC2', gatherUvs(uvs, welded, uvTransform)));
    if (colors) primitive.setAttribute('COLOR_0', this.accessor('VEC4', gatherColors(colors, welded)));
    this.addInfluences(primitive, welded);
    this.addTargets(primitive, welded);
    return primitive;
  }

  private addInfluences(primitive: Primitive, { points }: Welded): void {
    if (!this.source.influences) return;
    const { size, joints, weights } = this.source.influences;
    for (let set = 0; set < size / SET_SIZE; set++) {
      const length = points.length * SET_SIZE;
      const ownJoints = gatherPoints(new Uint16Array(length), joints, SET_SIZE, points, size, set * SET_SIZE);
      const ownWeights = gatherPoints(new Float32Array(length), weights, SET_SIZE, points, size, set * SET_SIZE);
      primitive.setAttribute(`JOINTS_${set}`, this.accessor('VEC4', ownJoints));
      primitive.setAttribute(`WEIGHTS_${set}`, this.accessor('VEC4', ownWeights));
    }
  }

  private addTargets(primitive: Primitive, welded: Welded): void {
    const { placement } = this.source;
    for (const { name, positions, normals } of this.targets) {
      const target = this.output.document.createPrimitiveTarget(name);
      target.setAttribute('POSITION', this.accessor('VEC3', this.place(positions, welded, placement.offsets)));
      if (normals) target.setAttribute('NORMAL', this.accessor('VEC3', this.place(normals, welded, placement.normals)));
      primitive.addTarget(target);
    }
  }

  /** The transformed triple of each vertex's control point, or zeros. */
  private place(
    triples: ArrayLike<number> | undefined,
    { points }: Welded,
    matrix: readonly number[],
  ): Float32Array<ArrayBuffer> {
    const placed = new Float32Array(points.length * 3);
    if (triples) transformAll(gatherPoints(placed, triples, 3, points), matrix);
    return placed;
  }

  private accessor(type: GLTF.AccessorType, array: TypedArray): Accessor {
    return this.output.accessor(type, array, this.source.geometry.record);
  }
}
