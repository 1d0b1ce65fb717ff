// The files in db74138/ were written by that release. See scripts/release/record.ts.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as bitecs from 'bitecs';
import * as ossature from 'ossature';
import { readModel } from 'ossature/node';
import { expect, onTestFinished, test, vi } from 'vitest';
import { run } from '../../../cli/run.js';
import { Terminal } from '../../../cli/terminal.js';
import { listFlags, observeModel, observeSnapshot, readDefinitions, readJson } from './observe.js';

const api = { ...bitecs, ...ossature };
const folder = fileURLToPath(new URL('db74138', import.meta.url));
const observed = readJson(folder, 'observed');

/** Both releases may be off by the compile error bound, and a socket adds its parent's error to the child's. */
const poseSlack = ({ tolerance, size }) => 4 * tolerance * size;

/** The paths at which `actual` lacks something of `expected`. It may have more fields, but no more items. */
function differences(actual, expected, slackOfPoses = 0, path = '') {
  const slack = path.includes('.pose.') ? slackOfPoses : 1e-4;
  const isSame = typeof expected === 'number' ? Math.abs(actual - expected) <= slack : actual === expected;
  if (isSame) return [];
  if (typeof expected !== 'object' || !actual) return [`${path} is ${actual}, but was ${expected}`];
  const keys = [...Object.keys(expected), ...(Array.isArray(expected) ? ['length'] : [])];
  return keys.flatMap((key) => differences(actual[key], expected[key], slackOfPoses, `${path}.${key}`));
}

const compareModel = (asset, expected) => differences(observeModel(api, asset), expected, poseSlack(expected));
const compareSnapshot = (snapshot) =>
  differences(observeSnapshot(api, folder, snapshot), observed.snapshot, poseSlack(observed.definition));

async function command(...args) {
  let text = '';
  const stream = { write: (more) => (text += more) };
  const info = vi.spyOn(console, 'info').mockImplementation(stream.write);
  const code = await run(args, new Terminal(stream, stream)).finally(() => info.mockRestore());
  expect(code, text).toBe(0);
  return text;
}

test('a model in JSON gives the poses and events that it gave', () => {
  expect(compareModel(readDefinitions(api, folder).model, observed.definition)).toEqual([]);
});

test('a snapshot, with its model, clip and state machine in JSON, plays on as it did', () => {
  expect(compareSnapshot(readJson(folder, 'snapshot'))).toEqual([]);
});

const OPTIONAL_SECTIONS = ['socket', 'move', 'parts', 'rootMotion', 'layers', 'machines', 'controls', 'ik', 'pose'];

test.each(OPTIONAL_SECTIONS)('a snapshot that lost its section "%s" would be noticed', (section) => {
  const snapshot = readJson(folder, 'snapshot');
  expect(snapshot.entities.some((entity) => section in entity)).toBe(true);
  snapshot.entities = snapshot.entities.map((entity) => ({ ...entity, [section]: undefined }));
  expect(() => expect(compareSnapshot(JSON.parse(JSON.stringify(snapshot)))).toEqual([])).toThrow();
});

test('a converted model has the mesh levels, poses and events that it had', async () => {
  expect(observed.converted.detail.levels).toEqual([[expect.anything(), expect.anything()]]);
  expect(compareModel(await readModel(join(folder, 'converted.glb')), observed.converted)).toEqual([]);
});

test('a converter config makes the model that it made', async () => {
  const out = mkdtempSync(join(tmpdir(), 'ossature-'));
  onTestFinished(() => rmSync(out, { recursive: true }));
  await command('convert', join(folder, 'source.glb'), '-o', out, '--config', join(folder, 'config.json'));
  const asset = await readModel(join(out, 'source.glb'));
  // A better simplifier may choose other triangles.
  const { detail, ...expected } = observed.converted;
  expect(compareModel(asset, expected)).toEqual([]);
  expect(asset.levelErrors).toHaveLength(detail.levelErrors.length);
});

test('"inspect --json" has the fields that it had', async () => {
  const report = JSON.parse(await command('inspect', join(folder, 'converted.glb'), '--json'));
  expect(differences(report, readJson(folder, 'inspect'))).toEqual([]);
});

test.each(Object.entries<string[]>(readJson(folder, 'names').flags))(
  '"%s" lists the flags that it did',
  async (line, flags) => {
    expect(flags).toContain('--config <>');
    expect(listFlags(await command(...line.split(' ')))).toEqual(expect.arrayContaining(flags));
  },
);
