// What a user would have written or drawn, with as many fields in use as fit together.
import { Document, NodeIO, type Accessor, type GLTF, type TypedArray } from '@gltf-transform/core';

const turn = (x: number, y: number, z: number): number[] => [x, y, z, Math.sqrt(1 - x * x - y * y - z * z)];
const TRIANGLE = [0, 0, 0, 0.3, 0, 0, 0, 0.3, 0];

function gait(name: string, duration: number, travel: number): object {
  const times = [0, duration / 2, duration];
  const swing = [turn(0, 0, -0.2), turn(0.1, 0, travel / 5), turn(0, 0, -0.2)];
  return {
    name,
    markers: [{ name: 'step', time: duration * 0.37 }],
    channels: [
      { bone: 'Hips', path: 'translation', times, values: [0, 1, 0, 0, 1.1, travel / 2, 0, 1, travel] },
      { bone: 'Arm', path: 'rotation', times, values: swing },
    ],
  };
}

export const model = {
  version: 1,
  name: 'Robot',
  tolerance: 0.0004,
  bones: [
    { name: 'Hips', translation: [0, 1, 0] },
    { name: 'Head', parent: 0, translation: [0, 0.6, 0], scale: [1, 1.2, 1] },
    { name: 'Arm', parent: 'Hips', translation: [0.2, 0.4, 0] },
    { name: 'Forearm', parent: 'Arm', translation: [0.5, 0, 0], rotation: turn(0, 0.3, 0) },
    { name: 'Hand', parent: 'Forearm', translation: [0.5, 0, 0] },
  ],
  parts: [
    { name: 'Face', bone: 'Head', positions: TRIANGLE, morphs: [{ name: 'Smile', positions: TRIANGLE, weight: 0.1 }] },
    {
      name: 'Glove',
      bone: 'Hand',
      positions: TRIANGLE,
      material: { name: 'Red', color: [1, 0, 0, 1], shading: 'toon' },
    },
    { name: 'Belt', bone: 'Hips', positions: TRIANGLE, visible: false },
    {
      name: 'Sleeve',
      positions: [0.2, 1.4, 0, 1.1, 1.4, 0, 0.7, 1.6, 0],
      indices: [0, 1, 2],
      normals: [0, 0, 1, 0, 0, 1, 0, 0, 1],
      uvs: [0, 0, 1, 0, 0, 1],
      colors: [1, 0, 0, 0, 1, 0, 0, 0, 1],
      joints: [2, 0, 0, 0, 3, 4, 0, 0, 2, 3, 0, 0],
      weights: [1, 0, 0, 0, 0.75, 0.25, 0, 0, 0.5, 0.5, 0, 0],
    },
  ],
  clips: [
    gait('Walk', 1, 1),
    gait('Run', 0.7, 2),
    {
      name: 'Jump',
      duration: 0.9,
      frameRate: 20,
      channels: [
        { bone: 'Head', path: 'scale', interpolation: 'step', times: [0, 0.43], values: [1, 1, 1, 1.5, 1.5, 1.5] },
        { morph: 'Smile', interpolation: 'cubic', times: [0, 0.8], values: [0, 0, 3, -1, 1, 0] },
      ],
    },
  ],
};

export const clip = {
  version: 1,
  name: 'Wave',
  duration: 0.8,
  frameRate: 25,
  relative: true,
  markers: [{ name: 'hello', time: 0.31 }],
  channels: [{ bone: 'Forearm', path: 'rotation', times: [0, 0.6], values: [turn(0, 0, 0), turn(0, 0, 0.5)] }],
};

export const machine = {
  version: 1,
  name: 'Body',
  parameters: { pace: 1, rate: 1.1, tired: false, jump: 'trigger' },
  initial: 'Move',
  states: {
    Rest: { clip: 'Walk', range: [0.1, 0.55], loop: 'pingpong', step: true },
    Move: { blend: { Walk: 1, Run: 2 }, by: 'pace', speed: 'rate', sync: true },
    Jump: { clip: 'Jump', loop: 'once', frames: [1, 17] },
  },
  transitions: [
    { from: '*', to: 'Rest', when: { tired: true }, fade: 0.3 },
    { from: ['Move'], to: 'Jump', when: { jump: true, pace: { above: 1 } }, exitTime: 1, fade: 0.2 },
    { from: 'Jump', to: 'Move', after: 0.65, fade: 0.45, interruptible: false },
  ],
};

