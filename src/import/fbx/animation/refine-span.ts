import type { Allowance } from './breakpoints.js';
import { type KeyFitter, MIDDLE_SLACK } from './fit-key.js';
import type { Signal } from './signal.js';
import type { Strays } from './tolerances.js';

const MAX_HALVINGS = 16;
/**
 * Two keys closer than this fraction of their span are not replaced by one between them. A model's channels are played
 * on the times of all their keys together, so a time that few others have costs more than it saves.
 */
const MIN_MERGED_GAP = 0.2;

export interface Key {
  readonly time: number;
  readonly value: readonly number[];
}

/** Finds the keys that linear playback needs to follow a signal where it is smooth. */
export class SpanRefiner {
  /** Without a `fitter`, every key lies exactly on the signal. */
  constructor(
    private readonly signal: Signal,
    private readonly strays: Strays,
    private readonly allowance: Allowance,
    private readonly fitter: KeyFitter | undefined,
  ) {}

  /** No span is split whose quarters are shorter than `minGap`. */
  keysBetween(from: Key, to: Key, minGap: number): Key[] {
    const keys: Key[] = [];
    this.halve(from, to, minGap, 0, keys);
    return this.fitter && keys.length > 1 ? this.thin(from, to, keys) : keys;
  }

  /** Whether a line is close at both quarters, which shows an S-bend as well as an arch. */
  private isClose(from: Key, to: Key, isChord: boolean): boolean {
    const { signal, strays } = this;
    const quarter = (to.time - from.time) / 4;
    return (
      !strays(from.value, to.value, 0.25, signal.at(from.time + quarter)) &&
      !strays(from.value, to.value, 0.75, signal.at(to.time - quarter)) &&
      (isChord || !strays(from.value, to.value, 0.5, signal.at(from.time + 2 * quarter), MIDDLE_SLACK))
    );
  }

  /** A key for lines of about twice `reach`. */
  private keyAt(time: number, reach: number): Key {
    const { signal, fitter } = this;
    const exact = signal.at(time).slice();
    return { time, value: fitter?.between(signal.at(time - reach).slice(), exact, signal.at(time + reach)) ?? exact };
  }

  private halve(from: Key, to: Key, minGap: number, depth: number, keys: Key[]): void {
    const quarter = (to.time - from.time) / 4;
    if (depth === MAX_HALVINGS || quarter < minGap) return;
    if (this.isClose(from, to, depth === 0 || !this.fitter) || this.allowance.left-- <= 0) return;
    const middle = this.keyAt((from.time + to.time) / 2, quarter);
    this.halve(from, middle, minGap, depth + 1, keys);
    keys.push(middle);
    this.halve(middle, to, minGap, depth + 1, keys);
  }

  /** Halving overshoots, so some keys can go, and some pairs can become one. */
  private thin(from: Key, to: Key, keys: Key[]): Key[] {
    const kept: Key[] = [];
    for (let at = 0; at < keys.length; at++) {
      const last = kept.at(-1) ?? from;
      const next = keys[at + 1] ?? to;
      if (this.isClose(last, next, false)) continue;
      const gap = next.time - keys[at].time;
      const merged =
        next !== to && gap >= MIN_MERGED_GAP * (to.time - from.time) && this.keyAt(next.time - gap / 2, gap);
      if (merged && this.isClose(last, merged, false) && this.isClose(merged, keys[at + 2] ?? to, false))
        keys[at + 1] = merged;
      else kept.push(keys[at]);
    }
    return kept;
  }
}
