import { lowestMember, type CoalitionList } from '@ddpstar/game/coalition';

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

export function permittedIn(list: CoalitionList): CoalitionList {
  return pickFrom(
    list,
    [...list.values.keys()].filter((index) => list.values[index] > -Infinity),
  );
}

export function totalOf(amounts: Float64Array): number {
  return amounts.reduce((sum, amount) => sum + amount, 0);
}

export function largestMagnitude(amounts: Iterable<number>): number {
  let largest = 0;
  for (const amount of amounts) largest = Math.max(largest, Math.abs(amount));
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
