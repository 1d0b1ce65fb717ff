// What a user sees of stored files. `api` is Ossature and bitECS: a release's when recording, and today's in the tests.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const readJson = (folder, name) => JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8'));

/** Each spelling of each option in a command's help, with `<>` if it takes a value. */
export function listFlags(help) {
  return [...help.matchAll(/^ +((?:-\w, )?--[\w-]+)( <)?/gm)].flatMap(([, names, value]) =>
    names.split(', ').map((name) => (value ? `${name} <>` : name)),
  );
}

export function readDefinitions(api, folder) {
  return {
    model: api.createModel(readJson(folder, 'model')),
    clip: api.createClip(readJson(folder, 'clip')),
    machine: api.defineStateMachine(readJson(folder, 'machine')),
  };
}

const listEvents = (api, world) =>
  [...api.getEvents(world)].map(({ entity, clip, type, name }) => `${entity} ${clip} ${name ?? type}`);

/** All that depends on compiled clips. The box of a part stands for its vertices, whose order is not promised. */
function observePose(api, world, eid) {
  const { bones, parts, morphs } = api.getModel(world, eid);
  const boxes = parts.map((_, part) => {
    const vertices = api.getPosedVertices(world, eid, part);
    const axes = [0, 1, 2].map((axis) => vertices.filter((_, i) => i % 3 === axis));
    return axes.flatMap((values) => [Math.min(...values), Math.max(...values)]);
  });
  return {
    bones: bones.map((_, bone) => [...api.getBoneMatrix(world, eid, bone)].slice(12, 15)),
    boxes,
    morphs: morphs.map((_, morph) => api.getMorph(world, eid, morph)),
  };
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** A model's contents, and each of its clips as it plays through its end. */
export function observeModel(api, asset) {
  const clips = asset.clips.map(({ name, duration, frameRate, markers }) => {
    const world = api.createWorld();
    const eid = api.spawnModel(world, asset);
    api.play(world, eid, name);
    const frames = [0.21, 0.42, 0.31, 0.23].map((fraction) => {
      api.updateAnimation(world, fraction * duration);
      return { events: listEvents(api, world), pose: observePose(api, world, eid) };
    });
    return { name, duration, frameRate, markers, frames };
  });
  const meshes = asset.meshes.map(({ material, indices, positions, uvs, colors }) => {
    return {
      material,
      triangles: indices.length / 3,
      hasUvs: Boolean(uvs),
      hasColors: Boolean(colors),
      vertices: positions.length / 3,
    };
  });
  const levels = asset.meshes.map(({ levels, positions }) =>
    levels.map((level) => ({ triangles: level.length / 3, heights: sum([...level].map((i) => positions[i * 3 + 1])) })),
  );
  const { size, tolerance, warnings, levelErrors } = asset;
  const bones = asset.bones.map(({ name, parent }) => ({ name, parent }));
  const parts = asset.parts.map(({ name, skinned, visible }) => ({ name, skinned, visible }));
  return { size, tolerance, warnings, bones, parts, meshes, clips, detail: { levelErrors, levels } };
}

/** Whether a ray from just beside the middle of a part's first triangle hits that part. */
function isPickable(api, world, eid, part) {
  const vertices = api.getPosedVertices(world, eid, part);
  const middle = [0, 1, 2].map((axis) => (vertices[axis] + vertices[3 + axis] + vertices[6 + axis]) / 3);
  const ray = { origin: middle.map((value) => value - 1e-3), direction: [1, 1, 1] };
  return (
    api.pick(world, ray, { backFaces: true, maxDistance: 0.01, filter: (each) => each === eid })?.partIndex === part
  );
}

const APPEARANCE = [
  'visible',
  'tint',
  'opacity',
  'castShadow',
  'levelOfDetail',
  'value0',
  'value1',
  'value2',
  'value3',
];

function observeEntity(api, world, eid) {
  const { Appearance, RootMotion } = api.getComponents(world);
  const travel = api.hasComponent(world, eid, RootMotion) ? [...api.getRootMotion(world, eid).translation] : [];
  return {
    state: api.getState(world, eid),
    parameters: ['pace', 'rate', 'tired', 'jump'].map((name) => api.getParameter(world, eid, name)),
    tracks: api.getTracks(world, eid),
    isMoving: api.isMoving(world, eid),
    appearance: APPEARANCE.map((field) => Appearance[field][eid]),
    shown: api.getModel(world, eid).parts.map((_, part) => isPickable(api, world, eid, part)),
    pose: { ...observePose(api, world, eid), travel },
  };
}

/** The world just after the snapshot is restored, and after each of a few updates. */
export function observeSnapshot(api, folder, snapshot = readJson(folder, 'snapshot')) {
  const { model, clip, machine } = readDefinitions(api, folder);
  // With a namesake on offer, each is found only if its fingerprint is still the saved one.
  const models = [api.createModel({ name: model.name, bones: [{ name: 'Other' }] }), model];
  const clips = [api.createClip({ ...readJson(folder, 'clip'), markers: [] }), clip];
  const machines = [api.defineStateMachine({ name: machine.name, states: { Other: {} } }), machine];
  const world = api.createWorld();
  const ids = api.restoreSnapshot(world, snapshot, { models, clips, machines });
  return [undefined, 1 / 60, 0.23, 0.37, 0.53, 1.9].map((dt) => {
    if (dt) api.updateAnimation(world, dt);
    return { events: listEvents(api, world), entities: [...ids.values()].map((eid) => observeEntity(api, world, eid)) };
  });
}
