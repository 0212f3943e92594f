import { grandCoalition } from '@ddpstar/game/coalition';
import { kernels, scratch } from '../kernels.ts';
import { joinLists } from '../lists.ts';
import { blockLength, LONGEST_BLOCK, readBlock, type TableValues } from '../scan/blocks.ts';
import { Ranking } from './ranking.ts';
import type { SearchAnswer, SearchGoal } from './search.ts';

const parts = scratch(LONGEST_BLOCK);

/** The best partitions into two coalitions. Prices bound these poorly, and one pass tries them all. */
export function searchPairs(values: TableValues, { wanted, incumbent, least }: SearchGoal): SearchAnswer {
  const everyone = grandCoalition(values.agentCount);
  const half = (everyone + 1) / 2;
  const length = Math.min(half, blockLength(values.agentCount));
  const ranking = new Ranking(wanted);
  let threshold = incumbent;
  for (let first = 0; first < half; first += length) {
    parts.set(readBlock(values, first, length));
    const rests = readBlock(values, everyone + 1 - first - length, length);
    const best = length < 8 ? Infinity : kernels.largestSum(parts.byteOffset, rests.byteOffset, length);
    if (best <= threshold || best < least) continue;
    for (let low = first === 0 ? 1 : 0; low < length; low++) {
      const rest = rests[length - 1 - low];
      if (!(parts[low] + rest > threshold && parts[low] + rest >= least)) continue;
      ranking.offer({
        masks: Uint32Array.of(first + low, everyone - first - low),
        values: Float64Array.of(parts[low], rest),
      });
      threshold = Math.max(threshold, ranking.threshold);
    }
  }
  return { ...joinLists(ranking.partitions), complete: true, steps: half };
}
