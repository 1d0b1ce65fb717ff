import { addEntity, getAllEntities } from 'bitecs';
import * as o from 'ossature';
import { expect, test } from 'vitest';
import { rig, slide, stage } from '../../support/rig.js';

const foreign = o.createClip({ name: 'Foreign', channels: [slide('Tail', [0], [1])] });

test.each([
  [(w, e) => o.play(w, e, 'slide'), 'Model "rig" has no clip "slide". Did you mean "Slide"? It has: Slide, Long,'],
  [(w, e) => o.play(w, e, 99), 'has no clip 99'],
  [(w, e) => o.play(w, e, foreign), 'has no bone "Tail". It has: Root, Arm, Hand, Leg.'],
  [(w, e) => o.play(w, e, 'Up', { fade: -1 }), 'fade must be a finite number, 0 or more, but is -1.'],
  [(w, e) => o.play(w, e, 'Up', { speed: NaN }), 'speed must be a finite number, but is NaN.'],
  [(w, e) => o.play(w, e, 'Up', { loop: true }), 'loop must be "repeat", "once", "pingpong" or a whole count'],
  [(w, e) => o.play(w, e, 'Up', { loop: 0 }), 'loop must be'],
  [(w, e) => o.play(w, e, 'Up', { fdae: 1 }), 'play has no option "fdae".'],
  [(w, e) => o.play(w, e, 'Up', 0.2), 'The options of play must be an object, but is 0.2.'],
  [(w, e) => o.play(w, e, 'Up', { range: [0.5, 3] }), 'within clip "Up", from 0 to 1, but is [0.5,3].'],
  [(w, e) => o.play(w, e, 'Slide', { frames: [5, 2] }), 'from 0 to 10'],
  [(w, e) => o.play(w, e, 'Up', { layer: 'arms' }), 'has no layer "arms". It has: base. Make one with setLayer.'],
  [(w, e) => o.playRoot(w, e, 'Up', { time: NaN }), 'time must be a finite number'],
  [(w, e) => o.blend(w, e, { Up: 1, Dwn: 1 }), 'Did you mean "Down"?'],
  [(w, e) => o.blend(w, e, { Up: 1, Down: -1 }), 'The weight of "Down" must be a finite number, 0 or more'],
  [
    (w, e) =>
      o.blend(
        w,
        e,
        [0, 'Slide'].map((clip) => ({ clip, weight: 1 })),
      ),
    'has clip "Slide" twice',
  ],
  [(w, e) => o.setTrack(w, e, 'Up', { speed: 2 }), 'is not playing "Up". It plays: Marked.'],
  [(w, e) => o.setTrack(w, e, 'Marked', { speed: 2, weight: NaN }), 'weight must be'],
  [(w, e) => o.seek(w, e, NaN), 'must be seconds, { keyframe } or { progress }, but is NaN.'],
  [(w, e) => o.seek(w, e, { keyframe: 2 }), 'from 0 to 1 in clip "Marked"'],
  [(w, e) => o.setSpeed(w, e, Infinity), 'speed must be a finite number'],
  [(w, e) => o.setLayer(w, e, 'arms', { mask: 'arm' }), 'Did you mean "Arm"?'],
  [(w, e) => o.setLayer(w, e, 'arms', { weight: 2 }), 'weight must be a number from 0 to 1'],
  [(w, e) => o.enableRootMotion(w, e, { bone: 'Hips' }), 'has no bone "Hips"'],
  [(w, e) => o.enableRootMotion(w, e, { mode: 'physics' }), 'one of "apply", "report", "in-place"'],
  [(w, e) => o.getRootMotion(w, e), 'has no root motion'],
  [(w, e) => o.getBoneMatrix(w, e, 'Foot'), 'It has: Root, Arm, Hand, Leg.'],
  [(w, e) => o.setAppearance(w, e, { tint: 'red' }), 'tint must be a colour such as 0xff8800'],
  [(w) => o.play(w, 2, 'Up'), 'Entity 2 has no model. Give it one with addModel'],
  [(w) => o.play(w, 77777, 'Up'), 'Entity 77777 does not exist in this world.'],
  [(w) => o.play(w, undefined, 'Up'), 'Entity undefined does not exist'],
  [(w, e) => o.play(e, 'Up'), "The first argument must be a world from bitECS's createWorld, but is 1."],
  [(w) => o.spawnModel(w, Promise.resolve(rig)), 'await it first'],
  [(w) => o.spawnModel(w, 'man.glb'), 'The model must be an asset'],
  [(w) => o.spawnModel(w, rig, { position: [0, NaN, 0] }), 'position must be 3 finite numbers, but is [0,NaN,0].'],
  [(w) => o.spawnModel(w, rig, { rotation: [0, 0, 0, 0] }), 'a quaternion other than 0'],
  [(w) => o.updateAnimation(w, NaN), 'dt must be a finite number, 0 or more, but is NaN. It is in seconds.'],
  [(w) => o.updateAnimation(w, -0.1), 'but is -0.1.'],
  [(w) => o.updateAnimation(w, 1, { afterblend() {} }), 'Did you mean "afterBlend"?'],
  [(w) => o.updateAnimation(w, 1, { afterBlend: true }), 'afterBlend must be a function'],
  [(w) => o.updateAnimation(w, 1, () => {}), 'The options of updateAnimation must be an object'],
  [(w, e) => o.blend(w, e, { Up: 1e308, Down: 1e308 }), 'must be a finite number'],
  [(w, e) => o.setSpeed(w, e, 1e300), 'must be a finite number'],
  [(w, e) => o.setBone(w, e, 'Arm', { weight: 0.5 }), 'needs a translation, a rotation or a scale'],
  [(w, e) => o.setTransform(w, e, { rotation: [0, 0, 0, 1e-200] }), 'a quaternion other than 0'],
  [(w) => o.updateAnimation(w), 'but is undefined.'],
])('%s is refused, and changes nothing', (call, message) => {
  const { world, eid, step } = stage();
  addEntity(world);
  o.play(world, eid, 'Marked');
  step(0.25);
  const look = () => [
    o.getTracks(world, eid),
    [...o.getEvents(world)],
    getAllEntities(world),
    o.getPosedVertices(world, eid),
  ];
  const before = look();
  expect(() => call(world, eid)).toThrow(o.OssatureError);
  expect(() => call(world, eid)).toThrow(message);
  expect(look()).toEqual(before);
});
