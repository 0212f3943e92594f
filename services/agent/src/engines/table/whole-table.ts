import { limitsGroups } from '@ddpstar/game/rules';
import { mergedSchema } from '@ddpstar/protocol/work';
import { isWorthMerging, kindsByStandAlone } from '@ddpstar/solver/alike/kinds';
import { noMerging } from '@ddpstar/solver/alike/merged-game';
import { totalOf } from '@ddpstar/solver/lists';
import { walkBudget } from '@ddpstar/solver/search/limits';
import { ceilingOf, leastSlackByCount } from '@ddpstar/solver/search/pricing';
import type { SearchAnswer } from '@ddpstar/solver/search/search';
import type { WalkRequest } from '@ddpstar/solver/search/walk';
import { balAgent } from '@ddpstar/solver/shares';
import type { Timed } from '../../compute/tasks.ts';
import { searchByBal } from './bal-search.ts';
import type { CoverRounds } from './cover-rounds.ts';
import type { PriceRounds } from './price-rounds.ts';
import type { Proof } from './proof.ts';
import type { TableJob, ValueSource } from './table-job.ts';

/** The bounds and searches that read the table itself, for where a list of survivors will not do. */
export class WholeTable {
  /** Whether it took a walk without a budget. */
  hasExhausted = false;
  private hasWalked = false;
  private hasMerged = false;

  constructor(
    private readonly job: TableJob,
    private readonly source: ValueSource,
    private readonly oracle: PriceRounds,
    private readonly proof: Proof,
  ) {}

  /** The proof has a new goal, for which all may be tried again. */
  reset(): void {
    this.hasMerged = this.hasWalked = false;
  }

  /** Ties often come from sizes that do not add up to n, or from alike agents. Each takes a pass, so it waits for ties. */
  async boundTies(): Promise<boolean> {
    await this.boundBySizes();
    // The merged game gives one partition, with any number of coalitions. Where that will not do, a walk takes its place.
    await (this.proof.isPlain ? this.mergeAlike() : this.tryWalk(false));
    return this.proof.isDone;
  }

  async boundBySizes(): Promise<void> {
    const { proof, job } = this;
    if (!proof.isDone) proof.lowerCeiling(ceilingOf(proof.pricing) - (await this.leastSlack())[job.agentCount]);
  }

  /** Interchangeable agents multiply every tie. Merging them takes the bal agent a pass over the whole table. */
  async mergeAlike(): Promise<void> {
    const { job, source, proof } = this;
    const { tie } = proof.precision;
    if (proof.isDone || this.hasMerged) return;
    this.hasMerged = true;
    if (!isWorthMerging(kindsByStandAlone(this.oracle.standAlone, tie))) return;
    if (!proof.isPlain) return this.tryWalk(true);
    job.progress.enter('search', 'merging alike agents');
    const bal = balAgent(job.agentCount);
    const answers = await job.rounds.fromEach('search.merged', mergedSchema, async (agent, stop) => {
      if (agent !== bal) return { message: noMerging() };
      await source.load([...job.agents.keys()], stop);
      const { output, milliseconds } = await job.compute('merge', [source.view, tie], stop);
      return { message: output, work: output.masks.length === 0 ? 0 : 2 ** job.agentCount, milliseconds };
    });
    const { bound, ...found } = answers[bal];
    if (totalOf(found.values) > proof.ranking.threshold) proof.accept(bal, found);
    proof.lowerCeiling(bound);
  }

  async tryPairs(): Promise<boolean> {
    const [{ job, source }, goal] = [this, this.proof.goal(Infinity)];
    return (await this.search((stop) => job.compute('pairs', [source.view, goal], stop))).complete;
  }

  /** The last resort where the rounds of splits alone cannot give the answer: a walk with their cover as its bound. */
  async exhaust(cover: CoverRounds): Promise<void> {
    const { precision, pricing } = this.proof;
    // Without a count in the rules, the decision and the payoffs may need the plain cover too.
    const groupPrice = limitsGroups(this.job.rules, this.job.agentCount) ? pricing.groupPrice : 0;
    const charge = precision.tie === 0 ? Math.round(groupPrice) : groupPrice;
    await cover.run(precision.tie, charge);
    this.hasExhausted = true;
    await this.walk(Infinity, { cover: { memory: cover.memory, charge }, onlyIfAlike: false });
  }

  private async leastSlack(): Promise<Float64Array> {
    const { pricing } = this.proof;
    const bySize = await this.oracle.leastSlackBySize(pricing.prices);
    return leastSlackByCount(
      bySize.map((slack) => slack + pricing.groupPrice),
      pricing,
    );
  }

  private async tryWalk(onlyIfAlike: boolean): Promise<void> {
    if (!this.proof.isDone && !this.hasWalked) await this.walk(walkBudget(this.job.agentCount), { onlyIfAlike });
  }

  private async walk(budget: number, how: Pick<WalkRequest, 'cover' | 'onlyIfAlike'>): Promise<void> {
    const { job, source, proof } = this;
    const request = { ...proof.goal(budget), ...how, pricing: proof.pricing, leastSlack: await this.leastSlack() };
    const { steps } = await this.search((stop) => job.compute('walk', [source.view, request], stop));
    this.hasWalked ||= steps > 0;
  }

  private async search(search: (stop: AbortSignal) => Promise<Timed<SearchAnswer>>): Promise<SearchAnswer> {
    const { job, source, proof } = this;
    job.progress.enter('search', 'the whole table');
    const answer = await searchByBal(job, (stop) => source.load([...job.agents.keys()], stop).then(() => search(stop)));
    proof.accept(balAgent(job.agentCount), answer);
    if (answer.complete) proof.lowerCeiling(-Infinity);
    return answer;
  }
}
