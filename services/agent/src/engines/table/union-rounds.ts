import type { CoalitionList, Mask } from '@ddpstar/game/coalition';
import type { ContributionRule } from '@ddpstar/game/options';
import { joinLists, totalOf } from '@ddpstar/solver/lists';
import type { ExcessOracle, ExcessQuery } from '@ddpstar/solver/payoffs/oracle';
import type { Prices } from '@ddpstar/solver/payoffs/prices';
import { sweepLimits, unionEfforts } from '@ddpstar/solver/search/limits';
import { forAnyCount } from '@ddpstar/solver/search/pricing';
import { RELATIVE_TOLERANCE } from '@ddpstar/solver/tolerance';
import { searchByBal } from './bal-search.ts';
import type { PriceRounds } from './price-rounds.ts';
import type { TableJob } from './table-job.ts';

/** Answers questions about the cover from unions of survivors. Once those are too many, the whole cover takes over. */
export class UnionRounds implements ExcessOracle {
  readonly standAlone: Float64Array;
  readonly largestProfit: number;
  /** A value here may be below f2. That only makes a weaker constraint, which a later answer replaces. */
  known: CoalitionList;
  private whole?: Promise<ExcessOracle>;

  constructor(
    private readonly job: TableJob,
    private readonly game: PriceRounds,
    private readonly priced: Prices,
    private readonly wholeCover: () => Promise<ExcessOracle>,
  ) {
    this.standAlone = game.standAlone;
    this.largestProfit = game.largestProfit;
    this.known = game.known;
  }

  async scan(query: ExcessQuery): Promise<CoalitionList> {
    const found = (!this.whole && (await this.findUnions(query))) || (await (await this.cover()).scan(query));
    this.known = joinLists([this.known, found]);
    return found;
  }

  async largest(query: ExcessQuery, count: number): Promise<CoalitionList> {
    return (await this.cover()).largest(query, count);
  }

  async shapley(groups: readonly Mask[], rule: ContributionRule): Promise<Float64Array> {
    return (await this.cover()).shapley(groups, rule);
  }

  private cover(): Promise<ExcessOracle> {
    return (this.whole ??= this.wholeCover());
  }

  /** Any set that objects moves the program on, so only an empty answer has to be complete. */
  private async findUnions(query: ExcessQuery): Promise<CoalitionList | undefined> {
    const { job, game, priced, standAlone } = this;
    const prices = priced.prices.map((price, agent) => Math.max(price, query.prices[agent]));
    const room = totalOf(prices) - totalOf(query.prices) - query.floor;
    const floor = -Math.max(0, room) - 2 * job.agentCount * RELATIVE_TOLERANCE * Math.max(priced.scale, room);
    if (!Number.isFinite(floor)) return undefined;
    const pricing = forAnyCount(prices);
    const { budget, mostBytes } = sweepLimits(job.agentCount);
    for (const { length, width } of unionEfforts(job.agentCount)) {
      const listed = await game.listSurvivors(pricing, { floor, limit: length, alone: standAlone });
      const request = { ...listed, pricing, standAlone, margin: 0, query, width, budget, mostBytes };
      const found = await searchByBal(job, (stop) => job.compute('unions', [request], stop));
      if (found.complete || found.masks.length > 0) return found;
    }
    return undefined;
  }
}
