import type { Document } from '@gltf-transform/core';
import { cleanRig, parseModel, rescale, type CleanRigOptions } from 'ossature/import';
import { describe, expect, it } from 'vitest';
import { addClip, expectClose, figure, nodeOf, toGlb, turnZ } from '../../../../support/pipeline.js';
import { poseDocument } from '../../../../support/pose-document.js';

const clean = async (options: CleanRigOptions, document = figure()) =>
  parseModel(await toGlb(document), { cleanRig: options });

/** Coordinates at three moments, each sorted, since removing bones may reorder the meshes. */
function poses(document: Document): number[] {
  const moments = [{}, { clip: 'Take', time: 0.4 }, { clip: 'Take', time: 1.7 }];
  return moments.flatMap((moment) => [...poseDocument(document, moment).vertices.sort()]);
}

describe('cleanRig', () => {
  it.each<CleanRigOptions>([
    { root: 'Hips' },
    { drop: ['_End$'] },
    { drop: [/^Head/] },
    { sort: true },
    { root: 'Hips', drop: ['_End$'], rename: { '^': 'my' }, rootTranslationOnly: true, sort: true },
  ])('leaves every vertex where it was with %o', async (options) => {
    expectClose(poses(await figure().transform(cleanRig(options))), poses(figure()));
  });

  it('keeps the poses under a mirrored root', async () => {
    const document = figure();
    nodeOf(document, 'Stage').setScale([-2, 2, 2]);
    const before = poses(document);
    expectClose(poses(await document.transform(cleanRig({ root: 'Hips' }))), before);
  });

  it('chooses the root by its exact name, drops, renames, counts and orders', async () => {
    const document = figure();
    for (const node of document.getRoot().listNodes()) if (!node.getMesh()) node.setName(`${node.getName()}__Rig`);
    nodeOf(document, 'Stage__Rig').setName('SC_Hips__Rig');
    const options = { root: 'Hips__Rig', drop: ['_End'], rename: { __Rig$: '' }, boneCount: 4, sort: true };
    const { bones, warnings } = await clean(options, document);
    expect(bones.map(({ name, parent }) => `${name} ${parent}`)).toEqual([
      'Hips -1',
      'Leg 0',
      'Spine 0',
      'Head 2',
      'Body -1',
      'Hat 3',
    ]);
    expect(warnings).toEqual([]);
  });

  it('leaves only the rig without its meshes', async () => {
    const { bones, parts, clips, warnings } = await clean({ root: 'Hips', dropMeshes: true, boneCount: 5 });
    expect({ bones: bones.length, parts, warnings }).toEqual({ bones: 5, parts: [], warnings: [] });
    expect(clips[0].channels).toHaveLength(2);
  });

  it('orders by depth before name', async () => {
    const { bones } = await clean({ root: 'Hips', rename: { Leg: 'Thigh' }, sort: true });
    expect(bones.slice(0, 5).map(({ name }) => name)).toEqual(['Hips', 'Spine', 'Thigh', 'Head', 'Head_End']);
  });

  it('drops the translation of all but the root, and keeps the duration', async () => {
    const document = figure();
    addClip(
      document,
      'Stretch',
      ['Hips', 'translation', [0], [1, 1, 1]],
      ['Leg', 'translation', [0, 3], [0, 0, 0, 1, 1, 1]],
    );
    const { clips } = await clean({ rootTranslationOnly: true }, document);
    expect(clips[1]).toMatchObject({ duration: 3, channels: [{ target: 'Hips' }] });
  });

  it("makes the root's keys relative to its bind pose, and keeps the model's size", async () => {
    const document = figure();
    nodeOf(document, 'Hips').setRotation(turnZ(Math.PI / 2) as never);
    const { bones, clips } = await clean({ root: 'Hips', relativeRoot: true }, document);
    const hips = bones.find(({ name }) => name === 'Hips')!;
    expectClose([...hips.translation, ...hips.rotation, ...hips.scale], [0, 0, 0, 0, 0, 0, 1, 2, 2, 2]);
    expectClose(clips[0].channels.find(({ target }) => target === 'Hips')!.values, [0, 0, 0, 0, -8, 0]);
  });

  it('warns of a pattern that matches nothing, and of motion that is lost', async () => {
    const { warnings } = await clean({ drop: ['Tail', 'Spine'] });
    expect(warnings.map(({ code }) => code)).toEqual(['unused-pattern', 'dropped-motion']);
  });

  it('warns when a dropped bone moved its own vertices', async () => {
    const document = figure();
    addClip(
      document,
      'Twitch',
      ['Leg', 'scale', [0], [1, 1, 1]],
      ['Head_End', 'rotation', [0, 1], [...turnZ(0), ...turnZ(1)]],
    );
    expect((await clean({ drop: ['_End$'] }, document)).warnings).toMatchObject([{ code: 'dropped-motion' }]);
  });

  it.each([
    [{ root: 'hips' }, /no bone "hips". Did you mean "Hips"/],
    [{ root: 'Hips', boneCount: 4 }, /has 5 bones after cleaning, and "boneCount" requires 4.*"Head_End"/],
    [{ drop: ['('] }, /not a regular expression/],
  ])('refuses %j, and changes nothing', async (options, message) => {
    const document = figure();
    await expect(async () => document.transform(cleanRig(options))).rejects.toThrow(message);
    expect(await toGlb(document)).toEqual(await toGlb(figure()));
  });
});

it('rescales every pose, and gives no node a scale', async () => {
  const document = await figure().transform(rescale(0.25));
  expectClose(
    poses(document),
    poses(figure()).map((value) => value / 4),
  );
  expect(nodeOf(document, 'Stage').getScale()).toEqual([2, 2, 2]);
});
