import { describe, expect, it } from 'vitest';
import { loadCompiled } from '../../../../support/compiled-clip.js';
import { ImportError } from '../../../../../src/check/errors.js';
import { compileDocument } from '../../../../../src/import/compile/compile-document.js';
import { poseDocument } from '../../../../support/pose-document.js';
import { DocumentBuilder, influences, TRIANGLE } from './document-builder.js';
import { farthestApart, poseVertices, turn } from '../../asset/pose-asset.js';

const NONE = [0, 0, 0, 1];
const codesOf = (build: DocumentBuilder) => build.compile().warnings.map(({ code }) => code);

/** Holds the compiled first clip, or the rest pose, against the specification's formulas on the document. */
function expectSamePoses(build: DocumentBuilder, times = [0, 0.13, 0.5, 0.77, 1]) {
  const asset = build.compile();
  const compiled = asset.clips[0] && loadCompiled(asset, asset.clips[0]);
  for (const time of times) {
    const { vertices } = poseDocument(build.document, compiled ? { clip: 0, time } : {});
    const expected = Array.from({ length: vertices.length / 3 }, (_, i) => [...vertices.subarray(i * 3, i * 3 + 3)]);
    const posed = poseVertices(asset, compiled && compiled.sample(time));
    expect(farthestApart(posed, expected)).toBeLessThan(0.0005 * asset.size);
  }
  return asset;
}

function createArm() {
  const build = new DocumentBuilder();
  const upper = build.node('Upper').setTranslation([0, 1, 0]);
  const lower = build.node('Lower', upper).setTranslation([1, 0, 0]).setScale([2, 1, 1]);
  return { build, upper, lower };
}

describe('compileDocument poses as the specification does', () => {
  it('a model with no animation', () => {
    const { build, lower } = createArm();
    build.mesh(lower);
    expect(expectSamePoses(build)).toMatchObject({ clips: [], warnings: [], bones: [{ parent: -1 }, { parent: 0 }] });
  });

  it('a rigid hierarchy with linear, step and cubic keys', () => {
    const { build, upper, lower } = createArm();
    build.mesh(upper);
    build.mesh(lower);
    build.keys(upper, 'rotation', [0, 1], [...NONE, ...turn('z', 170).map((x) => -x)]);
    build.keys(upper, 'scale', [0, 0.5], [1, 1, 1, 2, 1, 3], 'STEP');
    build.keys(lower, 'translation', [0.1, 0.9], [9, 9, 9, 1, 0, 0, 0, 4, 0, 3, 0, 1, 2, 0, 0, 9, 9, 9], 'CUBICSPLINE');
    build.keys(
      lower,
      'rotation',
      [0, 1],
      [NONE, NONE, [1, 0, 0, 0], [0, 1, 0, 0], turn('y', 90), NONE].flat(),
      'CUBICSPLINE',
    );
    expectSamePoses(build);
  });

  it('two skins and a rigid part, in one draw, ignoring where a skinned node stands', () => {
    const { build, upper, lower } = createArm();
    build.mesh(build.node('Sword', lower));
    for (const joints of [
      [upper, lower],
      [lower, upper],
    ]) {
      const node = build.node('Skin').setTranslation([5, 5, 5]);
      build.mesh(node, influences([0, 1], [0.25, 0.75]));
      build.skin(node, joints);
    }
    build.keys(lower, 'rotation', [0, 1], [...NONE, ...turn('z', 90)]);
    const asset = expectSamePoses(build);
    expect(asset.parts.map(({ skinned }) => skinned)).toEqual([false, true, true]);
    expect([asset.meshes.length, asset.joints.length]).toEqual([1, 3]);
  });

  it('924 nodes and 84 skins', () => {
    const build = new DocumentBuilder();
    for (let skin = 0; skin < 84; skin++) {
      const holder = build.node(`Skin ${skin}`).setTranslation([skin, 0, 0]);
      const joints = [build.node('Joint', holder)];
      while (joints.length < 10) joints.push(build.node('Joint', joints.at(-1)).setTranslation([0, 1, 0]));
      build.mesh(holder, influences([2, 5, 9], [0.2, 0.3, 0.5]));
      build.skin(holder, joints);
      for (const joint of joints) build.keys(joint, 'rotation', [0, 1], [...NONE, ...turn('x', skin / 2)]);
    }
    expect(expectSamePoses(build, [0.3]).bones).toHaveLength(924);
  });

  it('morph targets, with their names and resting weights', () => {
    const { build, lower } = createArm();
    const primitive = build.mesh(lower);
    for (const offsets of [TRIANGLE, [0, 0, 0, 0, 0, 0, 0, 0, 2]]) {
      primitive.addTarget(
        build.document.createPrimitiveTarget().setAttribute('POSITION', build.accessor('VEC3', offsets)),
      );
    }
    lower
      .getMesh()!
      .setWeights([0.5, 0])
      .setExtras({ targetNames: ['grow'] });
    expect(expectSamePoses(build).morphs).toMatchObject([
      { name: 'grow', weight: 0.5 },
      { name: 'morph_1', weight: 0 },
    ]);
    build.keys(lower, 'weights', [0, 1], [0, 1, 1, -0.5]);
    expectSamePoses(build);
  });

  it('a clip of zero length', () => {
    const { build, upper } = createArm();
    build.mesh(upper);
    build.keys(upper, 'translation', [0], [4, 5, 6]);
    expect(expectSamePoses(build, [0]).clips[0].duration).toBe(0);
  });
});

