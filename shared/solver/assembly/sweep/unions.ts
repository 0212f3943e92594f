// The cover where it matters to some payoffs: a sweep in which an agent may also be left out, at a cost. Those who are
// left out stay open, so at the end there is one state for each union of coalitions, and its value is f2.
import { Floats, Ints, Vector } from '../simplex/vector';
import { mark, vector } from './arena';
import { aimBeam, isInBeam } from './beam';
import { agentCount, Columns } from './candidates';
import { agentAt, endOf, entryAt, indexClashes, lineUp, listWithin, startOf } from './lineup';
import { State, States } from './states';
import { workOfGoingOn } from './sweep';

/** The slack of leaving out each agent. */
export const absences = changetype<Floats>(memory.data(8 * 32, 8));
export let unionMasks = changetype<Ints>(0);
export let unionValues = changetype<Floats>(0);
export let unionCount = 0;

/** By their first agent that is neither placed nor left out. The last table has those with none. */
let tables = changetype<Vector<States>>(0);

/** Lists the proper unions of these columns with a slack of at most `room`. Gives whether it has left none out. */
export function listUnions(given: Columns, room: f64, width: f64, budget: f64, mostBytes: usize): bool {
  const start = mark();
  let work = 0.0;
  lineUp(given, room);
  const found = vector<i32>(given.count + 128);
  tables = vector<States>(agentCount + 1);
  for (let first = 0; first <= agentCount; first++) tables[first] = States.empty();
  tables[0].offer((1 << agentCount) - 1, 0, 0, 0);
  let isComplete = true;
  for (let first = 0; first < agentCount; first++) {
    const states = tables[first];
    indexClashes(first);
    aimBeam(states, first, width);
    for (let slot = 0; slot < 1 << states.bits; slot++) {
      if (states.at(slot).open == 0) continue;
      if (!isInBeam(states.at(slot)) || work > budget || mark() - start > mostBytes) isComplete = false;
      else work += goOn(states.at(slot), first, room, found);
    }
  }
  writeOut(tables[agentCount]);
  return isComplete;
}

/** Gives the work that it took. */
function goOn(state: State, first: i32, room: f64, found: Ints): f64 {
  const start = startOf(first);
  const length = endOf(first, room - state.slack) - start;
  const count = listWithin(state.open, length, found);
  for (let at = 0; at < count; at++) {
    const entry = entryAt(start + found[at]);
    offer(state.open ^ entry.mask, first, state.value + entry.value, state.slack + entry.slack, room);
  }
  offer(state.open, first, state.value, state.slack + absences[agentAt[first]], room);
  return workOfGoingOn(length, count);
}

// @inline
function offer(open: i32, settled: i32, value: f64, slack: f64, room: f64): void {
  if (open != 0 && slack <= room)
    tables[ctz((open & (-2 << settled)) | (1 << agentCount))].offer(open, 0, value, slack);
}

function writeOut(states: States): void {
  unionMasks = vector<i32>(states.count);
  unionValues = vector<f64>(states.count);
  unionCount = 0;
  for (let slot = 0; slot < 1 << states.bits; slot++) {
    const placed = states.at(slot).open ^ ((1 << agentCount) - 1);
    if (states.at(slot).open == 0 || placed == 0) continue;
    let mask = 0;
    for (let rest = placed; rest != 0; rest &= rest - 1) mask |= 1 << agentAt[ctz(rest)];
    unionMasks[unionCount] = mask;
    unionValues[unionCount++] = states.at(slot).value;
  }
}