export const config = {
  root: '.',
  encoding: 'latin1',
  ticksPerSecond: 24,
  limits: { fileBytes: 1e6, inflatedBytes: 1e6, nesting: 50, bones: 50 },
  strict: ['missing-texture'],
  require: ['skeleton', 'animation'],
  rescale: 3,
  models: {
    'source.glb': {
      addClips: [{ file: 'source.glb', clip: 'Take', name: 'Again' }],
      mergeClips: true,
      cutClips: { source: 'Take', frameRate: 10, frames: { A: [0, 10] }, seconds: { Back: [1, 2] }, keepSource: true },
      dropClips: ['Take'],
      renameClips: { A: 'Bend' },
      addMarkers: { Bend: [{ name: 'creak', frame: 4 }], Back: [{ name: 'snap', time: 0.45 }] },
      cleanRig: { root: 'rig_Base', drop: ['_End$'], rename: { '^rig_': '' }, boneCount: 2, sort: true },
      rescale: 0.5,
      simplifyMeshes: { errors: [0.01, 0.04] },
    },
  },
};

/** A rippled, skinned sheet that bends at its middle, with enough triangles to be simplified. */
export function writeSource(): Promise<Uint8Array> {
  const SIDE = 12;
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type: GLTF.AccessorType, array: TypedArray): Accessor =>
    document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const floats = (type: GLTF.AccessorType, values: number[]): Accessor => accessor(type, new Float32Array(values));

  const grid = Array.from({ length: SIDE * SIDE }, (_, i) =>
    [i % SIDE, Math.floor(i / SIDE)].map((n) => n / (SIDE - 1)),
  );
  const indices = grid.flatMap(([u, v], i) =>
    u < 1 && v < 1 ? [i, i + 1, i + SIDE, i + 1, i + SIDE + 1, i + SIDE] : [],
  );
  const positions = grid.flatMap(([u, v]) => [u, 2 * v, 0.15 * Math.sin(5 * u) * Math.cos(4 * v)]);
  const weights = grid.flatMap(([, v]) => [1 - v, v, 0, 0]);
  const primitive = document
    .createPrimitive()
    .setIndices(accessor('SCALAR', new Uint16Array(indices)))
    .setAttribute('POSITION', floats('VEC3', positions))
    .setAttribute('JOINTS_0', accessor('VEC4', new Uint8Array(grid.flatMap(() => [0, 1, 0, 0]))))
    .setAttribute('WEIGHTS_0', floats('VEC4', weights))
    .setMaterial(document.createMaterial('Cloth').setExtras({ specular: [0.5, 0.25, 0], shininess: 12 }));

  const top = document.createNode('rig_Top').setTranslation([0, 1, 0]).addChild(document.createNode('rig_Top_End'));
  const base = document.createNode('rig_Base').addChild(top);
  const inverseBinds = [0, -1].flatMap((y) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, y, 0, 1]);
  const skin = document.createSkin().addJoint(base).addJoint(top).setInverseBindMatrices(floats('MAT4', inverseBinds));
  const sheet = document
    .createNode('Sheet')
    .setMesh(document.createMesh('Sheet').addPrimitive(primitive))
    .setSkin(skin);
  document.createScene().addChild(base).addChild(sheet);

  const sampler = document
    .createAnimationSampler()
    .setInput(floats('SCALAR', [0, 1, 2]))
    .setOutput(floats('VEC4', [...turn(0, 0, 0), ...turn(0.6, 0, 0), ...turn(0, 0.3, -0.2)]));
  const channel = document.createAnimationChannel().setTargetNode(top).setTargetPath('rotation').setSampler(sampler);
  document.createAnimation('Take').addSampler(sampler).addChannel(channel);
  return new NodeIO().writeBinary(document);
}
