import { addEntity, hasComponent, removeComponent, removeEntity } from 'bitecs';
import {
  addModel,
  addStateMachine,
  createClip,
  defineStateMachine,
  enableRootMotion,
  getComponents,
  getLocalPose,
  getParameter,
  getState,
  getTracks,
  pause,
  play,
  removeStateMachine,
  seek,
  setLayer,
  setParameter,
  setSpeed,
  setTrigger,
  spawnModel,
} from 'ossature';
import { describe, expect, it } from 'vitest';
import { actor, stage } from './actor.js';

const Idle = { clip: 'Idle' };
const Walk = { clip: 'Walk' };
const Jump = { clip: 'Jump', loop: 'once' } as const;

const walker = {
  parameters: { speed: 0, jump: 'trigger' },
  states: { Idle, Walk, Jump },
  transitions: [
    { from: 'Idle', to: 'Walk', when: { speed: { above: 0.5 } }, fade: 0.4 },
    { from: 'Walk', to: 'Idle', when: { speed: { atMost: 0.5 } }, fade: 0.4 },
    { from: 'Walk', to: 'Jump', when: { jump: true }, fade: 0.2 },
    { from: 'Jump', to: 'Walk', exitTime: 1 },
  ],
} as const;

const arms = defineStateMachine({
  name: 'Arms',
  parameters: { jump: 'trigger', speed: 9 },
  states: { Free: {}, Wave: { clip: 'Wave', loop: 'once' } },
  transitions: [
    { from: 'Free', to: 'Wave', when: { jump: true }, fade: 0.2 },
    { from: 'Wave', to: 'Free', exitTime: 1, fade: 0.2 },
  ],
});

describe('conditions and triggers', () => {
  it('acts on a parameter at the start of the next update, even an empty one', () => {
    const { world, eid, step, weights } = stage(walker);
    setParameter(world, eid, 'speed', 0.5);
    step(1);
    setParameter(world, eid, 'speed', 0.6);
    expect(getState(world, eid)).toBe('Idle');
    step(0);
    expect(getState(world, eid)).toBe('Walk');
    step(0.1);
    expect(weights()).toEqual({ Idle: 0.75, Walk: 0.25 });
  });

  it('interrupts a fade from the blend as it is, and lets a loop that is still there go on', () => {
    const { world, eid, step, weights, times } = stage(walker);
    setParameter(world, eid, 'speed', 1);
    step(0.2);
    setParameter(world, eid, 'speed', 0);
    step(0.2);
    expect(weights()).toEqual({ Idle: 0.75, Walk: 0.25 });
    expect(times()).toEqual({ Idle: 0.4, Walk: 0.4 });
  });

  it('makes transitions and their triggers wait for a fade that is not interruptible', () => {
    const transitions = [{ ...walker.transitions[0], interruptible: false }, ...walker.transitions.slice(1)];
    const { world, eid, step, times } = stage({ ...walker, transitions });
    setParameter(world, eid, 'speed', 1);
    step(0.1);
    setTrigger(world, eid, 'jump');
    step(0.1);
    expect(getState(world, eid)).toBe('Walk');
    step(0.3);
    expect(times()).toEqual({ Walk: 0.5, Jump: 0.1 });
  });

  it('drops a trigger that nothing waits with, and follows a chain at one moment', () => {
    const { world, eid, step } = stage(walker);
    setTrigger(world, eid, 'jump');
    expect(getParameter(world, eid, 'jump')).toBe(true);
    step(0);
    setParameter(world, eid, 'speed', 1);
    step(0);
    expect([getState(world, eid), getParameter(world, eid, 'jump')]).toEqual(['Walk', false]);

    const chain = stage(walker);
    setParameter(chain.world, chain.eid, 'speed', 1);
    setTrigger(chain.world, chain.eid, 'jump');
    chain.step(0);
    expect(getState(chain.world, chain.eid)).toBe('Jump');
  });

  it('keeps a trigger for a transition that waits for its exit time', () => {
    const { world, eid, step, times } = stage({
      parameters: { again: 'trigger' },
      states: { Jump, Wave: { clip: 'Wave' } },
      transitions: [{ from: 'Jump', to: 'Wave', when: { again: true }, exitTime: 0.5 }],
    });
    setTrigger(world, eid, 'again');
    step(0.1);
    step(0.4);
    expect(times()).toEqual({ Wave: 0.1 });
    expect(getParameter(world, eid, 'again')).toBe(false);
  });

  it('restarts the target of a trigger from any state, and stays in that of a lasting condition', () => {
    const { world, eid, step, times } = stage({
      parameters: { dead: false, falling: false, hit: 'trigger' },
      states: { Idle, Dead: Jump, Fall: Walk, Hit: { clip: 'Wave' } },
      transitions: [
        { from: '*', to: 'Dead', when: { dead: true } },
        { from: '*', to: 'Fall', when: { falling: true } },
        { from: '*', to: 'Hit', when: { hit: true } },
      ],
    });
    for (let i = 0; i < 2; i++) {
      setTrigger(world, eid, 'hit');
      step(0.25);
      expect(times()).toEqual({ Wave: 0.25 });
    }
    setParameter(world, eid, 'dead', true);
    step(0.25);
    setParameter(world, eid, 'falling', true);
    setTrigger(world, eid, 'hit');
    step(0.25);
    expect(times()).toEqual({ Jump: 0.5 });
  });

  it('does not hang where two conditions happen to chase each other', () => {
    const { world, eid, step, times } = stage({
      parameters: { a: true, b: true },
      states: { Idle, Walk },
      transitions: [
        { from: 'Idle', to: 'Walk', when: { a: true } },
        { from: 'Walk', to: 'Idle', when: { b: true } },
      ],
    });
    step(0.25);
    step(0.25);
    expect([getState(world, eid), times()]).toEqual(['Idle', { Idle: 0.5 }]);
  });

  it('gives a state its own speed and loop, though the last played the same clip', () => {
    const { world, eid, step, times } = stage({
      parameters: { pace: 2, back: false },
      states: { Fast: { clip: 'Walk', speed: 'pace' }, Back: { clip: 'Walk', speed: -1, loop: 'once' } },
      transitions: [{ from: 'Fast', to: 'Back', when: { back: true } }],
    });
    step(0.1);
    setParameter(world, eid, 'pace', 3);
    step(0.1);
    expect(times()).toEqual({ Walk: 0.5 });
    setParameter(world, eid, 'back', true);
    expect(step(2)).toEqual(['Walk half', 'Walk start', 'Walk completed']);
  });
});

