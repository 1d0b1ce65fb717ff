import * as ossature from 'ossature';
import { describe, expect, test } from 'vitest';
import { bend, slide, stage, turnZ } from '../../../support/rig.js';

const { blend, createClip, getTrack, getTracks, pause, play, resume, seek, setSpeed, setTrack, stop } = ossature;

describe('clocks', () => {
  test.each([
    [{}, 2.25, 0.25],
    [{ speed: 2 }, 0.2, 0.4],
    [{ speed: -1 }, 0.2, 0.8],
    [{ speed: -1 }, 3.2, 0.8],
    [{ time: 0.5 }, 0.2, 0.7],
    [{ time: 2.25 }, 0, 0.25],
    [{ time: -0.25 }, 0, 0.75],
    [{ time: 5, loop: 'once' }, 0, 1],
    [{ loop: 'once' }, 7, 1],
    [{ loop: 'once', speed: -1 }, 7, 0],
    [{ loop: 3 }, 2.5, 0.5],
    [{ loop: 3 }, 3.5, 1],
    [{ loop: 'pingpong' }, 1.25, 0.75],
    [{ loop: 'pingpong' }, 2.25, 0.25],
    [{ range: [0.2, 0.6] }, 0.5, 0.3],
    [{ range: [0.2, 0.6], speed: -1 }, 0.1, 0.5],
    [{ frames: [2, 6], loop: 'once' }, 9, 0.6],
    [{ duration: 2.25 }, 9, 0.25],
    [{ duration: 1, speed: 0.5 }, 9, 0.5],
    [{ step: true }, 0.49, 0.25],
    [{ step: true }, 0.5, 0.5],
  ])('%j after %d s is at %d', (options, seconds, x) => {
    for (const steps of [1, 30]) {
      const { world, eid, step, x: readX } = stage();
      play(world, eid, 'Slide', options);
      step(seconds / steps, steps);
      expect(readX()).toBeCloseTo(x, 4);
    }
  });

  test('a clip is played by name, by index or as an object', () => {
    const { world, eid, step, x } = stage();
    play(world, eid, 1);
    expect(getTrack(world, eid).clip).toBe('Long');
    play(world, eid, createClip({ name: 'Own', channels: [slide('Leg', [0, 1], [4, 6])] }));
    step(0.5);
    expect(x()).toBeCloseTo(5);
    expect(getTrack(world, eid, 'Own').time).toBe(0.5);
  });

  test('a track is read back', () => {
    const { world, eid, step } = stage();
    expect(getTrack(world, eid)).toBeUndefined();
    play(world, eid, 'Slide', { range: [0.25, 0.75], speed: 0.5 });
    step(0.25);
    const flags = { paused: false, enabled: true, completed: false, fadingOut: false };
    const track = { clip: 'Slide', layer: 'base', time: 0.375, progress: 0.25, keyframe: 1, weight: 1, speed: 0.5 };
    expect(getTracks(world, eid)).toEqual([{ ...track, ...flags }]);
    expect(getTrack(world, eid, 'Long')).toBeUndefined();
  });

  test('a loop blends back to its first key across a gap, and a one-shot holds its last', () => {
    const { world, eid, step, x } = stage();
    play(world, eid, 'Gap');
    step(1.75);
    expect(x()).toBeCloseTo(0.25);
    play(world, eid, 'Gap', { loop: 'once', time: 0 });
    expect(step(1.75)).toEqual([]);
    expect(x()).toBeCloseTo(1);
    expect(step(0.25)).toEqual(['completed']);
    expect(x()).toBeCloseTo(1);
  });

  test('a clip of no length is a pose', () => {
    const { world, eid, step, degrees } = stage();
    play(world, eid, 'Pose');
    expect(step(1, 3)).toEqual([]);
    expect(degrees()).toBeCloseTo(40);
    play(world, eid, 'Pose', { loop: 'once', time: 0 });
    expect(step(1, 3)).toEqual(['completed']);
  });

  test('a looping clock is within a millisecond after a day at 60 frames a second', () => {
    const { world, eid } = stage();
    const duration = Math.fround(64 / 60);
    play(world, eid, createClip({ name: 'Odd', channels: [slide('Leg', [0, duration], [0, 1])] }));
    const frames = 24 * 3600 * 60 + 10;
    for (let frame = 0; frame < frames; frame++) ossature.advanceTracks(world, 1 / 60);
    expect(Math.abs(getTrack(world, eid).time - ((frames / 60) % duration))).toBeLessThan(1e-5);
  });

  test('a step of a thousand years ends', () => {
    const { world, eid, x } = stage();
    play(world, eid, 'Slide');
    ossature.updateAnimation(world, 3e10 + 0.25);
    expect(x()).toBeCloseTo(0.25);
  });
});

