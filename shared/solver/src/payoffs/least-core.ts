import { sizeOf } from '@ddpstar/game/coalition';
import { RELATIVE_TOLERANCE } from '../tolerance.ts';
import { equalSurplus, type Division, type Payoffs } from './division.ts';
import { leastExcess } from './least-excess.ts';
import type { Pool } from './pool.ts';
import { weightedClaims, type WeightedClaim } from './prices.ts';
import { tidy, tidyPayoffs } from './tidy.ts';

/** An epsilon with the evidence that it is the least: see `EpsilonProof` in the result. */
export interface LeastCore extends Payoffs {
  epsilon: number;
  weights: WeightedClaim[];
}

/** The point of the least core (the weak one if `perMember`) that is nearest to equal parts of the surplus. */
export async function leastCore(pool: Pool, division: Division, perMember: boolean): Promise<LeastCore> {
  const { groups, standAlone } = division;
  const target = equalSurplus(division);
  if (standAlone.length === 1) return { epsilon: 0, payoffs: target, weights: [], scale: division.scale };

  // One of several groups is itself a proper coalition, whose excess is 0 whatever the payoffs. Unions of groups, which
  // the program leaves out, have no more than that, as the structure is optimal.
  const goodEnough = groups.length > 1 ? 0 : -Infinity;
  const ownClaim = [{ ...groups[0], weight: perMember ? 1 / sizeOf(groups[0].mask) : 1 }];
  if (groups.length === standAlone.length)
    return { epsilon: 0, payoffs: target, weights: ownClaim, scale: division.scale };

  const program = { perMember, fixed: groups, target, goodEnough, scale: division.scale };
  const { point, level, binding, scale } = await leastExcess(pool, program);
  const isZero = Math.abs(level) * (perMember ? standAlone.length : 1) <= RELATIVE_TOLERANCE * scale;
  return {
    epsilon: isZero ? 0 : tidy(level, scale),
    payoffs: tidyPayoffs(point, standAlone, scale),
    weights: level === goodEnough ? ownClaim : weightedClaims(binding, 1),
    scale,
  };
}
