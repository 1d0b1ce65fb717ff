import { readFileSync } from 'node:fs';
import { convertModel, dropParts, parseModel } from 'ossature/import';
import { describe, expect, it } from 'vitest';

const TANK = readFileSync(new URL('../../../../../examples/public/models/tank.glb', import.meta.url));
const namesOf = (items) => items.map(({ name }) => name);
const indicesOf = (ranges) => ranges.reduce((sum, { indexCount }) => sum + indexCount, 0);
const tank = await parseModel(TANK);
const [dropped, ...kept] = tank.parts;

describe('dropParts', () => {
  it('removes a part, and keeps its bone and the clips', async () => {
    const asset = await parseModel(TANK, { dropParts: [dropped.name] });
    expect(namesOf(asset.parts)).toEqual(namesOf(kept));
    expect(asset.meshes.reduce((sum, { indices }) => sum + indices.length, 0)).toBe(
      indicesOf(kept.flatMap(({ ranges }) => ranges)),
    );
    expect(asset.bones).toEqual(tank.bones);
    expect(asset.clips).toEqual(tank.clips);
  });

  it('leaves its vertices out of a converted file', async () => {
    const [whole, less] = await Promise.all(
      [[], [dropped.name]].map((names) => convertModel(TANK, { dropParts: names })),
    );
    const vertices = dropped.ranges.reduce((sum, { vertexCount }) => sum + vertexCount, 0);
    expect(less.glb.length).toBeLessThan(whole.glb.length - vertices * 12);
    expect(namesOf((await parseModel(less.glb)).parts)).toEqual(namesOf(kept));
  });

  it('may remove them all', async () => {
    expect((await parseModel(TANK, { dropParts: namesOf(tank.parts) })).meshes).toEqual([]);
  });

  it('refuses a name that no part has, and a list that is none', async () => {
    const message = `has no part "${dropped.name}x". Did you mean "${dropped.name}"?`;
    await expect(parseModel(TANK, { dropParts: [`${dropped.name}x`] })).rejects.toThrow(message);
    expect(() => dropParts('Turret' as never)).toThrow(/dropParts must be/);
  });
});
