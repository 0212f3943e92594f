// Where the states of one first agent are too many, those with the least slack for each settled agent go on.
import { zeros } from './arena';
import { agentCount } from './candidates';
import { State, States } from './states';

const LEVELS = 1024;

let firstAgent = 0;
let levelsPerRate = 0.0;
let lastLevel = 0;
/** How many more of the last level may go on. */
let spare = 0.0;

/** From now on `isInBeam` is about these states. It takes from `width` to twice that many, or all. */
export function aimBeam(states: States, first: i32, width: f64): void {
  lastLevel = LEVELS;
  if (states.count <= width) return;
  firstAgent = first;
  spare = width;
  let highest = 0.0;
  for (let slot = 0; slot < 1 << states.bits; slot++) {
    if (states.at(slot).open != 0) highest = max(highest, rateOf(states.at(slot)));
  }
  levelsPerRate = min(F64.MAX_VALUE, LEVELS / highest);
  const counts = zeros<f64>(LEVELS);
  for (let slot = 0; slot < 1 << states.bits; slot++) {
    if (states.at(slot).open != 0) counts[levelOf(states.at(slot))] += 1;
  }
  lastLevel = 0;
  for (let count = counts[0]; count < width;) count += counts[++lastLevel];
}

// @inline
export function isInBeam(state: State): bool {
  return lastLevel == LEVELS || levelOf(state) < lastLevel || (levelOf(state) == lastLevel && spare-- > 0);
}

// @inline
function levelOf(state: State): i32 {
  return min(LEVELS - 1.0, rateOf(state) * levelsPerRate) as i32;
}

// @inline
function rateOf(state: State): f64 {
  return state.slack / (agentCount - popcnt(state.open >> firstAgent));
}
