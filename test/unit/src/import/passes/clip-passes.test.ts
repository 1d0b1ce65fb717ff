import type { Document } from '@gltf-transform/core';
import {
  addClips,
  addMarkers,
  cutClips,
  dropClips,
  mergeClips,
  parseModel,
  renameClips,
  type ImportOptions,
} from 'ossature/import';
import { readModel } from 'ossature/node';
import { describe, expect, it } from 'vitest';
import { addClip, expectClose, figure, folderOf, nodeOf, refusal, toGlb, turnZ } from '../../../../support/pipeline.js';
import { poseDocument } from '../../../../support/pose-document.js';

const open = async (document: Document, options: ImportOptions) => parseModel(await toGlb(document), options);
const namesOf = (document: Document) =>
  document
    .getRoot()
    .listAnimations()
    .map((clip) => clip.getName());
const pose = (document: Document, clip: string, time: number) => poseDocument(document, { clip, time }).vertices;

describe('cutClips', () => {
  it.each(['LINEAR', 'STEP', 'CUBICSPLINE'] as const)('moves as the source does between %s keys', async (kind) => {
    const document = figure();
    const values = Array.from({ length: kind === 'CUBICSPLINE' ? 27 : 9 }, (_, i) => Math.sin(i * 2));
    addClip(
      document,
      'Long',
      ['Head', 'translation', [0.5, 1, 2], values, kind],
      ['Spine', 'rotation', [0, 3], [...turnZ(0), ...turnZ(2)]],
    );
    const seconds = { Early: [0.2, 0.8], Across: [0.7, 1.6], Late: [1.5, 3], Still: [1.2, 1.2] } as const;
    await document.transform(cutClips({ source: 'Long', seconds, keepSource: true }));
    for (const [name, [start, end]] of Object.entries(seconds)) {
      for (const share of [0, 0.21, 0.45, 0.8, 1]) {
        const time = share * (end - start);
        expectClose(pose(document, name, time), pose(document, 'Long', start + time));
      }
    }
  });

  it.each([1, 1 - 1e-7])('holds a value until a jump at the very end, keyed at %d and 1', async (before) => {
    const document = figure();
    addClip(document, 'Jump', ['Head', 'scale', [0, before, 1, 2], [1, 1, 1, 1, 1, 1, 3, 3, 3, 3, 3, 3]]);
    await document.transform(cutClips({ source: 'Jump', seconds: { A: [0.2, 1], B: [1, 2] }, keepSource: true }));
    expectClose(pose(document, 'A', 0.7), pose(document, 'Jump', 0.9));
    expectClose(pose(document, 'B', 0), pose(document, 'Jump', 1));
  });

  it("counts frames at the file's rate, and shares out the markers", async () => {
    const document = await figure().transform(addMarkers({ Take: [{ name: 'step', frame: 15 }] }));
    const { clips } = await open(document, { cutClips: { frames: { Idle: [0, 5], Walk: [10, 20] } } });
    expect(clips).toMatchObject([
      { name: 'Idle', duration: 0.5, markers: [] },
      { name: 'Walk', duration: 1, markers: [{ name: 'step', time: 0.5 }] },
    ]);
  });

  it('refuses a range past the end, and changes nothing', async () => {
    const document = figure();
    const pass = cutClips({ frames: { Idle: [0, 5], Walk: [10, 21] } });
    await expect(document.transform(pass)).rejects.toThrow(
      /"Walk" ends at 2.1 s \(frame 21\).*ends at 2 s \(frame 20\)/,
    );
    expect(namesOf(document)).toEqual(['Take']);
  });

  it('asks which of several timelines', async () => {
    const document = figure();
    addClip(document, 'Other', ['Leg', 'scale', [0], [1, 1, 1]]);
    await expect(document.transform(cutClips({ frames: { A: [0, 1] } }))).rejects.toThrow(/"Take", "Other".*"source"/);
  });
});

describe('renaming, dropping and marking', () => {
  function withClips(...names: string[]) {
    const document = figure();
    for (const name of names) addClip(document, name, ['Leg', 'scale', [0, 1], [1, 1, 1, 2, 2, 2]]);
    return document;
  }

  it('swaps names, and drops by name or index', async () => {
    const document = await withClips('A', 'B', 'C').transform(renameClips({ A: 'B', B: 'A' }), dropClips([0, 'C']));
    expect(namesOf(document)).toEqual(['B', 'A']);
  });

  it('knows an unnamed clip by the name that a plain import gives it', async () => {
    const [, first, second] = (await open(withClips('', ''), {})).clips;
    const { clips } = await open(withClips('', ''), { dropClips: ['Take'], renameClips: { [second.name]: 'Run' } });
    expect(clips.map(({ name }) => name)).toEqual([first.name, 'Run']);
  });

  it.each([
    [{ dropClips: ['take'] }, /has no clip "take". Did you mean "Take"/],
    [{ renameClips: { A: 'Take' } }, /two clips named "Take"/],
    [{ addMarkers: { A: [{ name: 'late', time: 3 }] } }, /"late" lies at 3 s/],
    [{ addMarkers: { A: [{ name: 'both', time: 0, frame: 0 }] } }, /either a "time" or a "frame"/],
  ])('refuses %j', async (options, message) => {
    await expect(open(withClips('A'), options)).rejects.toThrow(message);
  });
});

