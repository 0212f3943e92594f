import { sizeOf, type CoalitionList } from '@ddpstar/game/coalition';
import { largestExcessIn, totalOf } from '../lists.ts';
import { SubsetSums } from '../subset-sums.ts';

/** Coalitions by ascending slack per member, in memory that threads share. */
export interface Survivors extends CoalitionList {
  agentCount: number;
  /** prices(C) - v(C), never negative. */
  slacks: Float64Array;
  /** Slack per member, rounded down. */
  rates: Float64Array;
  /** Per count of agents: no partition of so many into survivors has less slack. */
  leastSlack: Float64Array;
  /** Every partition is worth at most this minus its slacks, rounding included. */
  ceiling: number;
}

const INDEX_BITS = 22;
export const MOST_SURVIVORS = 2 ** INDEX_BITS;

/** `list` must hold the coalition of largest excess, if any excess is positive. */
export function rankSurvivors(list: CoalitionList, nearlyFeasible: Float64Array): Survivors {
  const lift = Math.max(0, largestExcessIn(list, nearlyFeasible));
  const prices = nearlyFeasible.map((price) => price + lift);
  const price = new SubsetSums(prices.length).load(prices);
  const count = list.masks.length;
  const slackAt = (index: number): number => Math.max(0, price.of(list.masks[index]) - list.values[index]);

  // Each key carries its index in its last bits, so that the native sort needs no comparison function.
  const rates = new Float64Array(new SharedArrayBuffer(8 * count));
  const words = new Uint32Array(rates.buffer);
  for (let index = 0; index < count; index++) {
    rates[index] = slackAt(index) / sizeOf(list.masks[index]);
    words[2 * index] = (words[2 * index] & -MOST_SURVIVORS) | index;
  }
  rates.sort();

  const masks = new Uint32Array(new SharedArrayBuffer(4 * count));
  const values = new Float64Array(new SharedArrayBuffer(8 * count));
  const slacks = new Float64Array(new SharedArrayBuffer(8 * count));
  const bySize = new Float64Array(prices.length + 1).fill(Infinity);
  for (let place = 0; place < count; place++) {
    const index = words[2 * place] & (MOST_SURVIVORS - 1);
    words[2 * place] -= index;
    masks[place] = list.masks[index];
    values[place] = list.values[index];
    slacks[place] = slackAt(index);
    bySize[sizeOf(masks[place])] = Math.min(bySize[sizeOf(masks[place])], slacks[place]);
  }
  return {
    agentCount: prices.length,
    masks,
    values,
    slacks,
    rates,
    leastSlack: leastSlackByCount(bySize),
    ceiling: ceilingOf(prices),
  };
}

/** prices(N), with room for the rounding in sums of prices and of slacks. */
export function ceilingOf(prices: Float64Array): number {
  return totalOf(prices) + 2 * prices.length * Number.EPSILON * totalOf(prices.map(Math.abs));
}

/** Per count of agents: the least slack that any partition of so many has, given the least slack of each size. */
export function leastSlackByCount(bySize: Float64Array): Float64Array {
  const least = bySize.with(0, 0);
  for (let count = 2; count < least.length; count++) {
    for (let size = 1; size < count; size++) least[count] = Math.min(least[count], least[count - size] + bySize[size]);
  }
  return least;
}
