import { $internal, type InternalWorld, observe, onAdd, onRemove, type World } from 'bitecs';
import { OssatureError } from '../src/check/errors.js';
import { Library } from '../src/kernel/library.js';
import { AnimationTrackStore } from './animation-track.js';
import { AppearanceStore } from './appearance.js';
import { BONE_CONTROL } from './bone-control.js';
import { growColumns } from './columns.js';
import { EventLog } from './event-log.js';
import { INVERSE_KINEMATICS } from './inverse-kinematics.js';
import { LAYERS } from './layers.js';
import { ModelStore } from './model.js';
import { Records } from './records.js';
import { releaseModel, releaseRootMotion, releaseTracks } from './release.js';
import { RootMotionStore } from './root-motion.js';
import { BakedRow, SkeletonStore } from './skeleton.js';
import { SMOOTH_MOVE } from './smooth-move.js';
import { SOCKET } from './socket.js';
import { STATE_MACHINE } from './state-machine.js';
import { NO_ROW, TrackRows } from './track-rows.js';
import { resetTransform, TransformStore } from './transform.js';

/** All that Ossature keeps for one world. */
export class WorldState {
  readonly Transform = new TransformStore();
  readonly Model = new ModelStore();
  readonly Skeleton = new SkeletonStore();
  readonly AnimationTrack = new AnimationTrackStore();
  readonly RootMotion = new RootMotionStore();
  readonly Appearance = new AppearanceStore();
  readonly layers = new Records(this, LAYERS);
  readonly machines = new Records(this, STATE_MACHINE);
  readonly boneControls = new Records(this, BONE_CONTROL);
  readonly inverseKinematics = new Records(this, INVERSE_KINEMATICS);
  readonly sockets = new Records(this, SOCKET);
  readonly smoothMoves = new Records(this, SMOOTH_MOVE);
  readonly records = [
    this.layers,
    this.machines,
    this.boneControls,
    this.inverseKinematics,
    this.sockets,
    this.smoothMoves,
  ];

  /** A sum of `Feature` bits for each entity. */
  features = new Int32Array();
  /** Rises whenever an entity loses its model, which tells it from a later one with the same id. */
  generations = new Uint32Array();
  /** World matrices that a `Transform` cannot hold exactly, for entities with `Feature.socket`. */
  readonly exactMatrices = new Map<number, Float64Array>();

  readonly library = new Library();
  readonly tracks = new TrackRows();
  readonly events = new EventLog();
  /** One past the highest id that has had a model. */
  end = 0;
  /** Counts updates, and wraps. */
  frame = 0;
  /** Of the last update. To V8, -0 is a fraction already, so the first update throws no compiled code away. */
  dt = -0;
  /** Whether any entity has ever had root motion. */
  hasRootMotion = false;
  /** How many views pose this world's entities by level of detail. */
  detailViews = 0;
  /** The first `storedPoseCount` may have a `Skeleton.localPose`. */
  readonly storedPoses: number[] = [];
  storedPoseCount = 0;
  /** The entity whose true pose its rig holds, or -1, and the run of the kernel that left it there. */
  composedEntity = -1;
  composedAt = 0;

  constructor(readonly world: World) {
    const { Transform, Model, Skeleton, AnimationTrack, RootMotion } = this;
    this.reserve(0);
    observe(world, onAdd(Transform), (eid: number) => {
      this.reserve(eid);
      resetTransform(Transform, eid);
    });
    observe(world, onRemove(Transform, Model, Skeleton), (eid: number) => releaseModel(this, eid));
    observe(world, onRemove(AnimationTrack), (eid: number) => releaseTracks(this, eid));
    observe(world, onRemove(RootMotion), (eid: number) => releaseRootMotion(this, eid));
  }

  /** Makes room in every store for an entity. */
  reserve(eid: number): void {
    const from = this.features.length;
    if (eid < from) return;
    const length = Math.max(256, eid + 1, from * 2);
    const { Transform, Model, Skeleton, AnimationTrack, RootMotion, Appearance } = this;
    for (const store of [this, Transform, Model, Skeleton, AnimationTrack, RootMotion, Appearance]) {
      growColumns(store, length);
    }
    Model.id.fill(-1, from);
    Skeleton.palette.fill(-1, from);
    AnimationTrack.first.fill(NO_ROW, from);
  }

  /** Notes that an entity's pose has changed by more than the running of its clocks. */
  touch(eid: number): void {
    this.Skeleton.stale[eid] = 1;
    this.Skeleton.bakedRow[eid] = BakedRow.unknown;
    this.composedEntity = -1;
  }
}

/** By the world's component map, which `resetWorld` replaces as it drops our observers. */
const states = new WeakMap<object, WorldState>();

export function stateOf(world: World): WorldState {
  const context = (world as Partial<InternalWorld> | undefined)?.[$internal];
  if (!context) throw new OssatureError("Expected a world from bitECS's createWorld as the first argument.");
  let state = states.get(context.componentMap);
  if (!state) {
    if (context.entityIndex.versioning) {
      throw new OssatureError(
        'This world uses versioned entity ids, which cannot index typed arrays. Create it without withVersioning.',
      );
    }
    states.set(context.componentMap, (state = new WorldState(world)));
  }
  return state;
}

/**
 * A world's components, for `query` and for direct reads and writes. A store grows by replacing its arrays, so keep the
 * store and not an array of it. Those that are plain objects are tags: commands read and write their data.
 */
export interface Components {
  readonly Transform: TransformStore;
  readonly Model: ModelStore;
  readonly Skeleton: SkeletonStore;
  readonly AnimationTrack: AnimationTrackStore;
  readonly RootMotion: RootMotionStore;
  readonly Appearance: AppearanceStore;
  readonly Layers: object;
  readonly StateMachine: object;
  readonly BoneControl: object;
  readonly InverseKinematics: object;
  readonly Socket: object;
  readonly SmoothMove: object;
}

const componentSets = new WeakMap<WorldState, Components>();

/** This world's component stores. Every call returns the same ones. */
export function getComponents(world: World): Components {
  const state = stateOf(world);
  let components = componentSets.get(state);
  if (!components) {
    const { Transform, Model, Skeleton, AnimationTrack, RootMotion, Appearance } = state;
    components = Object.freeze({
      ...{ Transform, Model, Skeleton, AnimationTrack, RootMotion, Appearance },
      Layers: LAYERS.tag,
      StateMachine: STATE_MACHINE.tag,
      BoneControl: BONE_CONTROL.tag,
      InverseKinematics: INVERSE_KINEMATICS.tag,
      Socket: SOCKET.tag,
      SmoothMove: SMOOTH_MOVE.tag,
    });
    componentSets.set(state, components);
  }
  return components;
}