describe('mergeClips', () => {
  it('makes one clip of those that share a name', async () => {
    const document = figure();
    addClip(document, 'Take', ['Leg', 'scale', [0, 3], [1, 1, 1, 2, 2, 2]]);
    const { clips, warnings } = await open(document, { mergeClips: true });
    expect(clips).toMatchObject([{ name: 'Take', duration: 3 }]);
    expect(clips[0].channels.map(({ target }) => target)).toEqual(['Hips', 'Spine', 'Leg']);
    expect(warnings).toEqual([]);
  });

  it('lets the first of two curves count, with a warning', async () => {
    const document = figure();
    addClip(document, 'Sit', ['Hips', 'translation', [0], [0, 0, 0]]);
    const { warnings } = await open(document, { mergeClips: { Both: ['Take', 'Sit'] } });
    expect(warnings).toMatchObject([{ code: 'merge-conflict' }]);
    await document.transform(mergeClips({ Both: ['Take', 'Sit'] }));
    expectClose(pose(document, 'Both', 1), pose(figure(), 'Take', 1));
  });

  it('uses a clip in two groups', async () => {
    const document = figure();
    addClip(document, 'Kick', ['Leg', 'scale', [0], [2, 2, 2]]);
    addClip(document, 'Nod', ['Head', 'rotation', [0], turnZ(1)]);
    const { clips } = await open(document, { mergeClips: { A: ['Take', 'Kick'], B: ['Take', 'Nod'] } });
    expect(clips.map(({ channels }) => channels.map(({ target }) => target).join())).toEqual([
      'Hips,Spine,Leg',
      'Hips,Spine,Head',
    ]);
  });
});

describe('addClips', () => {
  it('takes a file beside the model, and names its only clip after it', async () => {
    const run = figure();
    run.getRoot().listAnimations()[0].setExtras({ duration: 2.5 });
    const folder = folderOf({ 'man.glb': await toGlb(figure()), 'moves/Run.glb': await toGlb(run) });
    const addClips = ['moves/Run.glb', { file: 'moves/Run.glb', name: 'Jog' }];
    const { clips } = await readModel(`${folder}/man.glb`, { addClips });
    expect(clips.map(({ name, duration }) => `${name} ${duration}`)).toEqual(['Take 2', 'Run 2.5', 'Jog 2.5']);
    expect((await refusal(readModel(`${folder}/man.glb`, { addClips: ['Aim.glb'] }))).file).toBe('Aim.glb');
  });

  it('reads a file once, however many clips are taken from it', async () => {
    const asked: string[] = [];
    const files = (path: string) => {
      asked.push(path);
      return toGlb(figure());
    };
    const addClips = ['Run', 'Jog'].map((name) => ({ file: 'moves.glb', name }));
    const { clips } = await open(figure(), { addClips, files });
    expect([clips.length, asked]).toEqual([3, ['moves.glb']]);
  });

  it('poses the model as its source, across a namespace and another rest pose', async () => {
    const source = figure();
    nodeOf(source, 'Head').setRotation(turnZ(0.7) as never);
    for (const node of source.getRoot().listNodes()) node.setName(`rig:${node.getName()}`);
    const document = await figure().transform(addClips([{ file: source, name: 'Run' }]));
    expectClose(pose(document, 'Run', 0.6), pose(source, 'Take', 0.6));
  });

  it('warns of a bone that the model lacks', async () => {
    const source = figure();
    nodeOf(source, 'Spine').setName('Tail');
    const { warnings } = await open(figure(), { addClips: [{ file: source, name: 'Wag' }] });
    expect(warnings).toEqual([{ code: 'unknown-bone', message: expect.stringContaining('"Tail"') }]);
  });
});

it("runs a user's passes in one list with ours, and reports what they log", async () => {
  const seen: string[] = [];
  async function mine(document: Document) {
    await Promise.resolve();
    seen.push(...namesOf(document));
    document.getLogger().warn('Look here.');
  }
  const passes = [mine, renameClips({ B: 'C' }), mine];
  const { warnings } = await open(figure(), { renameClips: { Take: 'B' }, passes });
  expect(seen).toEqual(['B', 'C']);
  expect(warnings).toEqual([{ code: 'pass', message: 'Look here.' }]);
});
