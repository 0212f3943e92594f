import { countOfSize, sizeOf, type Mask } from '@ddpstar/game/coalition';
import { splitCount } from '../grand-split.ts';
import type { CoverTable } from './cover-table.ts';
import { MOST_LOW_BITS, type Group } from './groups.ts';

/** A scattered scalar split takes about as long as this many in the SIMD kernel, by whether the cover fits the cache. */
const SCATTERED_COST = { cached: 6, uncached: 20 };
const MOST_CACHED_VALUES = 2 ** 17;
/** So does trying one synergy on this many coalitions. */
const TRIES_PER_SPLIT = 8;

let found = new Int32Array(1024);

/**
 * A best partition of C has a part in W that holds any chosen member, here the last. This lists the members of W that
 * can be that part for some coalition of the group, until the next call. It gives undefined where adding up all splits
 * is cheaper. That must not depend on `group.lows`: the two ways may round differently, and replicas must agree.
 */
export function synergiesFor(
  { cover, synergies }: CoverTable,
  { lowBits, high, lowSize }: Group,
): Int32Array | undefined {
  const last = 1 << (31 - Math.clz32(high));
  const others = high ^ last;
  const coalitions = countOfSize(lowBits, lowSize);
  // By a synergy's number of low members: the coalitions that hold it, and the tries to find them.
  const costs = new Float64Array(lowSize + 1).map(
    (_, taken) => countOfSize(lowBits - taken, lowSize - taken) + coalitions / TRIES_PER_SPLIT,
  );
  const scattered = cover.length <= MOST_CACHED_VALUES ? SCATTERED_COST.cached : SCATTERED_COST.uncached;
  let affordable = (coalitions * splitCount(sizeOf(high) + lowSize)) / scattered;
  let count = 0;
  const length = 1 << lowBits;
  let part: Mask = 0;
  do {
    const block = last | part;
    const largest = block === high ? lowSize - 1 : lowSize;
    if (found.length < count + length) {
      const shorter = found;
      found = new Int32Array(2 * (count + length));
      found.set(shorter);
    }
    for (let low = 0; low < length; low += 32) {
      const room = largest - sizeOf(low);
      if (room < 0) continue;
      let bits = synergies[(block + low) >>> 5];
      if (length < 32) bits = (bits >>> block) & ((1 << length) - 1);
      for (bits &= UP_TO_SIZE[Math.min(5, room)]; bits !== 0; bits &= bits - 1) {
        const taken = low + 31 - Math.clz32(bits & -bits);
        found[count++] = block + taken;
        affordable -= costs[sizeOf(taken)];
      }
    }
    if (affordable < 0) return undefined;
    part = (part - others) & others;
  } while (part !== 0);
  return found.subarray(0, count);
}

/** Per size: a bit for each of the numbers 0 to 31 that has no more members. */
const UP_TO_SIZE = new Int32Array(6).map((_, size) =>
  new Int32Array(32).reduce((bits, _zero, low) => (sizeOf(low) <= size ? bits | (1 << low) : bits), 0),
);

const HALF = MOST_LOW_BITS / 2;
/** For each half of a low part: a bit for each of 32 synergies whose members there it has. */
const within = new Int32Array(2 << HALF);
const worth = new Float64Array(32);
const parts = new Int32Array(32);

/** best[k] = max over the listed w within C = high | lows[k] of cover[w] + cover[C \ w]. added[k] counts them. */
export function addUpSynergySplits(
  cover: Float64Array,
  { lowBits, high, lows }: Group,
  synergies: Int32Array,
  best: Float64Array,
  added: Float64Array,
): void {
  best.fill(-Infinity, 0, lows.length);
  added.fill(0, 0, lows.length);
  for (let start = 0; start < synergies.length; start += 32) {
    tabulate(cover, synergies, start, lowBits);
    addUpListed(cover, high, lows, best, added);
  }
}

function tabulate(cover: Float64Array, synergies: Int32Array, start: number, lowBits: number): void {
  within.fill(0);
  for (let bit = 0; bit < 32 && start + bit < synergies.length; bit++) {
    parts[bit] = synergies[start + bit];
    worth[bit] = cover[parts[bit]];
    const low = parts[bit] & ((1 << lowBits) - 1);
    within[low & ((1 << HALF) - 1)] |= 1 << bit;
    within[(1 << HALF) + (low >>> HALF)] |= 1 << bit;
  }
  for (let member = 1; member < 1 << HALF; member <<= 1) {
    for (let half = member; half < within.length; half = (half + 1) | member) within[half] |= within[half ^ member];
  }
}

function addUpListed(
  cover: Float64Array,
  high: Mask,
  lows: Uint32Array,
  best: Float64Array,
  added: Float64Array,
): void {
  for (let index = 0; index < lows.length; index++) {
    const low = lows[index];
    let inside = within[low & ((1 << HALF) - 1)] & within[(1 << HALF) + (low >>> HALF)];
    if (inside === 0) continue;
    const mask = high | low;
    let largest = best[index];
    let count = 0;
    for (; inside !== 0; count++) {
      const bit = 31 - Math.clz32(inside);
      inside ^= 1 << bit;
      const sum = worth[bit] + cover[mask ^ parts[bit]];
      if (sum > largest) largest = sum;
    }
    best[index] = largest;
    added[index] += count;
  }
}
