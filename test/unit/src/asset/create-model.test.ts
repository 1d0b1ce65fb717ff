import { describe, expect, it } from 'vitest';
import { createClip } from '../../../../src/asset/create-clip.js';
import { createModel } from '../../../../src/asset/create-model.js';
import { OssatureError } from '../../../../src/check/errors.js';
import { findBone, findClip } from '../../../../src/asset/find.js';
import { farthestApart, poseVertices, sampleCurves, turn } from './pose-asset.js';

const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0];
const bones = [{ name: 'Root' }, { name: 'Arm', parent: 'Root', translation: [1, 0, 0] }];
const raise = {
  name: 'Raise',
  channels: [{ bone: 'Arm', path: 'rotation' as const, times: [0], values: turn('z', 90) }],
};
const withPart = (changes: object) => ({ bones, parts: [{ positions, ...changes }] });

describe('createModel', () => {
  it("places rigid parts in their bone's space and skinned ones in the model's, from JSON", () => {
    const skinned = { positions: [0, 0, 0, 2, 0, 0, 3, 0, 0], joints: [[0], [1], [0, 1]], weights: [[1], [1], [2, 2]] };
    const definition = { bones, parts: [{ bone: 'Arm', positions }, skinned], clips: [raise] };
    const model = createModel(JSON.parse(JSON.stringify(definition)));
    const expected = [
      [1, 0, 0],
      [1, 1, 0],
      [0, 0, 0],
      [0, 0, 0],
      [1, 1, 0],
      [2, 1, 0],
    ];
    expect(farthestApart(poseVertices(model, sampleCurves(model, model.clips[0], 0)), expected)).toBeLessThan(1e-6);
    expect(model.parts).toMatchObject([
      { name: 'Arm', skinned: false },
      { name: 'Root', skinned: true },
    ]);
    expect(model.bounds).toEqual({ min: [0, 0, 0], max: [3, 1, 0] });
    expect(model.size).toBeCloseTo(Math.sqrt(10));
  });

  it('makes one mesh for each distinct material, with normals', () => {
    const colors = [
      [1, 0, 0, 1],
      [0, 1, 0, 1],
      [1, 0, 0, 1],
    ];
    const { meshes } = createModel({ bones, parts: colors.map((color) => ({ positions, material: { color } })) });
    expect(meshes.map(({ parts }) => [...parts])).toEqual([
      [0, 0, 0, 2, 2, 2],
      [1, 1, 1],
    ]);
    expect([...meshes[1].normals]).toEqual([0, 0, 1, 0, 0, 1, 0, 0, 1]);
  });

  it('needs no parts', () => {
    expect(createModel({ bones })).toMatchObject({ name: 'model', meshes: [], size: 1, tolerance: 0.0005 });
  });

  it('copies its definition and is frozen', () => {
    const definition = structuredClone({ bones, parts: [{ positions }], clips: [raise] });
    const model = createModel(definition);
    definition.parts[0].positions.fill(7);
    definition.bones[1].translation!.fill(7);
    expect([...model.meshes[0].positions]).toEqual(positions);
    expect(model.bones[1].translation).toEqual([1, 0, 0]);
    const nested = [model, model.bones, model.bones[1].translation, model.meshes[0].material.color, model.clips[0]];
    expect(nested.every(Object.isFrozen)).toBe(true);
  });

  it('shares a finished clip, and finds clips and bones by name or index', () => {
    const clip = createClip(raise);
    const model = createModel({ name: 'Lamp', bones, clips: [clip] });
    for (const key of ['Raise', 0, clip]) expect(findClip(model, key)).toBe(clip);
    expect(findBone(model, 'Arm')).toBe(1);
    expect(() => findClip(model, 'raise')).toThrow(
      'Model "Lamp" has no clip "raise". Did you mean "Raise"? It has: Raise.',
    );
    expect(() => findClip(model, raise as never)).toThrow('through createClip first');
    expect(() => findBone(model, 2)).toThrow('has no bone 2');
  });

  it.each<[unknown, string]>([
    [null, 'must be an object'],
    [{ bones: [] }, 'needs at least one bone'],
    [{ bones, tolerance: 0 }, 'tolerance must be a finite number above 0, but is 0'],
    [{ bones: [bones[0], bones[0]] }, 'bones[1].name must be different from every other bone\'s, but is "Root"'],
    [{ bones: bones.toReversed() }, 'Parents come first'],
    [{ bones: [{ name: 'Root', position: [0, 0, 0] }] }, 'has no option "position"'],
    [{ bones: [{ name: 'Root', rotation: [0, 0, 0] }] }, 'rotation must be 4 finite numbers, but is [0,0,0]'],
    [{ bones: [{ name: 'Root', rotation: [0, 0, 0, 0] }] }, 'is all zeros'],
    [{ bones: [bones[0]], clips: [raise] }, 'Clip "Raise" does not fit: Model "model" has no bone "Arm"'],
    [{ bones, clips: [raise, raise] }, 'clips[1] is named "Raise", as an earlier clip is'],
    [withPart({ bone: 'arm' }), 'Did you mean "Arm"?'],
    [withPart({ positions: [] }), 'needs at least one triangle'],
    [withPart({ positions: [0, 0, 0] }), 'three vertices for each triangle'],
    [withPart({ indices: [0, 1, 3] }), 'holds 3, but must hold vertex indices from 0 to 2'],
    [withPart({ uvs: [0, 0] }), 'has 2 numbers, but 3 vertices need 6'],
    [withPart({ joints: [0, 0, 0] }), 'weights must be a list of numbers, but is undefined'],
    [withPart({ joints: [0, 0, 2], weights: [1, 1, 1] }), 'bone indices from 0 to 1'],
    [withPart({ joints: [0, 0, 0], weights: [1, 0, 1] }), 'gives vertex 1 [0]'],
    [withPart({ material: { colour: [1, 1, 1, 1] } }), 'Did you mean "color"?'],
    [withPart({ morphs: [{ name: 'smile', positions: [0, 0, 0] }] }), 'morphs[0].positions has 3 numbers'],
  ])('refuses %j', (definition, message) => {
    expect(() => createModel(definition as never)).toThrow(OssatureError);
    expect(() => createModel(definition as never)).toThrow(message);
  });
});
