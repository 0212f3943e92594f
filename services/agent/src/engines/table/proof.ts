import { grandCoalition, type CoalitionList } from '@ddpstar/game/coalition';
import { limitsGroups } from '@ddpstar/game/rules';
import { NO_SPLIT, type GrandSplit } from '@ddpstar/solver/grand-split';
import { joinLists, totalOf } from '@ddpstar/solver/lists';
import type { Prices } from '@ddpstar/solver/payoffs/prices';
import { everyoneAlone } from '@ddpstar/solver/search/greedy';
import { LEAST_TOTAL } from '@ddpstar/solver/search/limits';
import { allowsCount, ceilingOf, type Pricing } from '@ddpstar/solver/search/pricing';
import { partitionsIn, Ranking } from '@ddpstar/solver/search/ranking';
import type { SearchGoal } from '@ddpstar/solver/search/search';
import { RELATIVE_TOLERANCE, type Precision } from '@ddpstar/solver/tolerance';
import { together, type GrandSearch } from './grand.ts';
import { precisionAt, type GameSurvey } from './survey.ts';
import type { TableJob } from './table-job.ts';

/** The best partitions that any search has found, and how far a ceiling on all others has come down to them. */
export class Proof implements GrandSearch {
  /** The best partition so far, or as many as `widen` has asked for. */
  ranking = new Ranking(1);
  readonly precision: Precision;
  /** The most that the negative slacks in a partition add up to, since prices hold only to within the tolerance. */
  shortfall = 0;
  /** The ceiling holds for some of the permitted counts only. */
  isOnOneSide = false;
  /** N as a whole beats the partitions that are worth less. */
  private least: number;
  /** No partition that belongs in the ranking, and is not there yet, is worth more. */
  private ceiling: number;
  private readonly foundBy: CoalitionList[];

  constructor(
    private readonly job: TableJob,
    private readonly survey: GameSurvey,
    readonly priced: Prices,
    public pricing: Pricing,
  ) {
    const { agents, agentCount, rules } = job;
    this.precision = precisionAt(survey, priced);
    const alone = allowsCount(rules, agentCount) ? everyoneAlone(survey.standAlone) : joinLists([]);
    this.ranking.offer(alone);
    this.foundBy = agents.map(() => alone);
    this.least = Math.max(survey.wholeValue - this.precision.tie, LEAST_TOTAL);
    this.shortfall = agentCount * RELATIVE_TOLERANCE * this.scale;
    this.ceiling = priced.balanced.length === 0 ? -Infinity : this.pricedCeiling;
    if (limitsGroups(rules, agentCount)) this.lowerCeiling(this.ceiling);
  }

  get isDone(): boolean {
    return this.ceiling < this.target;
  }

  /** What a partition must be worth to enter the ranking. */
  get target(): number {
    return Math.max(this.ranking.threshold + this.precision.step, this.least);
  }

  /** A partition is worth at most this minus its slacks. */
  get pricedCeiling(): number {
    return ceilingOf(this.pricing) + this.shortfall;
  }

  /** The most slack that a wanted partition can have. */
  get room(): number {
    return this.pricedCeiling - this.target;
  }

  get scale(): number {
    return Math.max(this.priced.scale, Math.abs(this.pricing.groupPrice));
  }

  /** One partition is wanted, with any number of coalitions. */
  get isPlain(): boolean {
    return this.ranking.length === 1 && !limitsGroups(this.job.rules, this.job.agentCount);
  }

  goal(budget: number): SearchGoal {
    const { precision, least, ranking } = this;
    return { precision, least, budget, wanted: ranking.length, incumbent: ranking.threshold };
  }

  accept(agent: number, found: CoalitionList): void {
    for (const partition of partitionsIn(found, this.job.agentCount)) {
      this.foundBy[agent] = partition;
      this.ranking.offer(partition);
      this.job.incumbent.offer(partition);
    }
  }

  lowerCeiling(ceiling: number): void {
    this.ceiling = Math.min(this.ceiling, ceiling);
    if (!this.isOnOneSide) this.job.progress.limit(ceiling < LEAST_TOTAL ? -Infinity : ceiling);
  }

  /** Once the best structure is decided: from now on the search is for this many, N among them. */
  widen(length: number, best: CoalitionList): void {
    const { job, survey } = this;
    this.ranking = new Ranking(length);
    for (const known of [best, together(job.agentCount, survey.wholeValue), ...this.foundBy]) this.ranking.offer(known);
    job.incumbent.ranking = this.ranking;
    this.least = LEAST_TOTAL;
    this.ceiling = Math.min(totalOf(best.values), this.pricedCeiling);
  }

  /** Runs `prove` for the counts of coalitions that these prices are for. What it finds is kept. */
  async onSide(side: Pricing, prove: () => Promise<boolean>): Promise<boolean> {
    const { pricing, ceiling, shortfall } = this;
    [this.pricing, this.isOnOneSide] = [side, true];
    this.shortfall = this.job.agentCount * RELATIVE_TOLERANCE * this.scale;
    this.lowerCeiling(this.pricedCeiling);
    const isProven = await prove();
    [this.pricing, this.ceiling, this.shortfall, this.isOnOneSide] = [pricing, ceiling, shortfall, false];
    return isProven;
  }

  partial(agent: number): ReturnType<GrandSearch['partial']> {
    const { split, value } = this.splitOf(this.foundBy[agent]);
    return Promise.resolve({ f1: split, f2: value, splitOperations: 0 });
  }

  structure(best: GrandSplit): Promise<CoalitionList> {
    const found = this.foundBy.find((list) => {
      const { split, value } = this.splitOf(list);
      return split === best.split && value === best.value;
    });
    if (!found) throw new Error('the agents disagree: the best split of N is one that no search has found');
    return Promise.resolve(found);
  }

  /** A partition as a split of N: the last agent's coalition against all others. */
  private splitOf({ masks, values }: CoalitionList): GrandSplit {
    if (masks.length < 2) return NO_SPLIT;
    return { split: grandCoalition(this.job.agentCount) ^ Math.max(...masks), value: totalOf(values) };
  }
}
