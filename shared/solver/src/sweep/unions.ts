import { totalOf } from '../lists.ts';
import type { ExcessQuery } from '../payoffs/oracle.ts';
import { spanTest } from '../payoffs/span.ts';
import { Shortlist } from '../scan/shortlist.ts';
import { ceilingOf } from '../search/pricing.ts';
import type { SearchAnswer } from '../search/search.ts';
import { SubsetSums } from '../subset-sums.ts';
import { floatsAt, masksAt, withCandidates, type Candidates } from './kernel.ts';

export interface UnionRequest extends Candidates {
  /** None of its prices is above the candidates'. */
  query: ExcessQuery;
  /** Of the sweep's beam. */
  width: number;
  /** The most work, and the most memory for its states. */
  budget: number;
  mostBytes: number;
}

const MOST_FOUND = 512;

/**
 * Sets whose cover has an excess above the floor, with f2 as their value, without working out the cover. At prices y that
 * cover every coalition, a union S has the excess y(N) - x(N), minus its coalitions' slacks, minus y - x over the agents
 * outside it. So only coalitions of little slack can be in it. An incomplete answer may understate f2.
 */
export function findUnions(request: UnionRequest): SearchAnswer {
  const { query, width, budget, mostBytes, listedSlack } = request;
  const { prices, floor, settled = [] } = query;
  return withCandidates(request, (kernel, all, raised) => {
    const rounding = 2 * prices.length * Number.EPSILON * (totalOf(prices.map(Math.abs)) + Math.abs(floor));
    const room = Math.max(0, ceilingOf(raised) - totalOf(prices) - floor + rounding);
    floatsAt(kernel, 'absences').set(raised.prices.map((price, agent) => price - prices[agent]));
    const columns = kernel.copyOf(all);
    kernel.keepWithin(columns, room);
    const complete = Boolean(kernel.listUnions(columns, room, width, budget, mostBytes)) && room < listedSlack;

    const [masks, values] = [masksAt(kernel, 'unionMasks'), floatsAt(kernel, 'unionValues')];
    const price = new SubsetSums(prices.length).load(prices);
    const isSettled = settled.length > 0 ? spanTest(settled, prices.length) : () => false;
    const found = new Shortlist(MOST_FOUND, floor);
    const count = kernel.unionCount.value;
    for (let at = 0; at < count; at++) {
      const excess = values[at] - price.of(masks[at]);
      if (excess > found.floor && !isSettled(masks[at])) found.offer(masks[at], values[at], excess);
    }
    return { ...found.finish(), complete, steps: count };
  });
}