describe('control', () => {
  test('pause, resume, speed and stop', () => {
    const { world, eid, step, x } = stage();
    play(world, eid, 'Slide');
    step(0.25);
    pause(world, eid);
    step(0.25);
    expect([x(), getTrack(world, eid).paused]).toEqual([expect.closeTo(0.25), true]);
    resume(world, eid);
    setSpeed(world, eid, -2);
    step(0.1);
    expect(x()).toBeCloseTo(0.05);
    stop(world, eid);
    step(0.1);
    expect([x(), getTracks(world, eid)]).toEqual([0, []]);
  });

  test('each track of a blend has its own speed, pause and switch', () => {
    const { world, eid, step, x } = stage();
    blend(world, eid, { Slide: 1, Long: 1 });
    setTrack(world, eid, 'Long', { speed: 3 });
    step(0.2);
    setTrack(world, eid, 'Slide', { paused: true });
    step(0.2);
    expect(x()).toBeCloseTo((0.2 + 1.2) / 2);
    setTrack(world, eid, 'Long', { enabled: false });
    step(0.2);
    expect(x()).toBeCloseTo(0.2);
    setTrack(world, eid, 'Long', { enabled: true, weight: 3 });
    expect(x()).toBeCloseTo((0.2 + 3 * 1.2) / 4);
  });

  test('a completed one-shot that is reversed plays back', () => {
    const { world, eid, step, x } = stage();
    play(world, eid, 'Slide', { loop: 'once' });
    step(2);
    setTrack(world, eid, 'Slide', { speed: -1 });
    step(0.25);
    expect(x()).toBeCloseTo(0.75);
    expect(step(1, 2)).toEqual(['completed']);
  });

  test.each([
    [0.6, 0.6],
    [1.6, 0.6],
    [{ keyframe: 2 }, 0.5],
    [{ progress: 0.9 }, 0.9],
  ])('seeking to %j gives %d', (target, time) => {
    const { world, eid, x } = stage();
    play(world, eid, 'Slide');
    seek(world, eid, target);
    expect(x()).toBeCloseTo(time);
  });

  test('playing the same clip changes nothing, unless a time is given or it has completed', () => {
    const { world, eid, step, x } = stage();
    play(world, eid, 'Slide', { loop: 'once' });
    step(0.5);
    play(world, eid, 'Slide', { speed: 5 });
    step(0.25);
    expect(x()).toBeCloseTo(0.75);
    play(world, eid, 'Slide', { loop: 'once', time: 0.1 });
    expect(x()).toBeCloseTo(0.1);
    step(1);
    play(world, eid, 'Slide');
    expect(x()).toBeCloseTo(0);
  });
});

describe('blending', () => {
  test('weights are shares, and a bone that no clip animates stays at rest', () => {
    const { world, eid, x, degrees } = stage();
    blend(world, eid, { Up: 0.2, AlsoUp: 0.2 });
    expect(x()).toBeCloseTo(2);
    expect(degrees('Hand')).toBeCloseTo(10);
  });

  test.each([1, -1])('rotations blend the short way, and keep lengths, with sign %d', (sign) => {
    const { world, eid, degrees, position } = stage();
    const negated = { ...bend('Arm', [0], [0]), values: turnZ(-170).map((value) => value * sign) };
    const clips = [bend('Arm', [0], [150]), negated].map((channel) =>
      createClip({ name: 'Turn', channels: [channel] }),
    );
    blend(world, eid, [
      { clip: clips[0], weight: 1 },
      { clip: clips[1], weight: 1 },
    ]);
    expect(degrees()).toBeCloseTo(170);
    const [x, y] = position('Hand');
    expect(Math.hypot(x, y - 1)).toBeCloseTo(1, 5);
  });

  test('blending again changes only the weights', () => {
    const { world, eid, step, x } = stage();
    blend(world, eid, { Slide: 1, Up: 0 }, { time: 0.25 });
    step(0.25);
    blend(world, eid, { Slide: 1, Up: 1 }, { time: 0.25, speed: 9 });
    step(0.25);
    expect(x()).toBeCloseTo((0.75 + 1) / 2);
  });

  test('two ranges of one clip are two tracks', () => {
    const { world, eid, step, x } = stage();
    blend(world, eid, [
      { clip: 'Long', weight: 1, range: [0, 1] },
      { clip: 'Long', weight: 1, range: [1, 2] },
    ]);
    step(0.25);
    expect(x()).toBeCloseTo(0.75);
  });

  test('synchronised clips share a phase, at the blend of their lengths', () => {
    const { world, eid, step } = stage();
    blend(world, eid, { Slide: 1, Long: 1 }, { sync: true });
    step(1.5 * 2.25);
    expect(getTracks(world, eid).map(({ progress }) => progress)).toEqual([expect.closeTo(0.25), expect.closeTo(0.25)]);
  });

  test('a synchronised track that was paused takes up the phase again', () => {
    const { world, eid, step } = stage();
    blend(world, eid, { Slide: 1, Long: 1 }, { sync: true });
    setTrack(world, eid, 'Long', { paused: true });
    step(0.25);
    setTrack(world, eid, 'Long', { paused: false });
    expect(getTrack(world, eid, 'Long').time).toBeCloseTo(0.5);
  });

  test('a synchronised clip joins at the phase of what is playing', () => {
    const { world, eid, step } = stage();
    play(world, eid, 'Slide');
    step(0.3);
    play(world, eid, 'Long', { sync: true, fade: 0.5 });
    expect(getTrack(world, eid, 'Long').time).toBeCloseTo(0.6);
    step(0.3);
    expect(getTrack(world, eid, 'Long').progress).toBeCloseTo(getTrack(world, eid, 'Slide').progress, 9);
  });
});
