// The coalitions that a search draws on. All else names them by their column in these arrays.
import { Floats, Ints } from '../simplex/vector';
import { mark, release, take, vector, zeros } from './arena';

const MOST_MEMBERS_SPLIT = 8;
const SAMPLE_LENGTH = 128;

export let agentCount = 0;
export let masks = changetype<Ints>(0);
export let values = changetype<Floats>(0);
/** What each agent earns alone, and its price. */
export const alone = changetype<Floats>(memory.data(8 * 32, 8));
export const agentPrices = changetype<Floats>(memory.data(8 * 32, 8));
/** See `copyAround`. */
export const fixed = changetype<Ints>(memory.data(4 * 32, 8));
/** What a coalition earns beyond its members alone. One that cannot be alone counts as 0. */
export let gains = changetype<Floats>(0);
/** At the game's own prices. Never negative. */
export let slacks = changetype<Floats>(0);
let count = 0;

/** Some of the columns, with their slacks at some prices. */
@unmanaged
export class Columns {
  count: i32;
  columns: Ints;
  slacks: Floats;

  static withRoomFor(length: i32): Columns {
    const made = changetype<Columns>(take(offsetof<Columns>()));
    made.count = 0;
    made.columns = vector<i32>(length);
    made.slacks = vector<f64>(length);
    return made;
  }
}

const sums = changetype<Floats>(memory.data(8 * 1024, 8));

/** From now on `sumOver` adds up these amounts. */
export function loadSums(perAgent: Floats): void {
  for (let agent = 0; agent < agentCount; agent++) {
    const start = (agent >> 3) << 8;
    const half = 1 << (agent & 7);
    for (let low = 0; low < half; low++) sums[start + half + low] = sums[start + low] + perAgent[agent];
  }
}

// @inline
export function sumOver(mask: i32): f64 {
  return (
    sums[mask & 255] + sums[256 + ((mask >> 8) & 255)] + (sums[512 + ((mask >> 16) & 255)] + sums[768 + (mask >> 24)])
  );
}

/** Makes room for `masks` and `values`. */
export function open(newAgentCount: i32, newCount: i32): void {
  agentCount = newAgentCount;
  count = newCount;
  masks = vector<i32>(count);
  values = vector<f64>(count);
}

/** Pairs of a mask, or 0, and its first column. */
let slots = changetype<Ints>(0);
let shift = 0;

function indexMasks(): void {
  shift = clz(count + 1) - 1;
  slots = zeros<i32>(2 << (32 - shift));
  for (let column = count - 1; column >= 0; column--) {
    const slot = slotOf(masks[column]);
    slots[slot] = masks[column];
    slots[slot + 1] = column;
  }
}

// @inline
function slotOf(mask: i32): i32 {
  let slot = ((mask * (0x9e3779b1 as i32)) >>> shift) << 1;
  while (slots[slot] != mask && slots[slot] != 0) slot = (slot + 2) & (-1 >>> (shift - 1));
  return slot;
}

/** -Infinity for a coalition that is not listed. */
// @inline
function valueOf(mask: i32): f64 {
  const slot = slotOf(mask);
  return slots[slot] == 0 ? -Infinity : values[slots[slot + 1]];
}

/** Drops repeats, and each coalition that is worth at most `margin` more than one of its members and the rest. */
export function dropBeaten(margin: f64): void {
  const start = mark();
  indexMasks();
  const kept = vector<i32>(count);
  let keptCount = 0;
  for (let column = 0; column < count; column++) if (isNeeded(column, margin)) kept[keptCount++] = column;
  for (count = 0; count < keptCount; count++) {
    masks[count] = masks[kept[count]];
    values[count] = values[kept[count]];
  }
  release(start);
}

function isNeeded(column: i32, margin: f64): bool {
  const mask = masks[column];
  // The scans have tried the lowest members already.
  for (let rest = mask; rest != 0;) {
    const member = 31 - clz(rest);
    rest ^= 1 << member;
    if (values[column] <= valueOf(mask ^ (1 << member)) + (alone[member] + margin)) return false;
  }
  return slots[slotOf(mask) + 1] == column;
}

