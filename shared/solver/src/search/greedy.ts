import { sizeOf, type CoalitionList } from '@ddpstar/game/coalition';
import { joinLists, pickFrom } from '../lists.ts';
import { SubsetSums } from '../subset-sums.ts';

export function everyoneAlone(standAlone: Float64Array): CoalitionList {
  return { masks: Uint32Array.from(standAlone, (_, agent) => 1 << agent), values: standAlone };
}

/** A quick partition with no claim to be the best: coalitions are taken by their gain per member while they fit. */
export function greedyPartition(known: CoalitionList, standAlone: Float64Array): CoalitionList {
  const list = joinLists([everyoneAlone(standAlone), known]);
  const alone = new SubsetSums(standAlone.length).load(standAlone);
  const gains = list.values.map((value, index) => (value - alone.of(list.masks[index])) / sizeOf(list.masks[index]));
  let taken = 0;
  const chosen = [...gains.keys()]
    .filter((index) => gains[index] >= 0)
    .sort((a, b) => gains[b] - gains[a])
    .filter((index) => (list.masks[index] & taken) === 0 && (taken |= list.masks[index]));
  return pickFrom(list, chosen);
}
