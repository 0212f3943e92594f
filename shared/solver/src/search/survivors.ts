import type { CoalitionList } from '@ddpstar/game/coalition';
import { searchKernels } from '../kernels.ts';
import { largestExcessIn, loadPrices } from '../list-pricer.ts';
import { ceilingOf, lastCountThatMatters, leastSlackByCount, type Pricing } from './pricing.ts';

/** Coalitions by ascending slack per member, in memory that threads share. */
export interface Survivors extends CoalitionList {
  agentCount: number;
  /** Never negative. */
  slacks: Float64Array;
  /** Slack per member, rounded down. */
  rates: Float64Array;
  /** `leastSlackByCount`, over the survivors. */
  leastSlack: Float64Array;
  /** Every partition is worth at most this minus its slacks, rounding included. */
  ceiling: number;
  /** See `lastCountThatMatters`. */
  lastCount: number;
}

/** As `INDEX_MASK` in the kernel. */
export const MOST_SURVIVORS = 2 ** 22;

/** `list` must hold the coalition of largest excess, if any excess is positive. */
export function rankSurvivors(list: CoalitionList, nearlyFeasible: Pricing): Survivors {
  const { groupPrice } = nearlyFeasible;
  const [agentCount, count] = [nearlyFeasible.prices.length, list.masks.length];
  const kernel = searchKernels();
  // The list, its keys and the ranked list take 40 bytes for each coalition, as a search does.
  const valuesAt = kernel.survivorsAt(count);
  const [keysAt, rankedAt, masksAt] = [8, 16, 36].map((bytes) => valuesAt + bytes * count);
  const { buffer } = kernel.memory;
  new Float64Array(buffer, valuesAt, count).set(list.values);
  new Uint32Array(buffer, masksAt, count).set(list.masks);

  const lift = Math.max(0, largestExcessIn(list, nearlyFeasible.prices) - groupPrice);
  const pricing = { ...nearlyFeasible, prices: nearlyFeasible.prices.map((price) => price + lift) };
  loadPrices(pricing.prices, kernel);
  const listed = [masksAt, valuesAt, count, groupPrice, keysAt] as const;
  kernel.writeKeys(...listed);
  new Float64Array(buffer, keysAt, count).sort();
  const bySize = new Float64Array(buffer, kernel.followKeys(...listed, rankedAt), agentCount + 1);

  const shared = new SharedArrayBuffer(28 * count);
  new Uint8Array(shared).set(new Uint8Array(buffer, keysAt, shared.byteLength));
  const [rates, values, slacks] = [0, 8, 16].map((bytes) => new Float64Array(shared, bytes * count, count));
  return {
    ...{ agentCount, rates, values, slacks, masks: new Uint32Array(shared, 24 * count, count) },
    leastSlack: leastSlackByCount(bySize, pricing),
    ceiling: ceilingOf(pricing),
    lastCount: lastCountThatMatters(pricing, agentCount),
  };
}
