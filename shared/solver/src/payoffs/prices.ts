import { grandCoalition } from '@ddpstar/game/coalition';
import type { WeightedRow } from '../lp/dual-simplex.ts';
import { preciseSum } from '../lp/row.ts';
import { leastExcess, pricesAt } from './least-excess.ts';
import type { ExcessOracle } from './oracle.ts';
import { Pool, type Claim } from './pool.ts';
import { tidy } from './tidy.ts';

export interface WeightedClaim extends Claim {
  weight: number;
}

export interface Prices {
  prices: Float64Array;
  /** Each agent's weights add up to 1, and the weighted values to the sum of the prices. Empty for a single agent. */
  balanced: WeightedClaim[];
}

/**
 * Minimises y(N) with y(C) >= v(C), to within the tolerance, for every proper coalition. Of all such y it gives the one
 * nearest to the stand-alone values, which is the weak least core's point plus epsilon whatever the total to divide.
 * As a rule the last question to the oracle is about exactly these prices.
 */
export async function findPrices(oracle: ExcessOracle): Promise<Prices> {
  const { standAlone, scale } = oracle;
  const agentCount = standAlone.length;
  if (agentCount === 1) return { prices: standAlone.slice(), balanced: [] };
  const fixed = [{ mask: grandCoalition(agentCount), value: preciseSum(standAlone) }];
  const optimum = await leastExcess(new Pool(oracle), { perMember: true, fixed, target: standAlone, scale });
  return { prices: pricesAt(optimum, standAlone, scale || 1), balanced: weightedClaims(optimum.binding, agentCount) };
}

export function weightedClaims(rows: readonly WeightedRow[], factor: number): WeightedClaim[] {
  return rows
    .map(({ mask, bound, weight }) => ({ mask, value: bound, weight: tidy(weight * factor, weight * factor) }))
    .sort((a, b) => a.mask - b.mask);
}
