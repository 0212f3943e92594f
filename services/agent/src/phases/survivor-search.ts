import { grandCoalition, sizeOf, type CoalitionList } from '@ddpstar/game/coalition';
import { searchSchema } from '@ddpstar/protocol/work';
import { NO_SPLIT, type GrandSplit } from '@ddpstar/solver/grand-split';
import { joinLists, largestExcessIn, pickFrom, totalOf } from '@ddpstar/solver/lists';
import { everyoneAlone } from '@ddpstar/solver/search/greedy';
import { searchLimits } from '@ddpstar/solver/search/limits';
import { ceilingOf, rankSurvivors } from '@ddpstar/solver/search/survivors';
import { RELATIVE_TOLERANCE } from '@ddpstar/solver/tolerance';
import type { Job } from '../job/job.ts';
import type { GrandSearch } from './grand.ts';
import type { PriceRounds } from './price-rounds.ts';
import type { Facts } from './survey.ts';

/**
 * A partition is worth prices(N) minus its coalitions' slacks, so a coalition with more slack than the best known
 * partition cannot be in a better one. The agents list the others and divide the search over them.
 */
export class SurvivorSearch implements GrandSearch {
  /** The length of the last list. */
  survivors: number | null = null;
  private best: CoalitionList;
  private readonly foundBy: CoalitionList[];

  constructor(
    private readonly job: Job,
    private readonly facts: Facts,
    private readonly oracle: PriceRounds,
    private readonly prices: Float64Array,
  ) {
    this.best = everyoneAlone(facts.standAlone);
    this.foundBy = job.agents.map(() => this.best);
  }

  /** Gives whether the best partition is proven. If not, ties leave too many survivors for a search to pay. */
  async run(): Promise<boolean> {
    const { agentCount, standing } = this.job;
    const limits = searchLimits(agentCount);
    // The prices may fall short of each coalition by the tolerance.
    const shortfall = RELATIVE_TOLERANCE * this.facts.scale * agentCount;
    if (agentCount === 1 || this.room(shortfall) < 0) return true;

    await this.tryKnown();
    for (let length = limits.firstLength, budget = limits.firstBudget; ;) {
      if (this.room(shortfall) < 0) return true;
      standing.enter('search', 'listing survivors');
      const floor = -this.room(2 * shortfall) - Number.MIN_VALUE;
      const answers = await this.oracle.round({
        prices: this.prices,
        floor,
        settled: [],
        limit: length,
        varied: false,
      });
      const list = joinLists(answers);
      const lift = agentCount * Math.max(0, largestExcessIn(list, this.prices));
      const listedSlack = -Math.max(...answers.map(({ cutoff }) => cutoff));
      this.survivors = list.masks.length;

      while (this.room(lift) >= 0) {
        const isComplete = await this.search(list, budget);
        if (isComplete || this.room(lift) < 0) break;
        if (budget === limits.lastBudget) return false;
        budget = Math.min(limits.lastBudget, budget * limits.growth);
      }
      if (this.room(lift) < listedSlack || this.room(lift) < 0) return true;
      standing.limit(ceilingOf(this.prices) + lift - Math.max(0, listedSlack));
      if (length >= limits.lastLength) return false;
      length = Math.min(limits.lastLength, length * limits.growth);
    }
  }

  /** A quick search over what the price rounds met. A good partition shortens the list that has to be asked for. */
  async tryKnown(): Promise<void> {
    if (this.job.agentCount > 1) await this.search(this.oracle.known, searchLimits(this.job.agentCount).firstBudget);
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

  /** The most slack that a partition can have and still change the decision. */
  private room(margin: number): number {
    const { step, tie, grandValue } = this.facts;
    return ceilingOf(this.prices) + margin - Math.max(totalOf(this.best.values) + step, grandValue - tie);
  }

  /** Gives whether every agent finished. */
  private async search(list: CoalitionList, budget: number): Promise<boolean> {
    const { job, facts } = this;
    const groups = pickFrom(
      list,
      [...list.masks.keys()].filter((index) => sizeOf(list.masks[index]) > 1),
    );
    const survivors = rankSurvivors(joinLists([everyoneAlone(facts.standAlone), groups]), this.prices);
    const { scale, tie, step, grandValue } = facts;
    const incumbent = totalOf(this.best.values);
    const request = { survivors, precision: { scale, tie, step }, incumbent, least: grandValue - tie, budget };
    job.standing.enter('search', `${survivors.masks.length} coalitions`);

    const answers = await job.rounds.fromEach(
      `search.${job.rounds.next('search')}`,
      searchSchema,
      async (agent, stop) => {
        const { output, milliseconds } = await job.compute('search', [request, agent], stop);
        return { message: output, work: output.steps, milliseconds };
      },
    );
    answers.forEach((found, agent) => {
      if (found.masks.length === 0) return;
      this.foundBy[agent] = found;
      if (totalOf(found.values) > totalOf(this.best.values)) this.best = found;
    });
    job.standing.offer(this.best);
    return answers.every(({ complete }) => complete);
  }

  /** A partition as a split of N: the last agent's coalition against all others. */
  private splitOf({ masks, values }: CoalitionList): GrandSplit {
    if (masks.length < 2) return NO_SPLIT;
    return { split: grandCoalition(this.job.agentCount) ^ Math.max(...masks), value: totalOf(values) };
  }
}
