import type { Primitive } from '@gltf-transform/core';
import { vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { clip, keys, material, matrix, moved, read, rounded, toBinary, triangle, validate } from './x-files.js';

const values = (primitive: Primitive, semantic: string) => rounded(primitive.getAttribute(semantic)!.getArray());
const words = (...floats: number[]) => new Uint32Array(new Float32Array(floats).buffer).join();

/** For each triangle, its counter-clockwise normal, as long as twice its area. */
function faceNormals(primitive: Primitive) {
  const corners = Array.from(primitive.getIndices()!.getArray()!, (vertex) => {
    return primitive.getAttribute('POSITION')!.getElement(vertex, [0, 0, 0]);
  });
  return Array.from({ length: corners.length / 3 }, (_, i) => {
    const [along, across] = [1, 2].map((step) => vec3.subtract([], corners[i * 3 + step], corners[i * 3]));
    return rounded(vec3.cross([], along, across));
  });
}

describe('frames', () => {
  test('nest, and Z is negated', () => {
    const turned = [0, 0, -2, 0, 0, 2, 0, 0, 2, 0, 0, 0, 0, 0, 1, 1];
    const model = read(`Frame A { ${matrix(turned)} Frame { ${matrix(moved(0, 0, 3))} ${triangle()} } }`);
    expect(model.pose()).toEqual([
      [6, 0, -1],
      [6, 0, 1],
      [6, 2, -1],
    ]);
  });

  test.each([
    ['shear', [1, 0.5, 0, 0, 0.7, 2, 0.3, 0, 0, 0, 1, 0, 1, 0, 0, 1]],
    ['a mirror', [0, 1, 0, 0, 2, 0, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1]],
    ['shear and a mirror', [1, 0.5, 0, 0, 0.7, 2, 0.3, 0, 0, 0, -1, 0, 1, 0, 0, 1]],
    ['one flat axis', [0, 0, 0, 0, 0, 0, 2, 0, 0, 1, 0, 0, 1, 0, 0, 1]],
    ['two flat axes', [0, 0, 0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 1]],
    ['two axes in one line', [1, 1, 0, 0, 2, 2, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1]],
    ['no size', [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1]],
  ])('keep a matrix with %s', async (_name, m) => {
    const model = read(`Frame A { ${matrix(m)} ${triangle()} }`);
    const wanted = [[1, 0, 0], ...[0, 4].map((axis) => rounded([1 + m[axis], m[axis + 1], -m[axis + 2]]))];
    expect(model.pose().map(String).sort()).toEqual(wanted.map(String).sort());
    expect(await validate(model.document)).toEqual([]);
  });

  test('keys replace a sheared matrix whole', () => {
    const sheared = [1, 0, 0, 0, 1, 1, 0, 0, 0, 0, 1, 0, 9, 0, 0, 1];
    const model = read(`Frame A { ${matrix(sheared)} ${triangle()} } ${clip('', 'A', keys(4, [0, ...moved()]))}`);
    expect(model.pose({ clip: 0 })).toEqual(read(triangle()).pose());
  });

  test('show a mesh by reference, and then not on its own', () => {
    const frames = [5, 7].map((x) => `Frame { ${matrix(moved(x))} { Shape } }`).join('');
    const model = read(triangle('', 'Shape') + frames);
    expect(model.pose().map(([x]) => x)).toEqual([5, 5, 6, 7, 7, 8]);
    expect(model.primitives).toHaveLength(1);
  });

  test('refer to frames, and by GUID', () => {
    const guid = '<a42790e0-7810-11cf-8f52-0040333594a3>';
    const body = `Frame Wheel { ${guid} ${triangle()} } Frame Car { ${matrix(moved(4))} { ${guid} } }`;
    for (const input of [body, toBinary(body)]) expect(read(input).pose()[0]).toEqual([4, 0, 0]);
  });

  test('alone make a valid document', async () => {
    expect(await validate(read('Frame A { Frame B {} }').document)).toEqual([]);
  });

  test('hold several meshes, and empty ones', async () => {
    const model = read(`Frame A { ${triangle()} ${triangle()} Mesh { 0;; 0;; } { Lost } }`);
    expect([model.pose().length, model.codes]).toEqual([6, ['missing-reference']]);
    expect(await validate(model.document)).toEqual([]);
  });
});

describe('faces', () => {
  test('that are clockwise in the file come out counter-clockwise', () => {
    const [primitive] = read(triangle('MeshNormals { 1; 0;0;-2;; 1; 3;0,0,0;; }')).primitives;
    expect(faceNormals(primitive)).toEqual([[0, 0, 1]]);
    expect(values(primitive, 'NORMAL').slice(0, 3)).toEqual([0, 0, 1]);
  });

  test('under a mirror show the side that DirectX shows', () => {
    const model = read(`Frame { ${matrix(moved().with(0, -1))} ${triangle()} }`);
    expect(faceNormals(model.primitives[0])).toEqual([[0, 0, -1]]);
  });

  test('that are concave are covered once, and lines are left out', () => {
    const model = read('Mesh { 4; 0;0;0;, 2;4;0;, 4;0;0;, 2;1;0;; 3; 4;0,1,2,3;, 2;0,1;, 0;; }');
    expect(faceNormals(model.primitives[0])).toEqual([
      [0, 0, 6],
      [0, 0, 6],
    ]);
  });

  test('over 65,535 vertices get 32-bit indices', async () => {
    const count = 65538;
    const faces = Array.from({ length: count / 3 }, (_, i) => `3;${i * 3},${i * 3 + 1},${i * 3 + 2};`);
    const model = read(`Mesh { ${count}; ${'0;0;0;,'.repeat(count)} ${faces.length}; ${faces}; }`);
    expect(new Set(model.primitives[0].getIndices()!.getArray()).size).toBe(count);
    expect(await validate(model.document)).toEqual([]);
  });
});

describe('attributes', () => {
  const quad = (parts: string) => `Mesh { 4; 0;0;0;, 0;1;0;, 1;1;0;, 1;0;0;; 2; 3;0,1,2;, 3;0,2,3;; ${parts} }`;

  test('a vertex with two normals is split', () => {
    const [primitive] = read(quad('MeshNormals { 2; 1;0;0;, 0;1;0;; 2; 3;0,0,0;, 3;1,1,1;; }')).primitives;
    expect(values(primitive, 'NORMAL').join('')).toBe('100100100010010010');
  });

  test.each(['0;0;0', '-1.#IND00;1.#QNAN0;1.#INF00', 'nan;-nan(ind);inf'])(
    'the normal %s is repaired',
    async (normal) => {
      const model = read(triangle(`MeshNormals { 1; ${normal};; 1; 3;0,0,0;; }`));
      expect(values(model.primitives[0], 'NORMAL').slice(0, 3)).toEqual([0, 0, 1]);
      expect(await validate(model.document)).toEqual([]);
    },
  );

  test.each([
    'MeshNormals { 1; 0;0;1;; 1; 3;0,0,0;; }',
    'MeshTextureCoords { 1; 0;0;; }',
    'FVFData { 258; 20; 0; }',
    'MeshNormals { 1; 0;0;1;; 2; 3;0,0,0;, 3;0,0,1;; }',
    'DeclData { 2; 99;0;0;0;, 4;0;10;0;; 4; 1,2,3,4; }',
  ])('%s does not fit, and is skipped', (part) => {
    const model = read(quad(part));
    expect([model.primitives[0].listSemantics(), model.codes]).toEqual([['POSITION'], ['bad-attribute']]);
  });

  test('texture coordinates are kept, and colours become linear', () => {
    const parts = 'MeshTextureCoords { 3; 0;1;, 0;-2;, .5;1;; } MeshVertexColors { 1; 1; 0.5;0;2;0.5;;; }';
    const [primitive] = read(triangle(parts)).primitives;
    expect(values(primitive, 'TEXCOORD_0')).toEqual([0, 1, 0, -2, 0.5, 1]);
    expect(values(primitive, 'COLOR_0')).toEqual([1, 1, 1, 1, 0.214, 0, 1, 0.5, 1, 1, 1, 1]);
  });

  test('colours that are all black are no colours', () => {
    const model = read(triangle('MeshVertexColors { 3; 0;0;0;0;1;;, 1;0;0;0;1;;, 2;0;0;0;1;;; }'));
    expect(model.primitives[0].listSemantics()).toEqual(['POSITION']);
  });

  const [position, normal, uv, red] = [words(9, 9, 9), words(1, 0, 0), words(0.25, 0.75), 0xffff0000];
  test.each([['DeclData { 4; 2;0;6;0;, 2;0;3;0;, 4;0;10;0;, 1;0;5;0;;'], [`FVFData { ${0x2 | 0x10 | 0x40 | 0x100};`]])(
    '%s is unpacked',
    (start) => {
      const [primitive] = read(triangle(`${start} 27; ${Array(3).fill([position, normal, red, uv])}; }`)).primitives;
      expect(values(primitive, 'NORMAL').slice(6)).toEqual([1, 0, 0]);
      expect(values(primitive, 'COLOR_0').slice(8)).toEqual([1, 0, 0, 1]);
      expect(values(primitive, 'TEXCOORD_0').slice(4)).toEqual([0.25, 0.75]);
    },
  );

  describe('materials', () => {
    const namesOf = (body: string) => read(body).primitives.map((primitive) => primitive.getMaterial()?.getName());
    const only = (written: string) => read(triangle(`MeshMaterialList { 1; 1; 0;; ${written} }`));

    test('are in place or by reference, before or after', () => {
      expect(namesOf(quad(`MeshMaterialList { 2; 2; 1,0;; {B} ${material('A')} }`) + material('B'))).toEqual([
        'B',
        'A',
      ]);
    });

    test('a short list goes on with its last entry', () => {
      expect(namesOf(quad(`MeshMaterialList { 2; 1; 1;; ${material('A')} ${material('B')} }`))).toEqual(['B']);
    });

    test('one that is missing is the default, with a warning', () => {
      const body = quad('MeshMaterialList { 1; 2; 0,7;; {Lost} }');
      expect(namesOf(body)).toEqual([undefined, undefined]);
      expect(read(body).codes).toEqual(['missing-reference', 'missing-reference']);
    });

    test('have linear colours, alpha and a highlight', () => {
      const [found] = only(material('', [1, 0.5, 0, 0.25])).root.listMaterials();
      expect(rounded(found.getBaseColorFactor())).toEqual([1, 0.214, 0, 0.25]);
      expect([found.getAlphaMode(), found.getMetallicFactor(), found.getExtras().shininess]).toEqual(['BLEND', 0, 8]);
    });

    test('a texture shows on a material of zeros, on a mesh with no coordinates', async () => {
      const model = only(material('', [0, 0, 0, 0], 'TextureFilename { "a.png"; }'));
      expect(model.root.listMaterials()[0].getBaseColorFactor()).toEqual([1, 1, 1, 1]);
      expect(await validate(model.document)).toEqual([]);
    });

    test.each([
      ['TextureFilename { "C:\\\\art\\\\a.tga"; }', ['C:/art/a.tga']],
      ['TextureFilename { "a.bmp*shine.sph"; }', ['a.bmp']],
      ['TextureFilename { ""; }', []],
      ['TextureFilename Bump { "b.png"; } TextureFilename Diffuse { "a.png"; }', ['a.png']],
      ['EffectInstance { "a.fx"; EffectParamString { "DiffuseMap"; "a.dds"; } }', ['a.dds']],
    ])('%s names %j', (part, paths) => {
      const textures = only(material('', undefined, part)).root.listTextures();
      expect(textures.map((texture) => texture.getURI())).toEqual(paths);
    });
  });
});
