// The recurrence for f2[N], run forwards and only where the slack allows. A state is the set of agents that some
// coalitions leave open, and it goes on by each coalition of its first agent. So all ways to a state meet before that.
import { Ints, Vector } from '../simplex/vector';
import { mark, release, vector } from './arena';
import { aimBeam, isInBeam } from './beam';
import { agentCount, Columns } from './candidates';
import { endOf, entryAt, indexClashes, leastSlack, lineUp, listWithin, startOf } from './lineup';
import { State, States } from './states';

/** In the time that pricing a column takes. */
const WORK_PER_COLUMN = 6.0;
const WORK_PER_STATE = 8.0;
const WORK_PER_STEP = 4.0;

/** The best partition so far, as columns, and its value. */
export const path = changetype<Ints>(memory.data(4 * 32, 8));
export let pathLength = 0;
export let best = 0.0;
export let sweepWork = 0.0;

/** Exported, or the loads that add up to it would be optimised away. */
export let touched = 0;

let tie = 0.0;
let step = 0.0;
let ceiling = 0.0;
let room = 0.0;
let isComplete = true;
/** By their first agent. */
let tables = changetype<Vector<States>>(0);

/** From now on, only a partition that is worth more than `incumbent` is wanted. */
export function setGoal(incumbent: f64, newTie: f64, newStep: f64): void {
  best = incumbent;
  tie = newTie;
  step = newStep;
  pathLength = 0;
}

/**
 * Looks for partitions into these columns with a slack of at most `newRoom`. Each is worth at most `newCeiling` minus its
 * slack. Of the states with one first agent only about `width` go on. Gives whether it has seen every better partition.
 */
export function sweep(given: Columns, newCeiling: f64, newRoom: f64, width: f64, budget: f64, mostBytes: usize): bool {
  const start = mark();
  ceiling = newCeiling;
  room = newRoom;
  isComplete = true;
  sweepWork = WORK_PER_COLUMN * given.count;
  lineUp(given, room);
  const found = vector<i32>(given.count + 128);
  tables = vector<States>(agentCount);
  for (let first = 0; first < agentCount; first++) tables[first] = States.empty();
  tables[0].offer((1 << agentCount) - 1, -1, 0, 0);
  for (let first = 0; first < agentCount; first++) {
    const states = tables[first];
    if (states.count == 0) continue;
    indexClashes(first);
    aimBeam(states, first, width);
    for (let slot = 0; slot < 1 << states.bits; slot++) {
      const state = states.at(slot);
      if (state.open == 0 || state.slack > room) continue;
      if (!isInBeam(state) || sweepWork > budget || mark() - start > mostBytes) isComplete = false;
      else goOn(state, first, found);
    }
  }
  release(start);
  return isComplete || room < 0;
}

/** From one state, where `count` of `length` entries fit. */
// @inline
export function workOfGoingOn(length: i32, count: i32): f64 {
  return WORK_PER_STATE + WORK_PER_STEP * count + (length >> 6);
}

function goOn(state: State, first: i32, found: Ints): void {
  const start = startOf(first);
  const length = endOf(first, room - state.slack) - start;
  const count = listWithin(state.open, length, found);
  sweepWork += workOfGoingOn(length, count);
  // A first loop only touches the states that will be looked up, so that the waits for memory overlap.
  let kept = 0;
  for (let at = 0; at < count; at++) {
    const place = start + found[at];
    const rest = state.open ^ entryAt(place).mask;
    found[kept] = place;
    kept += (state.slack + entryAt(place).slack + leastSlack[popcnt(rest)] <= room) as i32;
  }
  for (let at = 0; at < kept; at++) {
    const rest = state.open ^ entryAt(found[at]).mask;
    touched += tables[ctz(rest | (1 << (agentCount - 1)))].home(rest).open;
  }
  for (let at = 0; at < kept; at++) {
    const entry = entryAt(found[at]);
    const rest = state.open ^ entry.mask;
    const value = state.value + entry.value;
    if (rest != 0) tables[ctz(rest)].offer(rest, found[at], value, state.slack + entry.slack);
    else if (value > best + tie) keep(found[at], value);
  }
}

function keep(last: i32, value: f64): void {
  best = value;
  room = min(room, ceiling - (value + step));
  pathLength = 0;
  for (let open = 0; last >= 0; last = tables[ctz(open)].find(open).last) {
    path[pathLength++] = entryAt(last).column;
    open |= entryAt(last).mask;
  }
}
