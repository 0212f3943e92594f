import type { CoalitionList } from '@ddpstar/game/coalition';
import { kernels, scratch, type Kernels } from './kernels.ts';

const PIECE = 2 ** 14;
const values = scratch(PIECE);
const masks = new Uint32Array(values.buffer, scratch(PIECE / 2).byteOffset, PIECE);

/** The prices hold in that kernel until the next call. */
export function loadPrices(prices: Float64Array, kernel: Kernels = kernels): void {
  new Float64Array(kernel.memory.buffer, kernel.pricesAt(), prices.length).set(prices);
  kernel.loadPrices(prices.length);
}

/** At the loaded prices: for each run of the list, the first place of its largest excess, if that is above the floor. Longer runs than a piece count as several. */
export function bestOfEachRun(list: CoalitionList, run: number, floor: number): number[] {
  const places: number[] = [];
  const piece = Math.min(run, PIECE) * Math.max(1, Math.floor(PIECE / run));
  for (let start = 0; start < list.masks.length; start += piece) {
    const length = Math.min(piece, list.masks.length - start);
    masks.set(list.masks.subarray(start, start + length));
    values.set(list.values.subarray(start, start + length));
    for (let from = 0; from < length; from += run) {
      const best = kernels.mostExcessive(
        masks.byteOffset,
        values.byteOffset,
        from,
        Math.min(from + run, length),
        floor,
      );
      if (best >= 0) places.push(start + best);
    }
  }
  return places;
}

export function largestExcessIn(list: CoalitionList, prices: Float64Array): number {
  loadPrices(prices);
  const excessAt = (place: number): number => list.values[place] - kernels.priceOfMask(list.masks[place]);
  return Math.max(...bestOfEachRun(list, PIECE, -Infinity).map(excessAt));
}
