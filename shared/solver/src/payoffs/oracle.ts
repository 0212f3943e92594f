import type { CoalitionList, Mask } from '@ddpstar/game/coalition';
import type { ContributionRule } from '@ddpstar/game/options';

/** The excess of a coalition C is v(C) - prices(C). */
export interface ExcessQuery {
  prices: Float64Array;
  /** Only coalitions with an excess above this are wanted, so never a forbidden one. */
  floor: number;
  /** Coalitions in the linear span of these are left out. The empty and the grand coalition always are. */
  settled?: readonly Mask[];
}

/**
 * What payoff rules know of a game, in profit form. Each question is a round among the agents and may be a pass over
 * the whole table, so rules should ask few. Rules must be deterministic: after a crash they are replayed.
 */
export interface ExcessOracle {
  /** -Infinity for an agent that cannot stand alone. */
  readonly standAlone: Float64Array;
  /** The largest value, or 0 if none is positive. */
  readonly largestProfit: number;
  /** Proper, permitted coalitions seen so far, up to some 60,000: likely to hold most of the binding ones. */
  readonly known: CoalitionList;
  /** More of them, drawn at random, for when none that is known objects. */
  readonly sample?: CoalitionList;
  /** These of the sample have objected. */
  learnFromSample?(found: CoalitionList): void;
  /** A varied choice of up to some thousand wanted coalitions, for a game with one of the largest excess. Empty if none is. */
  scan(query: ExcessQuery): Promise<CoalitionList>;
  /** The `count` wanted coalitions with the largest excess, largest first, ties to the lowest mask. */
  largest(query: ExcessQuery, count: number): Promise<CoalitionList>;
  /** The terms of a `shapleyAccumulator` over these groups, summed over the whole table, the grand coalition included. */
  shapley(groups: readonly Mask[], rule: ContributionRule): Promise<Float64Array>;
}
