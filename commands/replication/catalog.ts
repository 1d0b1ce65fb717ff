import type { Clip } from '../../src/asset/clip.js';
import type { ModelAsset } from '../../src/asset/model-asset.js';
import { OssatureError, quote } from '../../src/check/errors.js';
import { REST_CLIP } from '../../src/kernel/loaded-model.js';
import type { StateMachine } from '../../src/machine/definition.js';
import { fingerprintClip, fingerprintMachine, fingerprintModel } from '../../src/snapshot/fingerprint.js';
import { hashOf } from '../../src/snapshot/hash.js';
import type { Resources } from '../../src/snapshot/resources.js';
import type { ByteReader } from './bytes.js';

export const LISTS = ['models', 'clips', 'machines'] as const;
type List = (typeof LISTS)[number];

/** In 24 bits. */
function fingerprintList(prints: readonly string[]): number {
  return parseInt(hashOf(prints), 16) >>> 8;
}

/** The models, clips and machines that both sides were given. A packet names each by its place. */
export class Catalog {
  readonly fingerprints: Record<List, number>;
  readonly models: readonly ModelAsset[];
  readonly machines: readonly StateMachine[];
  /** What an entity with each model can play. Its own clips come early, so that their places take one byte. */
  private readonly playable: Map<ModelAsset, readonly Clip[]>;

  constructor({ models, clips, machines }: Resources) {
    this.models = [...models];
    this.machines = [...machines];
    const shared = [...clips, ...models.flatMap((model) => model.clips)];
    this.playable = new Map(models.map((model) => [model, [REST_CLIP, ...model.clips, ...shared]]));
    this.fingerprints = {
      models: fingerprintList(models.map((model) => fingerprintModel(model))),
      clips: fingerprintList(clips.map((clip) => fingerprintClip(clip))),
      machines: fingerprintList(machines.map((machine) => fingerprintMachine(machine))),
    };
  }

  clipsOf(model: ModelAsset): readonly Clip[] {
    return this.playable.get(model) ?? [];
  }
}

/** The place of something that entity `eid` uses, in the catalog's list of that `kind`. */
export function placeIn<T extends { readonly name: string }>(
  list: readonly T[],
  item: T,
  kind: List,
  eid: number,
): number {
  const place = list.indexOf(item);
  if (place >= 0) return place;
  throw new OssatureError(
    `Entity ${eid} cannot be sent: it uses ${quote(item.name)}, which is not among the serializer's "${kind}". ` +
      'Add it there, and to the deserializer.',
  );
}

export function readFrom<T>(reader: ByteReader, name: string, list: readonly T[]): T {
  return list[reader.varint(name, list.length)];
}
