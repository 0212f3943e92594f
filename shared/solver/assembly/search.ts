// Branch and bound over survivors. src/search/search.ts describes the inputs; the plain recurrence is its reference.

const MEMO_BITS = 14;
const STEPS_PER_NODE = 16;
/** A candidate is a mask and the index of its survivor, so that filtering by mask reads memory in order. */
const CANDIDATE: usize = 8;

const memoMasks = memory.data(4 << MEMO_BITS, 8);
const memoValues = memory.data(8 << MEMO_BITS, 8);
const path = memory.data(4 * 32, 8);
const bestPath = memory.data(4 * 32, 8);
const leastSlack = memory.data(8 * 32, 8);
const values: usize = (__heap_base + 7) & ~7;
let slacks: usize = 0;
let rates: usize = 0;

let agentCount = 0;
let agent = 0;
let ceiling = 0.0;
let tie = 0.0;
let step = 0.0;
let least = 0.0;
let budget = 0.0;

let best = 0.0;
let bestLength = 0;
/** The most slack that a wanted partition can have. */
let allowed = 0.0;
let steps = 0.0;

/** Makes room for the values, slacks, rates and masks of `count` survivors, one array after the other. */
export function survivorsAt(count: usize): usize {
  reserve(values + count * (32 + CANDIDATE));
  return values;
}

export function leastSlackAt(): usize {
  return leastSlack;
}

export function bestPathAt(): usize {
  return bestPath;
}

export function stepsTaken(): f64 {
  return steps;
}

export function setGoal(newCeiling: f64, newTie: f64, newStep: f64, newLeast: f64, incumbent: f64): void {
  ceiling = newCeiling;
  tie = newTie;
  step = newStep;
  least = newLeast;
  improve(incumbent, 0);
}

/** Returns how many indexes of survivors the best path holds. */
export function search(count: usize, newAgentCount: i32, newAgent: i32, newBudget: f64): i32 {
  agentCount = newAgentCount;
  agent = newAgent;
  budget = newBudget;
  steps = 0;
  slacks = values + 8 * count;
  rates = values + 16 * count;
  const masks = values + 24 * count;
  const all = values + 32 * count;
  for (let index: usize = 0; index < count; index++) {
    store<u32>(all + CANDIDATE * index, load<u32>(masks + 4 * index));
    store<u32>(all + CANDIDATE * index, index as u32, 4);
  }
  memory.fill(memoMasks, 0, 4 << MEMO_BITS);
  cover((1 << agentCount) - 1, 0, 0, 0, all, all + CANDIDATE * count);
  return bestLength;
}

/** Covers `open` with the candidates from..to. Each node's own list goes right behind its parent's. */
function cover(open: i32, depth: i32, used: f64, value: f64, from: usize, to: usize): void {
  if (open == 0) {
    if (value > best + tie) improve(value, depth);
    return;
  }
  steps += STEPS_PER_NODE;
  if (wasSeen(open, value)) return;
  const end = narrow(open, allowed - used, from, to);
  if (end == to) return;

  // Branch on the part that holds the scarcest agent, or on the part of lowest rate, which is at most the average.
  const openCount = popcnt(open);
  let holders = 0;
  let cheap = 0;
  let scarce = 0;
  for (let at = to, unseen = open; unseen != 0; at += CANDIDATE) {
    scarce = unseen;
    unseen &= ~maskAt(at);
  }
  scarce &= -scarce;
  for (let at = to; at < end; at += CANDIDATE) holders += ((maskAt(at) & scarce) != 0) as i32;
  for (let at = to; at < end && used + entry(rates, at) * openCount <= allowed; at += CANDIDATE) cheap++;
  const byRate = cheap <= holders;

  for (let at = to, branch = 0; at < end && steps <= budget; at += CANDIDATE) {
    if (used + max(leastSlackOf(open), byRate ? entry(rates, at) * openCount : 0) > allowed) return;
    if (!byRate && (maskAt(at) & scarce) == 0) continue;
    if (depth == 0 && branch++ % agentCount != agent) continue;
    const rest = open ^ maskAt(at);
    if (used + entry(slacks, at) + leastSlackOf(rest) > allowed) continue;
    store<u32>(path + 4 * depth, load<u32>(at, 4));
    cover(rest, depth + 1, used + entry(slacks, at), value + entry(values, at), byRate ? at + CANDIDATE : to, end);
  }
}

/**
 * Whatever completes this node also completed an earlier one that left the same agents open and was worth no less.
 * Values are compared, not slacks, since only their sums are exact in a game of whole numbers.
 */
function wasSeen(open: i32, value: f64): bool {
  const slot = ((open as u32) * 0x9e3779b1) >>> (32 - MEMO_BITS);
  if (load<i32>(memoMasks + 4 * slot) == open && load<f64>(memoValues + 8 * slot) >= value) return true;
  store<i32>(memoMasks + 4 * slot, open);
  store<f64>(memoValues + 8 * slot, value);
  return false;
}

/** Copies the candidates that fit behind `to`, and returns their end. There are none if they cannot cover `open`. */
function narrow(open: i32, room: f64, from: usize, to: usize): usize {
  reserve(to + (to - from));
  let end = to;
  let at = from;
  // Each open agent bears at least the rate of the first candidate that holds it.
  for (let unseen = open, bound = 0.0; unseen != 0; at += CANDIDATE) {
    // The rate is looked at only now and then while nothing fits, since it can only have risen.
    while (at < to && (maskAt(at) & ~open) != 0 && (at - from) % (64 * CANDIDATE) != 0) at += CANDIDATE;
    if (at == to || bound + entry(rates, at) * popcnt(unseen) > room) {
      steps += ((at - from) / CANDIDATE) as f64;
      return to;
    }
    if ((maskAt(at) & ~open) != 0 || entry(slacks, at) > room) continue;
    store<u64>(end, load<u64>(at));
    end += CANDIDATE;
    bound += entry(rates, at) * popcnt(maskAt(at) & unseen);
    unseen &= ~maskAt(at);
  }
  for (const lowest = entry(rates, to); at < to; at += CANDIDATE) {
    if ((maskAt(at) & ~open) != 0 || entry(slacks, at) + lowest * popcnt(open ^ maskAt(at)) > room) continue;
    store<u64>(end, load<u64>(at));
    end += CANDIDATE;
  }
  steps += ((end - from) / CANDIDATE) as f64;
  return end;
}

function improve(value: f64, depth: i32): void {
  best = value;
  bestLength = depth;
  memory.copy(bestPath, path, 4 * depth);
  allowed = ceiling - max(best + step, least);
}

function maskAt(candidate: usize): i32 {
  return load<i32>(candidate);
}

function entry(array: usize, candidate: usize): f64 {
  return load<f64>(array + 8 * load<u32>(candidate, 4));
}

function leastSlackOf(open: i32): f64 {
  return load<f64>(leastSlack + 8 * popcnt(open));
}

function reserve(end: usize): void {
  const pages = ((end >>> 16) as i32) + 1 - memory.size();
  if (pages > 0) memory.grow(pages + 16);
}
