// A track is its clip, a bit for each number that is not as usual, and those numbers.
import { TIME_SLACK, TrackFlag } from '../../components/track-rows.js';
import type { WorldState } from '../../components/world-state.js';
import type { Clip } from '../../src/asset/clip.js';
import type { LoadedClip } from '../../src/kernel/loaded-clip.js';
import { type LoadedModel, REST_CLIP } from '../../src/kernel/loaded-model.js';
import type { ByteReader, ByteWriter } from './bytes.js';
import { placeIn, readFrom } from './catalog.js';
import type { Setup } from './setup.js';

export interface Track {
  readonly clip: LoadedClip;
  readonly time: number;
  readonly flags: number;
  readonly weight: number;
  readonly fadeTarget: number;
  readonly fadeLeft: number;
  readonly speed: number;
  readonly layer: number;
  readonly laps: number;
  readonly start: number;
  readonly end: number;
  readonly timeLeft: number;
}

/** The flags below this are sent as they are. `silent` follows from the weights. */
export const FLAG_LIMIT = TrackFlag.silent;
const NUMBER_COUNT = 11;

/** Numbers that are mostly as usual, so that only the others need be written. */
class SparseWriter {
  private readonly values = new Float64Array(NUMBER_COUNT);
  private count = 0;
  private given = 0;

  add(value: number, usual: number): void {
    if (value !== usual) this.given |= 1 << this.count;
    this.values[this.count++] = value;
  }

  flush(writer: ByteWriter): void {
    writer.varint(this.given);
    for (let i = 0; i < this.count; i++) if (this.given & (1 << i)) writer.number(this.values[i]);
    this.count = this.given = 0;
  }
}

const sparse = /* @__PURE__ */ new SparseWriter();

export function writeTrack(
  writer: ByteWriter,
  clips: readonly Clip[],
  state: WorldState,
  eid: number,
  row: number,
): void {
  const { tracks } = state;
  const { clip } = state.library.clip(tracks.clip[row]);
  writer.varint(placeIn(clips, clip, 'clips', eid));
  sparse.add(tracks.flags[row] % FLAG_LIMIT, TrackFlag.repeats);
  sparse.add(tracks.time[row], 0);
  sparse.add(tracks.weight[row], 1);
  sparse.add(tracks.fadeTarget[row], tracks.weight[row]);
  sparse.add(tracks.fadeLeft[row], 0);
  sparse.add(tracks.speed[row], 1);
  sparse.add(tracks.layer[row], 0);
  sparse.add(tracks.laps[row], Infinity);
  sparse.add(tracks.end[row], clip.duration);
  sparse.add(tracks.start[row], 0);
  sparse.add(tracks.timeLeft[row], Infinity);
  sparse.flush(writer);
}

export function readTrack(reader: ByteReader, clips: readonly Clip[], model: LoadedModel, setup: Setup): Track {
  const source = readFrom(reader, "a track's clip", clips);
  let given = reader.varint("a track's contents", 2 ** NUMBER_COUNT);
  const next = (name: string, usual: number, least: number, most?: number): number => {
    const isGiven = given & 1;
    given >>= 1;
    return isGiven ? reader.number(name, least, most) : usual;
  };
  const nextWhole = (name: string, usual: number, least: number, most: number): number => {
    const value = next(name, usual, least, most);
    return Math.floor(value) === value ? value : reader.fail(`${name} cannot be ${value}`);
  };
  const flags = nextWhole("a track's flags", TrackFlag.repeats, 0, FLAG_LIMIT - 1);
  const time = next("a track's time", 0, -Number.MAX_VALUE);
  const weight = next("a track's weight", 1, 0);
  const fadeTarget = next("a fade's target", weight, 0);
  const fadeLeft = next("a fade's time", 0, 0);
  const speed = next("a track's speed", 1, -Number.MAX_VALUE);
  const layer = nextWhole("a track's layer", 0, 0, setup.layers.length);
  const laps = nextWhole("a track's laps", Infinity, 1, Infinity);
  const end = next("a track's end", source.duration, 0, source.duration + TIME_SLACK);
  const start = next("a track's start", 0, 0, end);
  const timeLeft = next("a track's time left", Infinity, 0, Infinity);
  const slack = end - start + TIME_SLACK;
  reader.check("a track's time", time, start - slack, end + slack);
  const isRest = source === REST_CLIP;
  if (isRest !== ((flags & TrackFlag.rest) !== 0)) reader.fail("a track's flags do not fit its clip");
  const clip = isRest ? model.rest : model.loadClip(source, setup.motion);
  return { clip, time, flags, weight, fadeTarget, fadeLeft, speed, layer, laps, start, end, timeLeft };
}
