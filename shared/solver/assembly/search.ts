// Branch and bound over survivors. src/search/search.ts describes the inputs; the plain recurrence is its reference.

const MEMO_BITS = 14;
/** As in src/search/pricing.ts. No path is longer. */
const ROW_LENGTH = 32;
/** As `MAX_BEST` in the options. */
const MOST_WANTED = 1000;
const STEPS_PER_NODE = 16;
/** A candidate is a mask and the index of its survivor, so that filtering by mask reads memory in order. */
const CANDIDATE: usize = 8;

const memoMasks = memory.data(4 << MEMO_BITS, 8);
const memoValues = memory.data(8 << MEMO_BITS, 8);
const memoCounts = memory.data(4 << MEMO_BITS, 8);
const memoVisits = memory.data(4 << MEMO_BITS, 8);
const path = memory.data(4 * ROW_LENGTH, 8);
/** The best paths so far, in no order. */
const keptPaths = memory.data(4 * ROW_LENGTH * MOST_WANTED, 8);
const keptLengths = memory.data(4 * MOST_WANTED, 8);
const keptValues = memory.data(8 * MOST_WANTED, 8);
const leastSlack = memory.data(8 * ROW_LENGTH * ROW_LENGTH, 8);
const values: usize = (__heap_base + 7) & ~7;
let slacks: usize = 0;
let rates: usize = 0;

let agentCount = 0;
let lastCount = 0;
let agent = 0;
let wanted = 0;
let ceiling = 0.0;
let tie = 0.0;
let step = 0.0;
let least = 0.0;
let budget = 0.0;

/** The value to beat, and the place of the kept path that a better one replaces. */
let threshold = 0.0;
let worst = 0;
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

export function foundAt(): usize {
  return keptPaths;
}

export function stepsTaken(): f64 {
  return steps;
}

export function setGoal(
  newCeiling: f64,
  newTie: f64,
  newStep: f64,
  newLeast: f64,
  incumbent: f64,
  newWanted: i32,
): void {
  ceiling = newCeiling;
  tie = newTie;
  step = newStep;
  least = newLeast;
  wanted = newWanted;
  for (let place = 0; place < wanted; place++) {
    store<f64>(keptValues + 8 * place, incumbent);
    store<i32>(keptLengths + 4 * place, 0);
  }
}

/** Returns how many indexes of survivors the best paths hold, which then lie one after the other. */
export function search(count: usize, newAgentCount: i32, newLastCount: i32, newAgent: i32, newBudget: f64): i32 {
  agentCount = newAgentCount;
  lastCount = newLastCount;
  agent = newAgent;
  budget = newBudget;
  steps = 0;
  raiseThreshold();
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
  let total = 0;
  for (let place = 0; place < wanted; place++) {
    const length = load<i32>(keptLengths + 4 * place);
    memory.copy(keptPaths + 4 * total, keptPaths + 4 * ROW_LENGTH * place, 4 * length);
    total += length;
  }
  return total;
}

/** Covers `open` with the candidates from..to. Each node's own list goes right behind its parent's. */
function cover(open: i32, depth: i32, used: f64, value: f64, from: usize, to: usize): void {
  if (open == 0) {
    if (value > threshold + tie) keep(value, depth);
    return;
  }
  steps += STEPS_PER_NODE;
  if (wasSeen(open, min(depth, lastCount), value)) return;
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
    if (used + max(leastSlackOf(open, depth), byRate ? entry(rates, at) * openCount : 0) > allowed) return;
    if (!byRate && (maskAt(at) & scarce) == 0) continue;
    if (depth == 0 && branch++ % agentCount != agent) continue;
    const rest = open ^ maskAt(at);
    if (used + entry(slacks, at) + leastSlackOf(rest, depth + 1) > allowed) continue;
    store<u32>(path + 4 * depth, load<u32>(at, 4));
    cover(rest, depth + 1, used + entry(slacks, at), value + entry(values, at), byRate ? at + CANDIDATE : to, end);
  }
}

/**
 * Whatever completes this node also completed enough earlier ones that left the same to do and were worth no less.
 * Values are compared, not slacks, since only their sums are exact in a game of whole numbers.
 */
