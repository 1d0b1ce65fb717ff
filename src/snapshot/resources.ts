// The models, clips and machines that a snapshot lists by name, and that its entities refer to by index.
import type { Clip } from '../asset/clip.js';
import type { Field } from '../check/field.js';
import { quote } from '../check/errors.js';
import type { ModelAsset } from '../asset/model-asset.js';
import { fingerprintClip, fingerprintMachine, fingerprintModel } from './fingerprint.js';
import { match, type Resources, type Sources } from './match.js';
import { readName, saveName } from './names.js';
import { readMember, readNumber } from './numbers.js';

export type { Resources, Sources };

/** Gives each thing an index as it is first met. */
export class Table<T> {
  private readonly indices = new Map<T, number>();

  indexOf(value: T): number {
    if (!this.indices.has(value)) this.indices.set(value, this.indices.size);
    return this.indices.get(value) as number;
  }

  list(): T[] {
    return [...this.indices.keys()];
  }
}

/** A duration may differ by this fraction, since files store it in 32 bits. */
export const DURATION_SLACK = 1e-6;

function saveClip(clip: Clip, models: readonly ModelAsset[]): object {
  const { name, duration } = clip;
  const model = models.findIndex(({ clips }) => clips.includes(clip));
  if (model < 0) return { name, duration, fingerprint: fingerprintClip(clip) };
  return { name: saveName(models[model].clips, models[model].clips.indexOf(clip)), duration, model };
}

export function saveResources({ models, clips, machines }: Resources): object {
  return {
    models: models.map((model) => ({ name: model.name, fingerprint: fingerprintModel(model) })),
    clips: clips.map((clip) => saveClip(clip, models)),
    machines: machines.map((machine) => ({ name: machine.name, fingerprint: fingerprintMachine(machine) })),
  };
}

function readClip(entries: readonly Field[], index: number, sources: Sources, models: readonly ModelAsset[]): Clip {
  const entry = entries[index].object(['name', 'duration', 'fingerprint', 'model']);
  const model = entry.get('model').given ? readMember(entry.get('model'), models, 'models') : undefined;
  const clip = model
    ? model.clips[readName(entry.get('name'), model, model.clips, 'clip')]
    : match('clips', entries, index, sources);
  const duration = readNumber(entry.get('duration'), 0);
  if (Math.abs(clip.duration - duration) <= DURATION_SLACK * duration) return clip;
  return entry.fail(`does not fit: clip ${quote(clip.name)} lasted ${duration} s, but now lasts ${clip.duration} s`);
}

export function readResources(root: Field, sources: Sources): Resources {
  const [modelList, clipList, machineList] = ['models', 'clips', 'machines'].map((key) => root.get(key).items());
  for (const entry of [...modelList, ...machineList]) entry.object(['name', 'fingerprint']);
  const models = modelList.map((_, index) => match('models', modelList, index, sources));
  return {
    models,
    clips: clipList.map((_, index) => readClip(clipList, index, sources, models)),
    machines: machineList.map((_, index) => match('machines', machineList, index, sources)),
  };
}
