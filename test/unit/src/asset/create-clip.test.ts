import { describe, expect, it } from 'vitest';
import { loadCompiled } from '../../../support/compiled-clip.js';
import { createClip } from '../../../../src/asset/create-clip.js';
import { createModel } from '../../../../src/asset/create-model.js';
import { OssatureError } from '../../../../src/check/errors.js';
import { farthestApart, poseVertices, turn } from './pose-asset.js';

const hop = { bone: 'Hips', path: 'translation' as const, times: [0, 2], values: [0, 0, 0, 0, 1, 0] };
const withChannel = (changes: object) => ({ name: 'Hop', channels: [{ ...hop, ...changes }] });

describe('createClip', () => {
  it('reads JSON, fills in the defaults and sorts the markers', () => {
    const markers = [2, 0.5].map((time) => ({ name: `at ${time}`, time }));
    const clip = createClip(JSON.parse(JSON.stringify({ version: 1, name: 'Hop', markers, channels: [hop] })));
    expect(clip).toMatchObject({ name: 'Hop', duration: 2, frameRate: 30, relative: false });
    expect(clip.markers.map(({ time }) => time)).toEqual([0.5, 2]);
    expect(clip.channels[0]).toMatchObject({ target: 'Hips', interpolation: 'linear' });
  });

  it('takes values flat, in rows or in typed arrays', () => {
    const forms = [[hop.values.slice(0, 3), hop.values.slice(3)], Float32Array.from(hop.values)];
    for (const values of forms) expect(createClip(withChannel({ values }))).toEqual(createClip(withChannel({})));
  });

  it('copies its definition and is frozen', () => {
    const values = Float32Array.from(hop.values);
    const definition = withChannel({ values });
    const clip = createClip(definition);
    values.fill(9);
    expect([...clip.channels[0].values]).toEqual(hop.values);
    expect([clip, clip.channels, clip.channels[0], clip.markers].every(Object.isFrozen)).toBe(true);
    expect(Object.isFrozen(definition.channels)).toBe(false);
  });

  it('adds to, turns within and multiplies the rest pose when relative', () => {
    const model = createModel({
      bones: [{ name: 'Hips', translation: [5, 0, 0], rotation: turn('z', 90), scale: [2, 2, 2] }],
      parts: [{ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0] }],
    });
    const clip = createClip({
      name: 'Lean',
      relative: true,
      channels: [
        hop,
        { bone: 'Hips', path: 'rotation', times: [0], values: turn('x', 90) },
        { bone: 'Hips', path: 'scale', times: [0], values: [3, 1, 1] },
      ],
    });
    const posed = poseVertices(model, loadCompiled(model, clip).sample(2));
    const expected = [
      [5, 1, 0],
      [5, 7, 0],
      [5, 1, 2],
    ];
    expect(farthestApart(posed, expected)).toBeLessThan(1e-5);
  });

  it.each<[unknown, string]>([
    [undefined, 'Clip: the definition must be an object, but is undefined.'],
    ['{"name":"Hop"}', 'must be an object, but is "{'],
    [{ channels: [] }, 'name must be a string, but is undefined'],
    [{ name: 'Hop' }, 'Clip "Hop": channels must be an array, but is undefined'],
    [{ name: 'Hop', channels: [], version: 2 }, 'needs a later release'],
    [{ name: 'Hop', channels: [], durration: 2 }, 'Did you mean "duration"?'],
    [{ name: 'Hop', channels: [], duration: -1 }, 'duration must be a finite number, 0 or more, but is -1'],
    [{ name: 'Hop', channels: [], frameRate: 0 }, 'frameRate must be a finite number above 0, but is 0'],
    [{ name: 'Hop', channels: [], relative: 'yes' }, 'must be true or false'],
    [{ name: 'Hop', channels: [hop, hop] }, 'channels[1] drives the translation of "Hips", as an earlier'],
    [{ name: 'Hop', channels: [hop], markers: [{ name: 'late', time: 3 }] }, "within the clip's duration, 2"],
    [withChannel({ bone: undefined }), 'must name either a "bone" or a "morph"'],
    [withChannel({ path: 'position' }), 'one of "translation", "rotation", "scale"'],
    [withChannel({ interpolation: 'smooth' }), 'one of "linear", "step", "cubic"'],
    [withChannel({ times: [] }), 'needs at least one key'],
    [withChannel({ times: [-1, 0] }), 'times[0] must be a finite number, 0 or more, but is -1'],
    [withChannel({ times: [2, 1] }), 'times[1] must be at least the time before it, 2, but is 1'],
    [withChannel({ values: [0, 0, 0, 0, NaN, 0] }), 'values[4] must be a finite number, but is NaN'],
    [withChannel({ values: [0, 0, 0] }), 'has 1 values, but 2 linear keys need 2'],
    [
      withChannel({
        values: [
          [0, 0, 0],
          [0, 1],
        ],
      }),
      'values[1] must be 3 finite numbers, but is [0,1]',
    ],
    [withChannel({ interpolation: 'cubic' }), '2 cubic keys need 6'],
    [withChannel({ path: 'rotation', values: [0, 0, 0, 1, 0, 0, 0, 0] }), 'is all zeros at key 1'],
  ])('refuses %j', (definition, message) => {
    expect(() => createClip(definition as never)).toThrow(OssatureError);
    expect(() => createClip(definition as never)).toThrow(message);
  });
});
