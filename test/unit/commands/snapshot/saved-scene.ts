import { readFileSync } from 'node:fs';
import { addEntity, createWorld, removeEntity } from 'bitecs';
import * as O from 'ossature';
import { actor } from '../../runtime/state-machines/actor.js';
import { observeWorld, otherWalk, tallActor } from '../../runtime/state-machines/programs.js';

export const body = O.defineStateMachine({
  name: 'Body',
  parameters: { speed: 0, jump: 'trigger' },
  states: { Move: { blend: { Walk: 1, Run: 2 }, by: 'speed' }, Jump: { clip: 'Jump', loop: 'once' } },
  transitions: [
    { from: 'Move', to: 'Jump', when: { jump: true }, exitTime: 1, fade: 0.25 },
    { from: 'Jump', to: 'Move', exitTime: 1 },
  ],
});

const retargeted = O.retargetClip(actor, 'Run', tallActor, { name: 'Sprint' });

export const resources = { models: [actor, tallActor], clips: [otherWalk, retargeted], machines: [body] };

function addHero(world) {
  const hero = O.spawnModel(world, actor, { position: [1, 0, -0] });
  O.setAppearance(world, hero, { tint: 0xff8800, opacity: 0.5 });
  O.setPartVisible(world, hero, 'Glove', false);
  O.enableRootMotion(world, hero, { bone: 'Hips', turn: false });
  O.addStateMachine(world, hero, body);
  O.setParameter(world, hero, 'speed', 1.5);
  O.setTrigger(world, hero, 'jump');
  O.setLayer(world, hero, 'arms', { mask: { Arm: 1, Hand: 0.5 }, fade: 1 });
  O.play(world, hero, otherWalk, { layer: 'arms', fade: 0.5, loop: 'pingpong', duration: 4 });
  O.setBone(world, hero, 'Forearm', { translation: [0, 0.25, 0], additive: true });
  O.setMorph(world, hero, 'Fist', 0.75);
  O.setTwoBoneIK(world, hero, 'Hand', { target: [2, 2, 1], pole: [0, 0, 1], weight: 0.5 });
  O.setAimIK(world, hero, 'Hips', { target: [5, 1, 5], hinge: [0, 1, 0], maxAngle: 0.25 });
  return hero;
}

function addGiant(world) {
  const giant = O.spawnModel(world, tallActor, { scale: [1, 2, 1] });
  O.enableRootMotion(world, giant, { mode: 'report' });
  O.setSpeed(world, giant, -2);
  O.blend(world, giant, [
    { clip: 'Idle', weight: 1, range: [0.5, 0.8], loop: 'pingpong', step: true },
    { clip: 'Jump', weight: 2, loop: 'once', speed: 4 },
    { clip: 'Wave', weight: 1, loop: 3 },
    { clip: 'Pose', weight: 1 },
  ]);
  O.setTrack(world, giant, 'Wave', { paused: true });
  O.setTrack(world, giant, 'Pose', { enabled: false });
  O.setLayer(world, giant, 'sway', { additive: true, reference: 'start', weight: 0.5 });
  O.addStateMachine(world, giant, body, { layer: 'sway', clips: { Run: retargeted } });
  O.setParameter(world, giant, 'speed', 1.25);
  O.playRoot(world, giant, otherWalk, { loop: 2 });
  O.moveTo(world, giant, { position: [4, 0, 0], rotation: [0, 1, 0, 1] }, { duration: 1, easing: 'linear' });
  return giant;
}

/** A world that uses every section of the format. 1 is the hero, 3 hangs from its hand, and 4 is a namesake of it. */
export function createScene() {
  const world = createWorld();
  const hero = addHero(world);
  const [gone, torch] = [addEntity(world), addEntity(world)];
  const giant = addGiant(world);
  removeEntity(world, gone);
  O.attach(world, torch, hero, 'Hand', { position: [0, 0.5, 0] });
  O.moveTo(world, torch, { scale: 2 }, { duration: 2 });
  O.updateAnimation(world, 0.25);
  O.seek(world, hero, 0.75, { layer: 'arms', markers: true });
  O.stop(world, giant, { layer: 'root', fade: 3 });
  return world;
}

/** Games hold files like this one, so it is never written anew. A later version gets a file beside it. */
export const pinned = () => JSON.parse(readFileSync(new URL('snapshot-v1.json', import.meta.url), 'utf8'));

export function open(snapshot, options: O.RestoreOptions = resources) {
  const world = createWorld();
  O.restoreSnapshot(world, snapshot, options);
  return world;
}

/** What the world looks like after each of a few steps. */
export function replay(world) {
  return [0, 1 / 60, 0.3, 0.45, 1, 2.5].map((dt) => (O.updateAnimation(world, dt), observeWorld(world)));
}
