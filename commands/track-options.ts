import { TrackFlag } from '../components/track-rows.js';
import type { Clip } from '../src/asset/clip.js';
import { OssatureError, quote } from '../src/check/errors.js';
import type { WantedTrack } from '../runtime/playback/track-request.js';
import { checkBoolean, checkFinite, checkNotNegative, checkVector, invalid } from '../src/check/values.js';

/** A clip's name, its index in the model's `clips`, or a clip. */
export type ClipKey = string | number | Clip;

/** A number plays the clip that many times and then completes. */
export type LoopMode = 'repeat' | 'once' | 'pingpong' | number;

/** How a track starts. */
export interface TrackOptions {
  /** Default 1. A negative one plays backward, from the end. */
  readonly speed?: number;
  /** Seconds into the clip to start at. */
  readonly time?: number;
  /** Default `'repeat'`. */
  readonly loop?: LoopMode;
  /** Plays only from one time of the clip to another, in seconds. */
  readonly range?: readonly [number, number];
  /** The same, in frames at the clip's `frameRate`. */
  readonly frames?: readonly [number, number];
  /** Completes after this many seconds, whatever its speed and wherever it has got to. */
  readonly duration?: number;
  /** Holds each keyframe instead of interpolating. */
  readonly step?: boolean;
  /** Shares one phase with the layer's other tracks, whatever their lengths, so that feet do not slide. */
  readonly sync?: boolean;
}

export const TRACK_OPTIONS = ['speed', 'time', 'loop', 'range', 'frames', 'duration', 'step', 'sync'];

/** A range may overshoot its clip by this fraction, since durations are stored in 32 bits. */
const RANGE_SLACK = 1e-5;

export function checkLoop(loop: LoopMode | undefined): void {
  if (loop === undefined || loop === 'repeat' || loop === 'once' || loop === 'pingpong') return;
  if (loop === Infinity || (Number.isInteger(loop) && loop >= 1)) return;
  throw invalid('loop', '"repeat", "once", "pingpong" or a whole count from 1', loop);
}

export function lapsOf(loop: LoopMode): number {
  return typeof loop === 'number' ? loop : loop === 'once' ? 1 : Infinity;
}

export function withLoop(flags: number, loop: LoopMode): number {
  const style = loop === 'pingpong' ? TrackFlag.pingPong : loop === 'once' || loop === 1 ? 0 : TrackFlag.repeats;
  return (flags & ~(TrackFlag.pingPong | TrackFlag.repeats)) | style;
}

export function withFlag(flags: number, flag: number, isSet: boolean | undefined): number {
  return isSet === undefined ? flags : isSet ? flags | flag : flags & ~flag;
}

function readRange(track: WantedTrack, name: 'range' | 'frames', range: readonly [number, number]): void {
  checkVector(name, range, 2);
  const { name: clipName, duration, frameRate } = track.clip.clip;
  const unit = name === 'frames' ? frameRate : 1;
  if (range[0] < 0 || range[0] > range[1] || range[1] / unit > duration + RANGE_SLACK * Math.max(1, duration)) {
    const last = +(duration * unit).toFixed(4);
    throw invalid(name, `a start and a later end within clip ${quote(clipName)}, from 0 to ${last}`, range);
  }
  track.start = Math.min(duration, range[0] / unit);
  track.end = Math.min(duration, range[1] / unit);
}

/** Checks the options, and writes those that are given to a track. */
export function readTrackOptions(track: WantedTrack, options: TrackOptions | undefined): void {
  if (!options) return;
  const { speed, time, loop, range, frames, duration, step, sync } = options;
  checkFinite('speed', speed);
  checkFinite('time', time);
  checkLoop(loop);
  checkNotNegative('duration', duration);
  checkBoolean('step', step);
  checkBoolean('sync', sync);
  if (range && frames) throw new OssatureError('Give a range in seconds or frames, but not both.');
  if (range !== undefined) readRange(track, 'range', range);
  if (frames !== undefined) readRange(track, 'frames', frames);
  if (speed !== undefined) track.speed = speed;
  if (time !== undefined) track.time = time;
  if (duration !== undefined) track.timeLeft = duration;
  if (loop !== undefined) {
    track.laps = lapsOf(loop);
    track.flags = withLoop(track.flags, loop);
  }
  track.flags = withFlag(withFlag(track.flags, TrackFlag.step, step), TrackFlag.sync, sync);
}
