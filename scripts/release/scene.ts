import type * as Bitecs from 'bitecs';
import type * as Ossature from 'ossature';

interface Definitions {
  model: Ossature.ModelAsset;
  clip: Ossature.Clip;
  machine: Ossature.StateMachine;
}

/** Saves a world that uses every section of the snapshot format, with fades, moves and a trigger under way. */
export function saveScene(api: typeof Ossature & typeof Bitecs, { model, clip, machine }: Definitions): object {
  const world = api.createWorld();
  const hero = api.spawnModel(world, model, { position: [1, 0, -2], rotation: [0, 0.6, 0, 0.8] });
  api.setAppearance(world, hero, { tint: 0xff8800, opacity: 0.5, castShadow: false, values: [1, 2, 3, 4] });
  api.setPartVisible(world, hero, 'Glove', false);
  api.setPartVisible(world, hero, 'Belt', true);
  api.enableRootMotion(world, hero, { bone: 'Hips', turn: false });
  api.addStateMachine(world, hero, machine);
  api.setParameter(world, hero, 'pace', 1.4);
  api.setTrigger(world, hero, 'jump');
  api.setLayer(world, hero, 'arms', { mask: { Arm: 1, Hand: 0.5 }, weight: 0.8, fade: 1 });
  api.play(world, hero, clip, { layer: 'arms', fade: 0.6, loop: 'pingpong' });
  api.setBone(world, hero, 'Head', { translation: [0, 0.25, 0], additive: true });
  api.setMorph(world, hero, 'Smile', 0.75);
  api.setTwoBoneIK(world, hero, 'Hand', { target: [1.5, 1.8, -2], pole: [0, 0, 5], weight: 0.5 });
  api.setAimIK(world, hero, 'Head', { target: [5, 1, 5], maxAngle: 0.6 });

  const twin = api.spawnModel(world, model, { scale: [1, 1.25, -1] });
  api.setAppearance(world, twin, { levelOfDetail: false });
  api.enableRootMotion(world, twin, { mode: 'report' });
  api.setSpeed(world, twin, 0.9);
  api.blend(world, twin, [
    { clip: 'Walk', weight: 1, range: [0.2, 0.8], loop: 3 },
    { clip: 'Run', weight: 2, speed: -1 },
    { clip: 'Jump', weight: 1, time: 0.2 },
  ]);
  api.setTrack(world, twin, 'Jump', { paused: true });
  api.setLayer(world, twin, 'sway', { additive: true, reference: 'start', weight: 0.5 });
  api.addStateMachine(world, twin, machine, { layer: 'sway', clips: { Run: clip } });
  api.setParameter(world, twin, 'pace', 1.7);
  api.playRoot(world, twin, 'Walk', { loop: 2 });
  api.moveTo(world, twin, { position: [4, 0, 0], rotation: [0, 1, 0, 1] }, { duration: 1.5, easing: 'in' });

  const rider = api.spawnModel(world, model);
  api.addStateMachine(world, rider, machine);
  api.attach(world, rider, twin, 'Hand', { position: [0, 0.2, 0], scale: 0.5 });

  api.updateAnimation(world, 0.41);
  api.setParameter(world, rider, 'tired', true);
  api.stop(world, twin, { layer: 'root', fade: 3 });
  api.setLocalPose(world, twin, 'Forearm', { translation: [0.5, 0.3, 0] });
  return api.saveSnapshot(world);
}
