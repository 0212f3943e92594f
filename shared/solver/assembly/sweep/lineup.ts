// The columns as a sweep reads them. The agents are renumbered, the scarcest first, and the columns lie in the order of
// their first member, and then roughly of their slack.
import { Floats, Ints, Vector } from '../simplex/vector';
import { vector, zeros } from './arena';
import { agentCount, Columns, loadSums, masks, sumOver, values } from './candidates';

const SAMPLE_LENGTH = 1024;
const LEVELS = 64;
/** For clashes the agents are looked up five at a time. */
const GROUPS = 6;
const GROUP_BITS = 5;
const SUBSETS = 1 << GROUP_BITS;

@unmanaged
export class Entry {
  mask: i32;
  column: i32;
  value: f64;
  slack: f64;
}

let entries: usize = 0;
/** By first member and level of slack. */
let starts = changetype<Ints>(0);
let levelsPerSlack = 0.0;
/** By a number of agents: the least slack with which the columns' sizes add up to it. */
export const leastSlack = changetype<Floats>(memory.data(8 * 32, 8));

/** By their new number, the agents' old ones. */
export const agentAt = changetype<Ints>(memory.data(4 * 32, 8));

/** For each group of agents and each subset of it, a row with a bit for each entry that holds one of them. */
let clashes = changetype<Vector<u64>>(0);
let rowLength = 0;

// @inline
export function entryAt(place: i32): Entry {
  return changetype<Entry>(entries + offsetof<Entry>() * place);
}

// @inline
export function startOf(first: i32): i32 {
  return starts[LEVELS * first];
}

/** Later entries with this first member have more slack. */
// @inline
export function endOf(first: i32, slack: f64): i32 {
  return starts[keyOf(first, slack) + 1];
}

// @inline
function keyOf(first: i32, slack: f64): i32 {
  return LEVELS * first + (min(LEVELS - 1.0, slack * levelsPerSlack) as i32);
}

/** No slack is above `room`. */
export function lineUp(given: Columns, room: f64): void {
  const count = given.count;
  loadSums(bitsByScarcity(given, room));
  levelsPerSlack = min(F64.MAX_VALUE, (LEVELS - 1) / abs(room));
  starts = zeros<i32>(LEVELS * agentCount + 2);
  const renumbered = vector<i32>(count);
  for (let at = 0; at < count; at++) {
    renumbered[at] = sumOver(masks[given.columns[at]]) as i32;
    starts[keyOf(ctz(renumbered[at]), given.slacks[at]) + 2] += 1;
  }
  for (let key = 2; key < LEVELS * agentCount + 2; key++) starts[key] += starts[key - 1];
  entries = changetype<usize>(vector<f64>(3 * count));
  for (let size = 0; size <= agentCount; size++) leastSlack[size] = size == 0 ? 0 : Infinity;
  for (let at = 0; at < count; at++) {
    const key = keyOf(ctz(renumbered[at]), given.slacks[at]) + 1;
    const entry = entryAt(starts[key]);
    starts[key] += 1;
    entry.mask = renumbered[at];
    entry.column = given.columns[at];
    entry.value = values[entry.column];
    entry.slack = given.slacks[at];
    if (entry.slack < leastSlack[popcnt(entry.mask)]) leastSlack[popcnt(entry.mask)] = entry.slack;
  }
  for (let total = 2; total <= agentCount; total++) {
    for (let size = 1; size < total; size++) {
      leastSlack[total] = min(leastSlack[total], leastSlack[size] + leastSlack[total - size]);
    }
  }
}

/** Each agent's new bit. The next is the one that the fewest and dearest of the remaining columns hold, going by a sample. */
function bitsByScarcity(given: Columns, room: f64): Floats {
  const length = min(SAMPLE_LENGTH, given.count);
  const sample = vector<i32>(length);
  const weights = vector<f64>(length);
  const held = zeros<f64>(agentCount);
  for (let at = 0; at < length; at++) {
    const place = (((at as i64) * given.count) / length) as i32;
    const left = room > 0 ? 1 - given.slacks[place] / room : 1;
    sample[at] = masks[given.columns[place]];
    weights[at] = left * left;
    for (let rest = sample[at]; rest != 0; rest &= rest - 1) held[ctz(rest)] += weights[at];
  }
  const bits = vector<f64>(agentCount);
  for (let place = 0; place < agentCount; place++) {
    let agent = 0;
    for (let other = 1; other < agentCount; other++) if (held[other] < held[agent]) agent = other;
    agentAt[place] = agent;
    bits[agent] = ((1 as i32) << place) as f64;
    for (let at = 0; at < length; at++) {
      if (((sample[at] >> agent) & 1) == 0) continue;
      for (let rest = sample[at]; rest != 0; rest &= rest - 1) held[ctz(rest)] -= weights[at];
      sample[at] = 0;
    }
    held[agent] = Infinity;
  }
  return bits;
}

/** From now on `listWithin` is about the entries with this first member. */
export function indexClashes(first: i32): void {
  const start = startOf(first);
  const count = startOf(first + 1) - start;
  rowLength = 2 * ((count + 127) >> 7);
  clashes = zeros<u64>(GROUPS * SUBSETS * rowLength);
  for (let at = 0; at < count; at++) {
    for (let rest = entryAt(start + at).mask; rest != 0; rest &= rest - 1) {
      rowOf(ctz(rest) / GROUP_BITS, rest & -rest)[at >> 6] |= (1 as u64) << at;
    }
  }
  for (let group = 0; group * GROUP_BITS < agentCount; group++) {
    for (let subset = 3; subset < SUBSETS; subset++) {
      const agents = subset << (group * GROUP_BITS);
      const row = rowOf(group, agents);
      const one = rowOf(group, agents & -agents);
      const others = rowOf(group, agents & (agents - 1));
      for (let word = 0; word < rowLength; word++) row[word] = one[word] | others[word];
    }
  }
}

/** Writes which of the first `length` of those entries lie within `open`, and gives their number. `found` needs room for 128 more. */
export function listWithin(open: i32, length: i32, found: Ints): i32 {
  const a = rowOf(0, ~open);
  const b = rowOf(1, ~open);
  const c = rowOf(2, ~open);
  const d = rowOf(3, ~open);
  const e = rowOf(4, ~open);
  const f = rowOf(5, ~open);
  let count = 0;
  for (let word = 0; word << 6 < length; word += 2) {
    const first = v128.or(v128.or(a.pairAt(word), b.pairAt(word)), c.pairAt(word));
    const free = v128.not(v128.or(first, v128.or(v128.or(d.pairAt(word), e.pairAt(word)), f.pairAt(word))));
    if (!v128.any_true(free)) continue;
    for (let bits = i64x2.extract_lane(free, 0); bits != 0; bits &= bits - 1)
      found[count++] = (word << 6) + (ctz(bits) as i32);
    for (let bits = i64x2.extract_lane(free, 1); bits != 0; bits &= bits - 1)
      found[count++] = (word << 6) + 64 + (ctz(bits) as i32);
  }
  while (count > 0 && found[count - 1] >= length) count--;
  return count;
}

// @inline
function rowOf(group: i32, agents: i32): Vector<u64> {
  const row = group * SUBSETS + ((agents >> (group * GROUP_BITS)) & (SUBSETS - 1));
  return changetype<Vector<u64>>(changetype<usize>(clashes) + 8 * row * rowLength);
}
