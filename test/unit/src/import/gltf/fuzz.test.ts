// FUZZ_RUNS=100000 makes this a long run.
import fc from 'fast-check';
import { convertModel, ImportError, parseModel } from 'ossature/import';
import { expect, it } from 'vitest';
import { compress } from '../../../../support/compressed-gltf.js';
import { accessor, addClip, figure, nodeOf, png, toBytes, toGlb, toJson } from '../../../../support/pipeline.js';

const numRuns = Number(process.env.FUZZ_RUNS ?? 300);
const SETTINGS = { seed: 20, numRuns, endOnFailure: true };
const TIMEOUT = 60_000 + numRuns * 100;
const HOSTILE = [undefined, null, -1, 0, 1, 2, 0.5, 255, 2 ** 31, 2 ** 53, 1e38, '', '__proto__', true, [], [0], {}];

function richFigure() {
  const document = figure();
  const hat = nodeOf(document, 'Hat').getMesh()!;
  const offsets = accessor(document, 'VEC3', [0, 0, 0, 0, 0, 1, 0, 0, 0]).setSparse(true);
  const texture = document.createTexture().setImage(png(9)).setMimeType('image/png');
  hat
    .setWeights([0.5])
    .setExtras({ targetNames: ['Dent'] })
    .listPrimitives()[0]
    .addTarget(document.createPrimitiveTarget('Dent').setAttribute('POSITION', offsets))
    .setAttribute('TEXCOORD_0', accessor(document, 'VEC2', [0, 0, 1, 0, 0, 1]))
    .setMaterial(document.createMaterial().setBaseColorTexture(texture));
  const clip = addClip(document, 'Dent', ['Hat', 'weights', [0, 1], [0, 0, 1, 1, 1, 0], 'CUBICSPLINE']);
  clip.setExtras({ duration: 2, markers: [{ name: 'hit', time: 1 }] });
  return document;
}

function isAllFinite(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  return typeof value !== 'object' || value === null || Object.values(value).every(isAllFinite);
}

/** A file is refused with an `ImportError`, or gives a whole model that also converts. */
async function expectSound(bytes: Uint8Array) {
  const asset = await parseModel(bytes).catch((error: unknown) => {
    if (!(error instanceof ImportError)) throw error;
  });
  if (!asset) return;
  expect(isAllFinite(asset)).toBe(true);
  for (const { indices, positions, joints } of asset.meshes) {
    expect(Math.max(...indices)).toBeLessThan(positions.length / 3);
    expect(Math.max(...joints)).toBeLessThan(asset.joints.length);
  }
  const converted = await parseModel((await convertModel(bytes)).glb);
  expect(converted.clips.map(({ name }) => name)).toEqual(asset.clips.map(({ name }) => name));
}

function listFields(holder: unknown): [Record<string, unknown>, string][] {
  if (typeof holder !== 'object' || holder === null) return [];
  return Object.entries(holder).flatMap(([key, value]) => [
    [holder as Record<string, unknown>, key],
    ...listFields(value),
  ]);
}

it('survives hostile values in any field', { timeout: TIMEOUT }, async () => {
  const original = await toJson(richFigure());
  const change = fc.tuple(fc.nat(listFields(original).length - 1), fc.constantFrom(...HOSTILE));
  const property = fc.asyncProperty(fc.array(fc.noBias(change), { minLength: 1, maxLength: 3 }), (changes) => {
    const json = structuredClone(original);
    const fields = listFields(json);
    for (const [index, value] of changes) fields[index][0][fields[index][1]] = structuredClone(value);
    return expectSound(toBytes(json));
  });
  await fc.assert(property, SETTINGS);
});

it('survives extras that are not an object', async () => {
  const json = await toJson(richFigure());
  for (const item of [...json.meshes!, ...json.animations!, ...json.nodes!]) item.extras = 'text' as never;
  expect((await parseModel((await convertModel(toBytes(json))).glb)).morphs).toHaveLength(1);
});

it.each(['plain', 'meshopt', 'draco'] as const)('survives damaged bytes: %s', { timeout: TIMEOUT }, async (kind) => {
  const original = await (kind === 'plain' ? toGlb(richFigure()) : compress(figure(), kind));
  const binaryStart = 28 + Buffer.from(original).readUInt32LE(12);
  const place = fc.oneof(fc.nat(original.length - 1), fc.integer({ min: binaryStart, max: original.length - 1 }));
  const change = fc.tuple(fc.noBias(place), fc.nat(255));
  const property = fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 3 }), (changes) => {
    const bytes = original.slice();
    for (const [index, value] of changes) bytes[index] = value;
    return expectSound(bytes);
  });
  await fc.assert(property, { ...SETTINGS, numRuns: Math.ceil(numRuns / (kind === 'draco' ? 10 : 2)) });
});
