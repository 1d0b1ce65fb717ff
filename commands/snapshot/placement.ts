// Where an entity is, what it hangs from, and where it is moving to.
import { readPlacement, writePlacement } from '../../components/placement.js';
import { createMove, EASINGS } from '../../components/smooth-move.js';
import { generationOf, isLive, NO_BONE, NO_GENERATION } from '../../components/socket.js';
import { addSocket, writeOffset } from '../../runtime/constraints/place-socket.js';
import { worldMatrixOf } from '../../runtime/posing/true-pose.js';
import { matrixToFrame } from '../../runtime/posing/world-frame.js';
import type { Field } from '../../src/check/field.js';
import { createPlacement, POSITION, ROTATION, SCALE } from '../../src/math/placement.js';
import { saveName } from '../../src/snapshot/names.js';
import { readAnyNumber, readNumber, readNumbers, saveNumber, saveNumbers } from '../../src/snapshot/numbers.js';
import { modelOf } from '../check.js';
import { PLACEMENT_OPTIONS } from '../spawn.js';
import { readBone, type Reading, type SavedEntity, type Section } from './section.js';

const MOVE_VECTORS = ['from', 'to', 'velocity'] as const;

function savePlacement(placement: Float64Array): object {
  const numbers = saveNumbers(placement);
  return {
    position: numbers.slice(POSITION, ROTATION),
    rotation: numbers.slice(ROTATION, SCALE),
    scale: numbers.slice(SCALE),
  };
}

function readSavedPlacement(field: Field, read: (item: Field) => number): Float64Array {
  field.object(PLACEMENT_OPTIONS);
  return Float64Array.of(
    ...readNumbers(field.get('position'), 3, read),
    ...readNumbers(field.get('rotation'), 4, read),
    ...readNumbers(field.get('scale'), 3, read),
  );
}

export const transform: Section<SavedEntity> = {
  save: ({ state }, eid) => savePlacement(readPlacement(state.Transform, eid, createPlacement())),
  read(field, _, { state }) {
    const placement = readSavedPlacement(field, readAnyNumber);
    return (eid) => writePlacement(state.Transform, eid, placement);
  },
};

/** Sets the entity's `parent`, and returns the bone. */
function readParent(field: Field, entity: SavedEntity, { entities }: Reading): number {
  const parent = entities.get(field.get('parent').number());
  const hasBone = field.get('bone').given;
  if (!parent || (hasBone && !parent.model)) {
    return field.get('parent').expected(hasBone ? 'the id of an entity with a model' : 'the id of an entity');
  }
  for (let above: SavedEntity | undefined = parent; above; above = entities.get(above.parent ?? NaN)) {
    if (above === entity) field.fail('is part of a cycle');
  }
  entity.parent = parent.id;
  return hasBone && parent.model ? readBone(field.get('bone'), parent.model) : NO_BONE;
}

export const socket: Section<SavedEntity> = {
  save({ state }, eid) {
    const record = state.sockets.get(eid);
    if (!record) return undefined;
    const { parent, bone, offset, ignoreBoneScale, removeWithParent } = record;
    const hasParent = isLive(state, record);
    return {
      ...(hasParent && { parent }),
      ...(hasParent && bone !== NO_BONE && { bone: saveName(modelOf(state, parent).asset.bones, bone) }),
      ...(ignoreBoneScale && { ignoreBoneScale }),
      ...(removeWithParent && { removeWithParent }),
      offset: savePlacement(offset),
      matrix: saveNumbers(worldMatrixOf(state, eid)),
    };
  },
  read(field, entity, reading) {
    const { state } = reading;
    field.object(['parent', 'bone', 'ignoreBoneScale', 'removeWithParent', 'offset', 'matrix']);
    const ignoreBoneScale = field.get('ignoreBoneScale').flag(false);
    const removeWithParent = field.get('removeWithParent').flag(false);
    const bone = field.get('parent').given || field.get('bone').given ? readParent(field, entity, reading) : 0;
    const offset = readSavedPlacement(field.get('offset'), readNumber);
    const matrix = Float64Array.from(readNumbers(field.get('matrix'), 16, readAnyNumber));
    state.library.kernel.open();
    return (eid, ids) => {
      const parent = ids.get(entity.parent ?? NaN);
      const generation = parent === undefined ? NO_GENERATION : generationOf(state, parent, bone);

      const record = addSocket(state, eid, parent ?? eid, generation, bone);
      record.ignoreBoneScale = ignoreBoneScale;
      record.removeWithParent = removeWithParent;
      record.offset.set(offset);
      writeOffset(state, record);
      matrixToFrame(state.library.kernel, record.address, matrix);
    };
  },
};

export const move: Section<SavedEntity> = {
  save({ state }, eid) {
    const record = state.smoothMoves.get(eid);
    const entries = record?.channels.flatMap(({ isActive, start, end, easing, elapsed, duration }, index) => {
      const [from, to, velocity] = MOVE_VECTORS.map((key) => saveNumbers(record[key].subarray(start, end)));
      const saved = { from, to, velocity, easing, elapsed: saveNumber(elapsed), duration: saveNumber(duration) };
      return isActive ? [[PLACEMENT_OPTIONS[index], saved]] : [];
    });
    return entries && Object.fromEntries(entries);
  },
  read(field, _, { state }) {
    field.object(PLACEMENT_OPTIONS);
    const record = createMove();
    record.channels.forEach((channel, index) => {
      const saved = field.get(PLACEMENT_OPTIONS[index]);
      if (!saved.given) return;
      saved.object([...MOVE_VECTORS, 'easing', 'elapsed', 'duration']);
      const { start, end } = channel;
      for (const key of MOVE_VECTORS) record[key].set(readNumbers(saved.get(key), end - start, readAnyNumber), start);
      channel.isActive = true;
      channel.easing = saved.get('easing').choice(EASINGS);
      channel.duration = readNumber(saved.get('duration'), 0);
      channel.elapsed = readNumber(saved.get('elapsed'), 0, channel.duration);
    });
    return (eid) => void state.smoothMoves.set(eid, record);
  },
};
