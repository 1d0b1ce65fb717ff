import { createWorld } from 'bitecs';
import fc from 'fast-check';
import { quat } from 'gl-matrix';
import * as ossature from 'ossature';
import { expect, test } from 'vitest';
import { stateOf } from '../../../../components/state-of.js';
import { Ambiguous, evaluateBones, evaluatePart } from '../../../support/oracle.js';
import { largestDifference } from '../../../support/rig.js';

const { blend, createModel, getBoneMatrix, getPosedVertices, play, setLayer, spawnModel, updateAnimation } = ossature;

const between = (min, max) => fc.integer({ min: min * 1000, max: max * 1000 }).map((value) => value / 1000);
const listOf = (arbitrary, minLength, maxLength = minLength) =>
  fc.array(arbitrary, { minLength, maxLength, size: 'max' });
const VALUES = {
  translation: listOf(between(-1, 1), 3),
  rotation: listOf(between(-1, 1), 4)
    .filter((values) => Math.hypot(...values) > 0.1)
    .map((values) => quat.normalize([], values)),
  scale: listOf(between(0.8, 1.25), 3),
};

const boneAt = (index) =>
  fc.record({
    name: fc.constant(`bone ${index}`),
    parent: index === 0 ? fc.constant(undefined) : fc.option(fc.nat(index - 1), { nil: undefined }),
    ...VALUES,
  });

const channelOf = (count) =>
  fc
    .tuple(fc.nat(count - 1), fc.constantFrom(...Object.keys(VALUES)), fc.integer({ min: 1, max: 5 }))
    .chain(([bone, path, keys]) =>
      fc.record({
        bone: fc.constant(`bone ${bone}`),
        path: fc.constant(path),
        interpolation: fc.constantFrom('linear', 'linear', 'step'),
        times: fc
          .uniqueArray(fc.nat(16), { minLength: keys, maxLength: keys })
          .map((ticks) => ticks.sort((a, b) => a - b).map((tick) => tick / 16)),
        values: listOf(VALUES[path], keys),
      }),
    );

function sceneOf(count) {
  const bone = fc.nat(count - 1);
  const positions = listOf(VALUES.translation, 3);
  const channels = fc.uniqueArray(channelOf(count), {
    maxLength: 2 * count,
    size: 'max',
    selector: (each) => each.bone + each.path,
  });
  const track = { channels, time: between(0, 1), weight: between(0.05, 1) };
  return fc.record({
    bones: fc.tuple(...Array.from({ length: count }, (_, index) => boneAt(index))),
    rigid: fc.record({ bone, positions }),
    skinned: fc.integer({ min: 1, max: 8 }).chain((influences) =>
      fc.record({
        positions,
        joints: listOf(listOf(bone, influences), 3),
        weights: listOf(listOf(between(0.1, 1), influences), 3),
      }),
    ),
    tracks: listOf(fc.record(track), 1, 4),
    layers: listOf(fc.record({ ...track, top: bone, additive: fc.boolean() }), 0, 2),
  });
}

function checkScene({ bones, rigid, skinned, ...played }) {
  const withClip = (prefix) => (track, i) => ({
    ...track,
    clip: { name: prefix + i, duration: 1, channels: track.channels },
  });
  const tracks = played.tracks.map(withClip('track'));
  const layers = played.layers.map(withClip('layer'));
  const parts = [
    { name: 'rigid', ...rigid },
    { name: 'skinned', ...skinned },
  ];
  const definition = { tolerance: 1e-5, bones, parts, clips: [...tracks, ...layers].map(({ clip }) => clip) };
  let expected;
  try {
    expected = evaluateBones(definition, tracks, layers);
  } catch (error) {
    if (error instanceof Ambiguous) fc.pre(false);
    throw error;
  }

  const world = createWorld();
  const eid = spawnModel(world, createModel(definition));
  const weights = tracks.map(({ clip, time, weight }) => ({ clip: clip.name, time, weight }));
  blend(world, eid, weights, { loop: 'once' });
  for (const { clip, time, weight, top, additive } of layers) {
    setLayer(world, eid, clip.name, { mask: top, weight, additive });
    play(world, eid, clip.name, { layer: clip.name, time, loop: 'once' });
  }
  updateAnimation(world, 0);

  bones.forEach((_, bone) =>
    expect(largestDifference(getBoneMatrix(world, eid, bone), expected[bone])).toBeLessThan(2e-3),
  );
  for (const part of parts) {
    const difference = largestDifference(
      getPosedVertices(world, eid, part.name),
      evaluatePart(definition, part, expected),
    );
    expect(difference).toBeLessThan(5e-3);
  }

  // A frame poses only the bones that are drawn, and must leave the palette that the full pose gives.
  const { library, Skeleton } = stateOf(world);
  const { rig } = library.model(0);
  const paletteAt = (floats, start) => floats.slice(start, start + rig.texels * 4);
  const drawn = paletteAt(library.kernel.texels, Skeleton.palette[eid] * 4);
  expect(drawn).toEqual(paletteAt(library.kernel.floats, rig.paletteAddress / 4));
}

test('the kernel agrees with a plain evaluator on random skeletons, clips, weights and layers', () => {
  fc.assert(fc.property(fc.integer({ min: 1, max: 14 }).chain(sceneOf), checkScene), { seed: 20, numRuns: 300 });
});

test('a chain of 1,500 bones is posed to its end', () => {
  const bones = Array.from({ length: 1500 }, (_, i) => ({
    name: `b${i}`,
    parent: i > 0 ? i - 1 : undefined,
    translation: [1, 0, 0],
  }));
  const lift = { name: 'Lift', channels: [{ bone: 'b1', path: 'rotation', times: [0], values: [0, 0, 1, 1] }] };
  const world = createWorld();
  const eid = spawnModel(world, createModel({ bones, clips: [lift] }));
  play(world, eid, 'Lift');
  updateAnimation(world, 0);
  expect(largestDifference(getBoneMatrix(world, eid, 'b1499').slice(12, 15), [2, 1498, 0])).toBeLessThan(0.01);
});
