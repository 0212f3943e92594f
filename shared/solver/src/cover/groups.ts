import { countOfSize, sizeOf, type Mask } from '@ddpstar/game/coalition';
import { splitCount } from '../grand-split.ts';

/**
 * Coalitions of one size that differ only in their lowest bits are split over the same few blocks of the cover.
 * Kernels take such a group together, so that those blocks stay in the cache.
 */
export interface Group {
  lowBits: number;
  /** The members above the low bits. */
  high: Mask;
  /** How many members each coalition has within the low bits. */
  lowSize: number;
  /** The low parts of the coalitions to do. */
  lows: Uint32Array;
}

export const MOST_LOW_BITS = 12;

export function lowBitsFor(agentCount: number): number {
  return Math.min(MOST_LOW_BITS, Math.ceil(0.55 * agentCount));
}

const patterns = new Map<string, Uint32Array>();

/** The patterns of `bits` bits with `least` to `most` members, ascending. */
export function patternsOf(bits: number, least: number, most: number): Uint32Array {
  const key = `${bits} ${least} ${most}`;
  const found =
    patterns.get(key) ??
    new Uint32Array(2 ** bits).map((_, low) => low).filter((low) => sizeOf(low) >= least && sizeOf(low) <= most);
  patterns.set(key, found);
  return found;
}

/** The masks `first` <= C < `end`: whole groups. */
export interface Stretch {
  first: Mask;
  end: number;
}

const MOST_COALITIONS = 30_000;
const MOST_SPLITS = 2 ** 28;

/** Cuts one size's work into stretches that each fit a message and take a moment, so that threads and crashes can share it. */
export function stretchesOf(agentCount: number, size: number): Stretch[] {
  const lowBits = lowBitsFor(agentCount);
  const most = Math.min(MOST_COALITIONS, MOST_SPLITS / splitCount(size), countOfSize(agentCount, size) / 4 + 256);
  const stretches: Stretch[] = [];
  let count = Infinity;
  for (let high = 0; high < 2 ** agentCount; high += 2 ** lowBits) {
    const lowSize = size - sizeOf(high);
    if (lowSize < 0 || lowSize > lowBits) continue;
    if (count >= most) {
      stretches.push({ first: high, end: high });
      count = 0;
    }
    stretches[stretches.length - 1].end = high + 2 ** lowBits;
    count += countOfSize(lowBits, lowSize);
  }
  return stretches;
}
