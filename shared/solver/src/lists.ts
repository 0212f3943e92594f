import { lowestMember, sumOver, type CoalitionList, type Mask } from '@ddpstar/game/coalition';

export function joinLists(lists: readonly CoalitionList[]): CoalitionList {
  const length = lists.reduce((sum, list) => sum + list.masks.length, 0);
  const joined = { masks: new Uint32Array(length), values: new Float64Array(length) };
  let offset = 0;
  for (const { masks, values } of lists) {
    joined.masks.set(masks, offset);
    joined.values.set(values, offset);
    offset += masks.length;
  }
  return joined;
}

export function pickFrom(list: CoalitionList, indexes: readonly number[]): CoalitionList {
  const picked = { masks: new Uint32Array(indexes.length), values: new Float64Array(indexes.length) };
  indexes.forEach((index, place) => {
    picked.masks[place] = list.masks[index];
    picked.values[place] = list.values[index];
  });
  return picked;
}

export function totalOf(amounts: Float64Array): number {
  return amounts.reduce((sum, amount) => sum + amount, 0);
}

/** prices(C) by three look-ups, for lists too long to add up member by member. */
export function priceLookUp(prices: Float64Array): (mask: Mask) => number {
  const [low, middle, high] = [0, 10, 20].map((shift) => {
    const table = new Float64Array(2 ** Math.max(0, Math.min(10, prices.length - shift)));
    for (let bits = 1; bits < table.length; bits++) {
      table[bits] = table[bits & (bits - 1)] + sumOver((bits & -bits) << shift, prices);
    }
    return table;
  });
  return (mask) => low[mask & 1023] + middle[(mask >>> 10) & 1023] + high[mask >>> 20];
}

export function largestExcessIn({ masks, values }: CoalitionList, prices: Float64Array): number {
  const priceOf = priceLookUp(prices);
  let largest = -Infinity;
  for (let index = 0; index < masks.length; index++) largest = Math.max(largest, values[index] - priceOf(masks[index]));
  return largest;
}

/** A partition's coalitions by their first member. */
export function inOrder(partition: CoalitionList): CoalitionList {
  const first = (index: number): number => lowestMember(partition.masks[index]);
  return pickFrom(
    partition,
    [...partition.masks.keys()].sort((a, b) => first(a) - first(b)),
  );
}
