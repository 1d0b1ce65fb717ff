import type { BoundGraph, StateTrack } from '../components/state-machine.js';
import { TrackFlag } from '../components/track-rows.js';
import { describeUnknown, OssatureError, quote } from '../src/check/errors.js';
import { findClip } from '../src/asset/find.js';
import type { MotionSource } from '../src/asset/root-motion.js';
import type { LoadedClip } from '../src/kernel/loaded-clip.js';
import type { LoadedModel } from '../src/kernel/loaded-model.js';
import type { Graph, State } from '../src/machine/graph.js';
import { TrackRequest } from '../runtime/playback/track-request.js';
import { type ClipKey, readTrackOptions } from './track-options.js';

/** A tree with a level for the graph and one for each of its clips, which keeps none of them alive. */
interface Cache {
  readonly branches: WeakMap<object, Cache>;
  bound?: BoundGraph;
}

const cache: Cache = { branches: new WeakMap() };

function branchOf({ branches }: Cache, key: object): Cache {
  const branch = branches.get(key) ?? { branches: new WeakMap() };
  branches.set(key, branch);
  return branch;
}

/** Runs a step, and says in any error of its which state it was for. */
function forState<T>({ machine }: Graph, state: State, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof OssatureError)) throw error;
    throw new OssatureError(`State ${quote(state.name)} of state machine ${quote(machine.name)}: ${error.message}`);
  }
}

/** Samples that have been given the same clip share a track. */
function bindState(state: State, clips: readonly LoadedClip[]): StateTrack[] {
  const tracks: StateTrack[] = [];
  state.clips.forEach((index, sample) => {
    const { clip } = clips[index];
    const wanted = new TrackRequest().add(clips[index], TrackFlag.repeats);
    readTrackOptions(wanted, { ...state.options, sync: state.sync[sample] });
    const { start, end, laps, flags } = wanted;
    const twin = tracks.find((track) => track.clip === clip);
    if (twin) twin.samples.push(sample);
    else tracks.push({ clip, samples: [sample], start, end, laps, flags });
  });
  return tracks;
}

/** Loads the graph's clips as an entity with this model and root motion plays them, which shows that they fit it. */
export function bindGraph(
  graph: Graph,
  model: LoadedModel,
  motion: MotionSource | undefined,
  replacements: ReadonlyMap<string, ClipKey>,
): BoundGraph {
  const { clipNames, machine, states } = graph;
  for (const name of replacements.keys()) {
    if (clipNames.includes(name)) continue;
    throw new OssatureError(describeUnknown(`State machine ${quote(machine.name)}`, 'clip', name, clipNames));
  }
  const loaded: LoadedClip[] = [];
  for (const state of states) {
    for (const index of state.clips) {
      const key = replacements.get(clipNames[index]) ?? clipNames[index];
      loaded[index] ??= forState(graph, state, () => model.loadClip(findClip(model.asset, key), motion));
    }
  }
  const clips = loaded.map(({ clip }) => clip);
  const leaf = clips.reduce(branchOf, branchOf(cache, graph));
  leaf.bound ??= {
    graph,
    clips,
    tracks: states.map((state) => forState(graph, state, () => bindState(state, loaded))),
  };
  return leaf.bound;
}
