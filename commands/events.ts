import type { World } from 'bitecs';
import type { PlaybackEvent } from '../components/event-log.js';
import { stateOf } from '../components/state-of.js';
import { invalid } from '../src/check/values.js';

/**
 * The last update's events: entity by entity, and each entity's in the order in which they happened. Those of an entity
 * that has since been removed are left out, even if that happens while they are being read.
 */
export function getEvents(world: World): Iterable<PlaybackEvent> {
  const state = stateOf(world);
  return {
    *[Symbol.iterator]() {
      for (let index = 0; index < state.events.count; index++) {
        const event = state.events.read(index, state.generations);
        if (event) yield event;
      }
    },
  };
}

/**
 * Whether the last update had more events than it could list, as after a step of hours. Clocks and root motion are not
 * affected, and each clip that completed is still reported.
 *
 * @example
 * updateAnimation(world, secondsAsleep);
 * if (hasSkippedEvents(world)) recountFootsteps();
 */
export function hasSkippedEvents(world: World): boolean {
  return stateOf(world).events.skipped;
}

/**
 * Calls back with each event during `updateAnimation`, before anything is posed. The callback may start clips and remove
 * entities. Returns a function that ends the calls.
 */
export function onEvent(world: World, callback: (event: PlaybackEvent) => void): () => void {
  const { listeners } = stateOf(world).events;
  if (typeof callback !== 'function') throw invalid('The callback', 'a function', callback);
  const listener = { callback, isActive: true };
  listeners.push(listener);
  return () => {
    if (listener.isActive) listeners.splice(listeners.indexOf(listener), 1);
    listener.isActive = false;
  };
}
