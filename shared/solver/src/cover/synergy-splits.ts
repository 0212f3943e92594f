import { countOfSize, sizeOf, type Mask } from '@ddpstar/game/coalition';
import { splitCount } from '../grand-split.ts';
import type { CoverTable } from './cover-table.ts';
import { MOST_LOW_BITS, type Group } from './groups.ts';

/** A scattered scalar split takes about as long as this many in the SIMD kernel. */
const SCATTERED_COST = 8;

/**
 * A best partition of C has a part in W that holds any chosen member, here the last. This lists the members of W that
 * can be that part for some coalition of the group, or gives undefined where adding up all splits is cheaper.
 * The choice must not depend on `group.lows`: the two ways may round differently, and replicas must agree.
 */
export function synergiesFor(table: CoverTable, { lowBits, high, lowSize }: Group): Mask[] | undefined {
  const size = sizeOf(high) + lowSize;
  const last = 1 << (31 - Math.clz32(high));
  const others = high ^ last;
  const holders = Array.from({ length: lowSize + 1 }, (_, taken) => countOfSize(lowBits - taken, lowSize - taken));
  let affordable = (holders[0] * splitCount(size)) / SCATTERED_COST;
  const found: Mask[] = [];
  const length = 1 << lowBits;
  let part: Mask = 0;
  do {
    const block = last | part;
    const largest = block === high ? lowSize - 1 : lowSize;
    for (let start = block; start < block + length; start += 32) {
      let bits = table.synergies[start >>> 5];
      if (length < 32) bits = (bits >>> start) & ((1 << length) - 1);
      for (; bits !== 0; bits &= bits - 1) {
        const mask = start + 31 - Math.clz32(bits & -bits);
        const taken = sizeOf(mask ^ block);
        if (taken > largest) continue;
        found.push(mask);
        affordable -= holders[taken] + holders[0] / 16;
      }
    }
    if (affordable < 0) return undefined;
    part = (part - others) & others;
  } while (part !== 0);
  return found;
}

const holding = new Int32Array(MOST_LOW_BITS);
const worth = new Float64Array(32);
const parts = new Int32Array(32);

/** best[k] = max over the listed w within C = high | lows[k] of cover[w] + cover[C \ w]. added[k] counts them. */
export function addUpSynergySplits(
  cover: Float64Array,
  { lowBits, high, lows }: Group,
  synergies: readonly Mask[],
  best: Float64Array,
  added: Float64Array,
): void {
  const everyLow = (1 << lowBits) - 1;
  best.fill(-Infinity, 0, lows.length);
  added.fill(0, 0, lows.length);
  for (let start = 0; start < synergies.length; start += 32) {
    // holding[i] has a bit for each of these 32 synergies that holds agent i.
    const count = Math.min(32, synergies.length - start);
    holding.fill(0);
    for (let bit = 0; bit < count; bit++) {
      parts[bit] = synergies[start + bit];
      worth[bit] = cover[parts[bit]];
      for (let agent = 0; agent < lowBits; agent++) holding[agent] |= ((parts[bit] >>> agent) & 1) << bit;
    }
    const listed = -1 >>> (32 - count);
    for (let index = 0; index < lows.length; index++) {
      const mask = high | lows[index];
      let inside = listed | 0;
      for (let out = everyLow & ~mask; out !== 0; out &= out - 1) inside &= ~holding[31 - Math.clz32(out & -out)];
      added[index] += sizeOf(inside);
      let largest = best[index];
      for (; inside !== 0; inside &= inside - 1) {
        const bit = 31 - Math.clz32(inside & -inside);
        const sum = worth[bit] + cover[mask ^ parts[bit]];
        if (sum > largest) largest = sum;
      }
      best[index] = largest;
    }
  }
}
