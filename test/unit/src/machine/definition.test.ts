import { defineStateMachine, OssatureError, type StateMachineDefinition } from 'ossature';
import { describe, expect, it } from 'vitest';

const parameters = { speed: 0, turn: 0, dead: false, jump: 'trigger' };
const states = { Idle: { clip: 'Idle' }, Jump: { clip: 'Jump', loop: 'once' } };
const leave = { from: 'Idle', to: 'Jump', when: { jump: true } };
const define = (changes: object) => () =>
  defineStateMachine({ name: 'Body', parameters, states, transitions: [leave], ...changes } as StateMachineDefinition);

const withState = (Idle: unknown) => ({ states: { ...states, Idle } });
const withLeave = (changes: object) => ({ transitions: [{ ...leave, ...changes }] });
const back = (changes: object) => ({ from: 'Jump', to: 'Idle', ...changes });
const between = (there: object, home: object) => ({ transitions: [{ ...leave, when: there }, back({ when: home })] });

describe('defineStateMachine', () => {
  it('makes an immutable machine that later changes to its definition do not reach', () => {
    const own = { ...parameters };
    const machine = define({ parameters: own, version: 1 })();
    own.speed = 5;
    expect(machine).toEqual({ name: 'Body', states: ['Idle', 'Jump'], parameters });
    expect(Object.isFrozen(machine.states)).toBe(true);
  });

  it.each<[object, string]>([
    [{ version: 2 }, 'version must be 1, but is 2'],
    [{ transition: [] }, 'Did you mean "transitions"?'],
    [{ states: {}, transitions: [] }, 'must have at least one state'],
    [{ states: { '*': {} } }, 'stands for any state'],
    [{ initial: 'idle' }, 'initial is unknown. The machine has no state "idle". Did you mean "Idle"?'],
    [{ parameters: { jump: 'triger' } }, 'parameters.jump must be a number, true, false or "trigger", but is "triger"'],
    [{ parameters: { ...parameters, speed: NaN } }, 'parameters.speed must be a finite number, but is NaN'],
    [withState('Idle'), 'states.Idle must be an object, but is "Idle"'],
    [withState({ clips: 'Idle' }), 'Did you mean "clip"?'],
    [withState({ loop: 'once' }), 'loop has no meaning in a state that plays nothing'],
    [withState({ clip: 'Idle', loop: 1.5 }), 'a whole count from 1'],
    [withState({ clip: 'Idle', range: [1, 0] }), 'a later end'],
    [withState({ clip: 'Idle', speed: 'dead' }), 'must name a number parameter, but "dead" is a boolean'],
    [withState({ clip: 'Idle', blend: { A: 0 }, by: 'speed' }), 'clip has no meaning'],
    [withState({ blend: { A: 0 } }), "by must be a parameter's name, or a list of two, but is undefined"],
    [withState({ blend: {}, by: 'speed' }), 'has no clips'],
    [withState({ blend: { A: 1, B: 1 }, by: 'speed' }), 'blend.B is at the same place as "A"'],
    [withState({ blend: { A: [0, 1] }, by: 'speed' }), 'must be a finite number'],
    [withState({ blend: { A: 0 }, by: ['speed', 'turn'] }), 'must be 2 finite numbers'],
    [withState({ blend: { A: [0, 0] }, by: ['speed', 'speed'] }), 'one parameter twice'],
    [withState({ blend: { A: 0 }, by: 'speed', sync: ['B'] }), 'must be one of "A"'],
    [withLeave({ to: 'Jmp' }), 'transitions[0].to is unknown'],
    [withLeave({ from: [] }), 'names no state'],
    [withLeave({ when: { sped: 1 } }), 'no parameter "sped". Did you mean "speed"?'],
    [withLeave({ when: { speed: true } }), 'must be a number, or limits'],
    [withLeave({ when: { speed: {} } }), 'must have one of above'],
    [withLeave({ when: { speed: { above: 1, atMost: 1 } } }), 'can never hold'],
    [withLeave({ when: { dead: 1 } }), 'must be true or false'],
    [withLeave({ when: { jump: false } }), 'must be true, for a trigger'],
    [withLeave({ fade: -1 }), '0 or more'],
    [withLeave({ exitTime: 0 }), 'exitTime must be a finite number above 0, but is 0'],
    [{ ...withState({}), ...withLeave({ exitTime: 1 }) }, 'plays nothing. Use "after"'],
    [{ transitions: [leave, back({ exitTime: 1.5 })] }, 'state "Jump" ends at 1'],
    [{ transitions: [] }, 'states.Jump cannot be reached from "Idle"'],
    [{ transitions: [leave, { ...leave, when: { jump: true, dead: false } }] }, 'transitions[1] is never taken'],
    [between({}, {}), 'never ends: Jump to Idle to Jump'],
    [between({ dead: true }, {}), 'never ends'],
    [between({ speed: { above: 0.1 } }, { speed: { below: 0.2 } }), 'never ends'],
    [between({ speed: { atLeast: 1 } }, { speed: { atMost: 1 } }), 'never ends'],
  ])('refuses %j', (changes, message) => {
    expect(define(changes)).toThrow(OssatureError);
    expect(define(changes)).toThrow('State machine "Body": ');
    expect(define(changes)).toThrow(message);
  });

  it.each([
    between({ speed: { above: 1 } }, { speed: { atMost: 1 } }),
    between({ jump: true }, {}),
    between({ dead: true }, { speed: 0 }),
    { transitions: [{ from: '*', to: 'Jump', when: { dead: true } }, back({})] },
    { transitions: [leave, back({ exitTime: 0.5, when: { dead: true } }), back({ exitTime: 1 })] },
  ])('accepts %j', (changes) => {
    expect(define(changes)().states).toHaveLength(2);
  });
});