function wasSeen(open: i32, taken: i32, value: f64): bool {
  const slot = (((open + taken * 0x2545f491) as u32) * 0x9e3779b1) >>> (32 - MEMO_BITS);
  const isSame = load<i32>(memoMasks + 4 * slot) == open && load<i32>(memoCounts + 4 * slot) == taken;
  let visits = isSame ? load<i32>(memoVisits + 4 * slot) : 0;
  const lowest = load<f64>(memoValues + 8 * slot);
  if (visits == wanted) {
    if (lowest >= value) return true;
    visits = 0;
  }
  store<i32>(memoMasks + 4 * slot, open);
  store<i32>(memoCounts + 4 * slot, taken);
  store<i32>(memoVisits + 4 * slot, visits + 1);
  store<f64>(memoValues + 8 * slot, visits == 0 ? value : min(lowest, value));
  return false;
}

/** Copies the candidates that fit behind `to`, and returns their end. There are none if they cannot cover `open`. */
function narrow(open: i32, room: f64, from: usize, to: usize): usize {
  reserve(to + (to - from) + 8 * CANDIDATE);
  let end = to;
  let at = from;
  // Each open agent bears at least the rate of the first candidate that holds it.
  for (let unseen = open, bound = 0.0; unseen != 0; at += CANDIDATE) {
    // The rate is looked at only now and then while nothing fits, since it can only have risen.
    at = nextWithin(open, at, min(to, at + ((from - at) % (64 * CANDIDATE))));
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
  for (const lowest = entry(rates, to); (at = nextWithin(open, at, to)) < to; at += CANDIDATE) {
    if (entry(slacks, at) + lowest * popcnt(open ^ maskAt(at)) > room) continue;
    store<u64>(end, load<u64>(at));
    end += CANDIDATE;
  }
  steps += ((end - from) / CANDIDATE) as f64;
  return end;
}

/** The first candidate from `at` on that lies within `open`, or else `end`. It tests eight at a time, and may read past the end. */
// @inline
function nextWithin(open: i32, at: usize, end: usize): usize {
  const opens = i32x4.splat(open);
  for (; at < end; at += 8 * CANDIDATE) {
    const fits = fitsOfFour(at, opens) | (fitsOfFour(at + 4 * CANDIDATE, opens) << 4);
    if (fits != 0) return min(end, at + CANDIDATE * ctz(fits));
  }
  return end;
}

// @inline
function fitsOfFour(at: usize, opens: v128): i32 {
  const masks = i32x4.shuffle(v128.load(at), v128.load(at, 16), 0, 2, 4, 6);
  return i32x4.bitmask(i32x4.eq(v128.and(masks, opens), masks));
}

function keep(value: f64, depth: i32): void {
  store<f64>(keptValues + 8 * worst, value);
  store<i32>(keptLengths + 4 * worst, depth);
  memory.copy(keptPaths + 4 * ROW_LENGTH * worst, path, 4 * depth);
  raiseThreshold();
}

function raiseThreshold(): void {
  worst = 0;
  for (let place = 1; place < wanted; place++) {
    if (load<f64>(keptValues + 8 * place) < load<f64>(keptValues + 8 * worst)) worst = place;
  }
  threshold = load<f64>(keptValues + 8 * worst);
  allowed = ceiling - max(threshold + step, least);
  // The ceiling allows for the rounding of prices. A count or a ranking can bring in penalties far larger than those.
  if (lastCount > 0 || wanted > 1) allowed *= 1 + ROW_LENGTH * F64.EPSILON;
}

function maskAt(candidate: usize): i32 {
  return load<i32>(candidate);
}

function entry(array: usize, candidate: usize): f64 {
  return load<f64>(array + 8 * load<u32>(candidate, 4));
}

function leastSlackOf(open: i32, taken: i32): f64 {
  return load<f64>(leastSlack + 8 * (ROW_LENGTH * taken + popcnt(open)));
}

function reserve(end: usize): void {
  const pages = ((end >>> 16) as i32) + 1 - memory.size();
  if (pages > 0) memory.grow(pages + 16);
}