describe('compileDocument', () => {
  function weighted(weights: number[]) {
    const build = new DocumentBuilder();
    const joints = weights.map((_, joint) => build.node(`Joint ${joint}`));
    const node = build.node('Skin').setTranslation([3, 0, 0]);
    build.mesh(node, influences([...weights.keys()], weights));
    build.skin(node, joints);
    return build;
  }

  it('keeps the eight largest weights, renormalised, and warns of the rest', () => {
    const build = weighted([1, 9, 2, 8, 3, 7, 4, 6, 5, 10]);
    const { meshes, joints } = build.compile();
    expect([...meshes[0].joints.subarray(0, 8)].map((joint) => joints[joint].bone)).toEqual([9, 1, 3, 5, 7, 8, 6, 4]);
    expect([...meshes[0].weights.subarray(0, 8)]).toEqual([10, 9, 8, 7, 6, 5, 4, 3].map((n) => Math.fround(n / 52)));
    expect(codesOf(build)).toEqual(['too-many-weights']);
    expect(codesOf(weighted([1, 1, 1, 1, 1, 1, 1, 1]))).toEqual([]);
  });

  it('stores four weights a vertex where no more are used', () => {
    expect(weighted([1, 0, 0, 0, 0, 1, 1, 1]).compile().meshes[0].influences).toBe(4);
  });

  it('moves vertices with no weight with their node, and warns', () => {
    expect(poseVertices(weighted([0]).compile())[1]).toEqual([4, 0, 0]);
    expect(codesOf(weighted([0]))).toEqual(['unweighted-vertices']);
  });

  it('names unnamed clips, and keeps and reports one with no keys', () => {
    const { build, upper } = createArm();
    build.keys(upper, 'translation', [0], [0, 0, 0]);
    build.document.createAnimation('clip_0');
    expect(build.compile().clips.map(({ name }) => name)).toEqual(['clip_0_', 'clip_0']);
    expect(build.compile().warnings).toEqual([{ code: 'empty-clip', message: 'Clip "clip_0" has no keys.' }]);
  });

  it('skips a channel on an unknown bone with a warning, and keeps the length that it gave the clip', () => {
    const { build, upper } = createArm();
    build.mesh(upper);
    build.keys(upper, 'translation', [0, 0.5], [0, 0, 0, 1, 0, 0]);
    build.keys(build.document.createNode('Ghost'), 'translation', [0, 1], [0, 0, 0, 1, 0, 0]);
    const { clips, warnings } = expectSamePoses(build);
    expect(clips[0].duration).toBe(1);
    expect(warnings).toEqual([{ code: 'unknown-bone', message: expect.stringContaining('"Ghost"') }]);
  });

  it('reads the duration and markers from extras, and the frame rate from the keys', () => {
    const { build, upper } = createArm();
    const markers = [
      { name: 'step', time: 1.5 },
      { name: 'late', time: 9 },
    ];
    build.keys(upper, 'translation', [0, 1 / 24, 2 / 24], TRIANGLE).setExtras({ duration: 2, markers });
    expect(build.compile().clips[0]).toMatchObject({ duration: 2, frameRate: 24, markers: [markers[0]] });
    expect(codesOf(build)).toEqual(['invalid-marker']);
  });

  it('keeps the fronts of mirrored triangles, and shares nothing with the document', () => {
    const build = new DocumentBuilder();
    const primitive = build.mesh(build.node('Mirrored').setScale([-1, 1, 1]), { NORMAL: TRIANGLE });
    const [mesh] = build.compile().meshes;
    primitive.getAttribute('POSITION')!.getArray()!.fill(7);
    expect([...mesh.indices]).toEqual([0, 2, 1]);
    expect([...mesh.positions]).toEqual(TRIANGLE);
  });

  it.each<[string, (arm: ReturnType<typeof createArm>) => unknown]>([
    ['go back from 1 to 0', ({ build, upper }) => build.keys(upper, 'scale', [1, 0], [1, 1, 1, 2, 2, 2])],
    ['has 3 numbers, but its 2 keys need 6', ({ build, upper }) => build.keys(upper, 'scale', [0, 1], [1, 1, 1])],
    ['hold NaN, but must be finite', ({ build, upper }) => build.mesh(upper, { POSITION: TRIANGLE.with(0, NaN) })],
    [
      'an index outside its 3',
      ({ build, upper }) => build.mesh(upper).setIndices(build.accessor('SCALAR', [0, 1, 3], true)),
    ],
    [
      'weighted to joint 1, but its skin has 1',
      ({ build, upper, lower }) => [build.mesh(upper, influences([1], [1])), build.skin(upper, [lower])],
    ],
  ])('refuses a document with "%s"', (message, spoil) => {
    const arm = createArm();
    spoil(arm);
    expect(() => arm.build.compile()).toThrow(ImportError);
    expect(() => arm.build.compile()).toThrow(message);
  });

  it('takes a tolerance and limits', () => {
    const { document } = createArm().build;
    expect(compileDocument(document, { name: 'arm', tolerance: 0.01 }).tolerance).toBe(0.01);
    expect(() => compileDocument(document, { name: 'arm', tolerance: 0 })).toThrow(
      'tolerance must be a finite number above 0, but is 0',
    );
    expect(() => compileDocument(document, { name: 'arm', limits: { bones: 1 } })).toThrow('Raise limits.bones');
  });
});