describe('times', () => {
  const relay = {
    states: { Jump, Run: { clip: 'Run' }, Rest: {}, Walk },
    transitions: [
      { from: 'Jump', to: 'Run', exitTime: 1 },
      { from: 'Run', to: 'Rest', exitTime: 1.25 },
      { from: 'Rest', to: 'Walk', after: 0.375 },
    ],
  } as const;

  it('takes several transitions in one update, each at its moment, with events and root motion', () => {
    const { world, eid, step, times } = stage(relay);
    enableRootMotion(world, eid);
    expect(step(2.1).join()).toBe(
      'Jump start,Jump half,Jump completed,Run start,Run half,Run looped,Run start,Walk start',
    );
    expect(times()).toEqual({ Walk: 0.3 });
    expect(getComponents(world).Transform.z[eid]).toBeCloseTo(0.4 + 2.5 + 0.3, 5);
  });

  it.each([2, -2])('scales exit times, but not seconds, by an entity speed of %d', (speed) => {
    const { world, eid, step, times } = stage();
    setSpeed(world, eid, speed);
    addStateMachine(world, eid, defineStateMachine(relay));
    step(0.4 + 0.3125 + 0.375 + 0.1);
    expect(times()).toEqual({ Walk: speed > 0 ? 0.2 : 0.8 });
  });

  it('waits for the exit time to come round in a loop, but not in a state that ends', () => {
    const transitions = [{ from: 'From', to: 'Idle', when: { go: true }, exitTime: 0.5 }];
    for (const [loop, time] of [['repeat', 0.25] as const, [3, 1] as const]) {
      const { world, eid, step, times } = stage({
        parameters: { go: false },
        states: { From: { clip: 'Walk', loop }, Idle },
        transitions,
      });
      step(1.75);
      setParameter(world, eid, 'go', true);
      step(1);
      expect(times()).toEqual({ Idle: time });
    }
  });

  it('follows a seek, and is held by a pause', () => {
    const { world, eid, step, times } = stage(relay);
    seek(world, eid, 0.7);
    step(0.2);
    pause(world, eid);
    step(5);
    expect(times()).toEqual({ Run: 0.1 });
  });

  it('ends a huge step through a cycle of short states, and one of poses', () => {
    for (const clip of ['Run', 'Pose']) {
      const { world, eid, step } = stage({
        states: { A: { clip }, B: { clip } },
        transitions: [
          { from: 'A', to: 'B', exitTime: 0.001 },
          { from: 'B', to: 'A', exitTime: 0.001 },
        ],
      });
      step(1e9);
      expect(getTracks(world, eid).map((track) => track.clip)).toEqual([clip]);
    }
  });
});