/** Drops the small coalitions that are worth at most `margin` more than a split into two, if a sample has many such. */
export function dropSplit(given: Columns, margin: f64): void {
  const start = mark();
  indexMasks();
  let hits = 0;
  for (let draw = 0; draw < SAMPLE_LENGTH && given.count > 0; draw++) {
    hits += splitsWell(given.columns[(((draw as i64) * given.count) / SAMPLE_LENGTH) as i32], margin) as i32;
  }
  if (4 * hits > SAMPLE_LENGTH) {
    let kept = 0;
    for (let at = 0; at < given.count; at++) {
      if (splitsWell(given.columns[at], margin)) continue;
      given.columns[kept] = given.columns[at];
      given.slacks[kept++] = given.slacks[at];
    }
    given.count = kept;
  }
  release(start);
}

function splitsWell(column: i32, margin: f64): bool {
  const mask = masks[column];
  const others = popcnt(mask) > MOST_MEMBERS_SPLIT ? 0 : mask & (mask - 1);
  for (let part = others; part != 0; part = (part - 1) & others) {
    const value = valueOf(part);
    if (value > -Infinity && values[column] <= value + (valueOf(mask ^ part) + margin)) return true;
  }
  return false;
}

/** Over `agentPrices`. */
export function largestExcess(): f64 {
  loadSums(agentPrices);
  let largest = -Infinity;
  for (let column = 0; column < count; column++) largest = max(largest, values[column] - sumOver(masks[column]));
  return largest;
}

/** Works out the slacks at `agentPrices` and the gains, and gives all columns. */
export function priceAll(groupPrice: f64): Columns {
  const all = Columns.withRoomFor(count);
  all.count = count;
  slacks = all.slacks;
  loadSums(agentPrices);
  for (let column = 0; column < count; column++) {
    all.columns[column] = column;
    slacks[column] = max(0, sumOver(masks[column]) + groupPrice - values[column]);
  }
  for (let agent = 0; agent < agentCount; agent++) if (alone[agent] == -Infinity) alone[agent] = 0;
  loadSums(alone);
  gains = vector<f64>(count);
  for (let column = 0; column < count; column++) gains[column] = values[column] - sumOver(masks[column]);
  return all;
}

export function largestSlack(given: Columns): f64 {
  let largest = 0.0;
  for (let at = 0; at < given.count; at++) largest = max(largest, given.slacks[at]);
  return largest;
}

/** Drops the columns with more slack than `room`. Gives what the others leave of it, added up, in rooms. */
export function keepWithin(given: Columns, room: f64): f64 {
  const columns = given.columns;
  const ownSlacks = given.slacks;
  let kept = 0;
  let used = 0.0;
  for (let at = 0, end = given.count; at < end; at++) {
    if (ownSlacks[at] > room) continue;
    used += ownSlacks[at];
    columns[kept] = columns[at];
    ownSlacks[kept++] = ownSlacks[at];
  }
  given.count = kept;
  return room > 0 ? kept - used / room : kept;
}

/** A copy with only the coalitions that lie within `freed`, and those that `fixed` gives for their first member. */
export function copyAround(given: Columns, freed: i32): Columns {
  const copy = Columns.withRoomFor(given.count);
  for (let at = 0; at < given.count; at++) {
    const mask = masks[given.columns[at]];
    if ((mask & ~freed) != 0 && mask != fixed[ctz(mask)]) continue;
    copy.columns[copy.count] = given.columns[at];
    copy.slacks[copy.count++] = given.slacks[at];
  }
  return copy;
}

export function copyOf(given: Columns): Columns {
  const copy = Columns.withRoomFor(given.count);
  copy.count = given.count;
  copy.columns.copy(given.columns, given.count);
  copy.slacks.copy(given.slacks, given.count);
  return copy;
}
