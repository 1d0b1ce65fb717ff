// Finds the model, clip or machine that an entry of a snapshot stands for.
import type { Clip } from '../asset/clip.js';
import type { ModelAsset } from '../asset/model-asset.js';
import { quote } from '../check/errors.js';
import type { Field } from '../check/field.js';
import type { StateMachine } from '../machine/definition.js';
import { fingerprintClip, fingerprintMachine, fingerprintModel } from './fingerprint.js';
import { areOneFile, isFileName } from './hashed-names.js';
import { unroundedClip, unroundedElsewhere, unroundedMachine, unroundedModel } from './unrounded-fingerprint.js';

export interface Resources {
  readonly models: readonly ModelAsset[];
  readonly clips: readonly Clip[];
  readonly machines: readonly StateMachine[];
}

/** Where to look for a snapshot's resources. */
export interface Sources {
  /** What it was saved with, in its own order, if it has stayed in memory. */
  readonly original: Resources | undefined;
  readonly given: Resources;
  readonly inWorld: Resources;
}

const FINGERPRINTS = {
  models: [fingerprintModel, unroundedModel],
  clips: [fingerprintClip, unroundedClip],
  machines: [fingerprintMachine, unroundedMachine],
};

const nameOf = (entry: Field): string => entry.get('name').text();

/** The model that a bundler has named otherwise since: one with the same contents, or else the only one it can be. */
function findRenamed(entries: readonly Field[], index: number, { given, inWorld }: Sources): ModelAsset | undefined {
  const name = nameOf(entries[index]);
  if (!isFileName(name)) return undefined;
  const fingerprint = entries[index].get('fingerprint').text();
  const same = [...given.models, ...inWorld.models].find((model) => {
    return FINGERPRINTS.models.some((fingerprintOf) => fingerprintOf(model) === fingerprint);
  });
  if (same) return same;

  const names = entries.map(nameOf);
  const offered = [...new Set(given.models)].filter(
    (model) => areOneFile(name, model.name) && !names.includes(model.name),
  );
  if (offered.length !== 1) return undefined;
  const isGiven = (other: string): boolean => given.models.some((model) => model.name === other);
  const claims = names.filter((other) => areOneFile(other, offered[0].name) && !isGiven(other));
  return claims.length === 1 ? offered[0] : undefined;
}

/** The very thing that was saved or else, where a name leaves no doubt, the one given under that name. */
export function match<Kind extends keyof Resources>(
  kind: Kind,
  entries: readonly Field[],
  index: number,
  sources: Sources,
): Resources[Kind][number] {
  type Resource = Resources[Kind][number];
  const { original, given, inWorld } = sources;
  const name = nameOf(entries[index]);
  const fingerprint = entries[index].get('fingerprint').text();
  const hasName = (resource: Resource): boolean => resource.name === name;
  const offered = [...new Set<Resource>(given[kind])].filter(hasName);
  const namesakes = [...(original?.[kind].slice(index, index + 1) ?? []), ...offered, ...inWorld[kind]].filter(hasName);
  for (const fingerprintOf of FINGERPRINTS[kind] as ((resource: Resource) => string)[]) {
    const same = namesakes.find((resource) => fingerprintOf(resource) === fingerprint);
    if (same) return same;
  }

  const saved = entries.filter((entry) => entry.get('name').value === name && entry.get('fingerprint').given);
  if (offered.length === 1 && saved.length === 1) return offered[0];
  if (kind === 'models') {
    const found =
      (namesakes as ModelAsset[]).find((model) => unroundedElsewhere(model).has(fingerprint)) ??
      findRenamed(entries, index, sources);
    if (found) return found;
  }
  const hint = kind === 'models' && isFileName(name) ? ', loaded with that "name" if its file has another now' : '';
  return entries[index].fail(
    offered.length === 0
      ? `is ${quote(name)}, which was not given. Pass it to restoreSnapshot in "${kind}"${hint}`
      : `is one of several ${kind} called ${quote(name)}, and none that was given is the same as it`,
  );
}