describe('machines on an entity', () => {
  function layered() {
    const scene = stage(walker);
    setParameter(scene.world, scene.eid, 'speed', 1);
    setLayer(scene.world, scene.eid, 'arms', { mask: 'Arm' });
    addStateMachine(scene.world, scene.eid, arms, { layer: 'arms' });
    scene.step(1);
    return scene;
  }

  it('shares parameters and triggers between layers, and fades a layer in and out', () => {
    const { world, eid, step } = layered();
    const armX = () => getLocalPose(world, eid, 'Arm').translation[0];
    setTrigger(world, eid, 'jump');
    step(0.1);
    expect([getState(world, eid), getState(world, eid, 'arms')]).toEqual(['Jump', 'Wave']);
    expect(armX()).toBeCloseTo((2 + 4) / 2, 5);
    step(0.6);
    expect(getState(world, eid, arms)).toBe('Free');
    expect(armX()).toBeCloseTo((3 + 4) / 2, 5);
    removeStateMachine(world, eid, 'base');
    expect(getParameter(world, eid, 'speed')).toBe(1);
  });

  it('lets play take over until the next transition', () => {
    const { world, eid, step, weights } = stage(walker);
    play(world, eid, 'Wave');
    step(1);
    expect([getState(world, eid), weights()]).toEqual(['Idle', { Wave: 1 }]);
    setParameter(world, eid, 'speed', 1);
    step(1);
    expect(weights()).toEqual({ Walk: 1 });
  });

  it('starts in a given state with other clips', () => {
    const { world, eid, weights } = stage();
    const limp = createClip({ name: 'Limp', duration: 1, channels: [] });
    addStateMachine(world, eid, defineStateMachine(walker), { state: 'Walk', clips: { Walk: limp, Idle: 'Run' } });
    expect(weights()).toEqual({ Limp: 1 });
  });

  it('leaves the tracks playing when it is removed', () => {
    const { world, eid, step, weights } = layered();
    setTrigger(world, eid, 'jump');
    removeStateMachine(world, eid);
    step(1);
    expect(weights()).toEqual({ Walk: 1 });
    expect(hasComponent(world, eid, getComponents(world).StateMachine)).toBe(false);
  });

  it('goes with its layer, its model and its entity', () => {
    const { world, eid } = layered();
    removeComponent(world, eid, getComponents(world).Layers);
    expect(() => getState(world, eid, arms)).toThrow('has no state machine "Arms". It has one on: "base".');
    addModel(world, eid, actor);
    expect(() => getState(world, eid)).toThrow('Give it one with addStateMachine');
    addStateMachine(world, eid, arms);
    removeEntity(world, eid);
    expect(() => getState(world, spawnModel(world, actor))).toThrow('has no state machine');
  });

  it('refuses what is wrong, and changes nothing', () => {
    const { world, eid, weights } = layered();
    const add = (definition: object, options?: object) => () =>
      addStateMachine(world, eid, defineStateMachine({ states: { Idle }, ...definition }), options);
    expect(add({ states: { Swim: { clip: 'walk' } } })).toThrow(/State "Swim" .* no clip "walk". Did you mean "Walk"/);
    expect(add({ states: { Cut: { clip: 'Walk', range: [0, 2] } } })).toThrow(/State "Cut" .* from 0 to 1/);
    expect(add({ parameters: { speed: false } })).toThrow('"speed" is a boolean in state machine "Machine"');
    expect(add({}, { layer: 'legs' })).toThrow('no layer "legs"');
    expect(add({}, { state: 'Idel' })).toThrow('no state "Idel"');
    expect(add({}, { clips: { Walk: 'Run' } })).toThrow('no clip "Walk"');
    expect(() => addStateMachine(world, eid, walker as never)).toThrow('through defineStateMachine');
    expect(() => addStateMachine(world, addEntity(world), arms)).toThrow('has no model');
    expect(() => setParameter(world, eid, 'sped', 1)).toThrow('Did you mean "speed"?');
    expect(() => setParameter(world, eid, 'speed', NaN)).toThrow('must be a finite number, but is NaN');
    expect(() => setParameter(world, eid, 'jump', 1)).toThrow('must be true or false');
    expect(() => setTrigger(world, eid, 'speed')).toThrow('is a number, not a trigger');
    expect([getState(world, eid), getParameter(world, eid, 'speed'), weights()]).toEqual(['Walk', 1, { Walk: 1 }]);
  });
});
