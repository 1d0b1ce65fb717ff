// Mistakes that lie in how a machine's transitions fit together.
import type { Field } from '../check/field.js';
import { printable, quote } from '../check/errors.js';
import { canHold, type Condition, implies, intersect } from './conditions.js';
import type { Graph, State, Transition } from './graph.js';

/** An earlier transition that is always taken first. */
function findRival({ transitions }: State, transition: Transition): Transition | undefined {
  return transitions.slice(0, transitions.indexOf(transition)).find((earlier) => {
    const isInTime = earlier.after <= transition.after && [0, transition.exitTime].includes(earlier.exitTime);
    return isInTime && implies(transition.conditions, earlier.conditions);
  });
}

function checkTaken(field: Field, index: number, states: readonly State[]): void {
  const rivals = states.flatMap((state) =>
    state.transitions.filter((each) => each.index === index).map((each) => findRival(state, each)),
  );
  if (rivals.includes(undefined)) return;
  field.fail(`is never taken, since transitions[${rivals[0]?.index}] always comes first. Put it before that one`);
}

function checkReached(field: Field, { states, initial }: Graph): void {
  const reached = new Set([initial]);
  for (const state of reached) for (const { to } of states[state].transitions) reached.add(to);
  const lost = states.find((_, state) => !reached.has(state));
  if (lost) field.get(lost.name).fail(`cannot be reached from ${quote(states[initial].name)}. Add a transition to it`);
}

/** The known conditions narrowed by `added`. None if they conflict, or if `added` tests other parameters. */
function narrow(known: readonly Condition[], added: readonly Condition[]): Condition[] | undefined {
  if (!added.every((each) => known.some(({ parameter }) => parameter === each.parameter))) return undefined;
  const narrowed = known.map((each) => added.filter((a) => a.parameter === each.parameter).reduce(intersect, each));
  return narrowed.every(canHold) ? narrowed : undefined;
}

function isInstant({ isTimed, triggers, interruptible, fade }: Transition): boolean {
  return !isTimed && triggers.length === 0 && (interruptible || fade === 0);
}

/** The states of an endless cycle that some values of a transition's own parameters lead into. */
function findCycle(states: readonly State[], first: Transition): number[] | undefined {
  const path: number[] = [];
  let known = first.conditions;
  let next: Transition | undefined = first;
  while (next && !next.stays && isInstant(next)) {
    if (path.includes(next.to)) return [...path.slice(path.indexOf(next.to)), next.to];
    path.push(next.to);
    known = narrow(known, next.conditions) ?? known;
    next = states[next.to].transitions.find((each) => !each.isTimed && narrow(known, each.conditions));
  }
  return undefined;
}

export function checkFlow(root: Field, graph: Graph): void {
  const { states } = graph;
  const fields = root.get('transitions').optionalItems();
  fields.forEach((field, index) => checkTaken(field, index, states));
  checkReached(root.get('states'), graph);
  const distinct = new Map<number, Transition>();
  for (const each of states.flatMap(({ transitions }) => transitions)) if (!each.stays) distinct.set(each.index, each);
  for (const [index, transition] of distinct) {
    const cycle = findCycle(states, transition)?.map((state) => printable(states[state].name));
    if (!cycle) continue;
    fields[index].fail(
      `leads into a cycle that takes no time and never ends: ${cycle.join(' to ')}. ` +
        'Make its conditions exclude each other, or add a trigger, an exitTime or an after',
    );
  }
}
