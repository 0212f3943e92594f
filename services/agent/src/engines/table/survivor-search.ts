import { sizeOf, type CoalitionList } from '@ddpstar/game/coalition';
import { forbidsCoalitions } from '@ddpstar/game/rules';
import { searchSchema } from '@ddpstar/protocol/work';
import { largestExcessIn } from '@ddpstar/solver/list-pricer';
import { joinLists, permittedIn, pickFrom, totalOf } from '@ddpstar/solver/lists';
import { everyoneAlone } from '@ddpstar/solver/search/greedy';
import { LEAST_SHARE_GAINED, priceGroups, sidesOf } from '@ddpstar/solver/search/group-price';
import { searchLimits, sweepLimits, type SearchLimits } from '@ddpstar/solver/search/limits';
import { ceilingOf, type Pricing } from '@ddpstar/solver/search/pricing';
import type { Survivors } from '@ddpstar/solver/search/survivors';
import { balAgent } from '@ddpstar/solver/shares';
import { RELATIVE_TOLERANCE } from '@ddpstar/solver/tolerance';
import { searchByBal } from './bal-search.ts';
import type { PriceRounds, SurvivorList } from './price-rounds.ts';
import type { Proof } from './proof.ts';
import type { TableJob } from './table-job.ts';
import type { WholeTable } from './whole-table.ts';

/** A list that would have to reach this many times further is past hope, unless a count of groups closes the gap. */
const HOPELESS = 8;
/** One pass tries all partitions into two, so the counts are never split below that. */
const LEAST_COUNT_SPLIT = 2.5;

/**
 * A partition is worth prices(N) minus its coalitions' slacks, so a coalition with more slack than the best known
 * partition cannot be in a better one. The agents list the others and divide the search over them.
 */
export class SurvivorSearch {
  /** The length of the last list. */
  survivors: number | null = null;
  private lastList?: CoalitionList;
  private listLength: number;

  constructor(
    private readonly job: TableJob,
    private readonly oracle: PriceRounds,
    private readonly proof: Proof,
    private readonly table: WholeTable,
  ) {
    this.listLength = this.limits.firstLength;
  }

  /** Gives whether the ranking is proven. If not, there are too many survivors for a search to pay. */
  async run(): Promise<boolean> {
    return (await this.prove()) || (this.isPatient && !this.sweeps && this.proveEachSide());
  }

  /** A quick search over what the price rounds met. A good partition shortens the list that has to be asked for. */
  async tryKnown(): Promise<void> {
    if (this.job.agentCount > 1)
      await this.search(await this.rank(this.lastList ?? this.oracle.known), this.limits.budgets[0]);
  }

  private async prove(): Promise<boolean> {
    const { proof, table } = this;
    if (proof.isDone) return true;
    // That two agents can form no more than two groups is no reason for other rounds.
    if (proof.pricing.mostGroups === 2 && this.job.agentCount > 2) return table.tryPairs();
    const skipsBranching = this.sweeps && (proof.isOnOneSide || this.oracle.isSmooth);
    await (skipsBranching ? this.sweepKnown() : this.tryKnown());
    if (proof.ranking.threshold === -Infinity) await table.boundBySizes();
    return proof.isDone || (skipsBranching ? this.proveBySweeps() : this.proveByBranching());
  }

  /** Much of the gap in a smooth game comes from a fractional count of groups, so the counts round it get their own prices. */
  private async proveEachSide(): Promise<boolean> {
    const { proof, listLength } = this;
    const sides = sidesOf(proof.priced, proof.pricing);
    let isProven = sides.length > 0;
    for (const side of sides) {
      this.listLength = this.limits.firstLength;
      isProven &&= await proof.onSide(await priceGroups(this.oracle, proof.priced, side), () => this.prove());
    }
    this.listLength = listLength;
    return isProven;
  }

  private async proveByBranching(): Promise<boolean> {
    const { limits, proof, table } = this;
    for (let turn = 0; ;) {
      const isLast = this.listLength === limits.lastLength;
      const listed = await this.listSurvivors(this.listLength);
      let survivors: Survivors | undefined;
      while (
        !proof.isDone &&
        !(await this.search((survivors ??= await this.rank(listed.list)), limits.budgets[turn]))
      ) {
        const isSpent = ++turn === limits.budgets.length;
        if (isSpent && !this.sweeps) return table.boundTies();
        await table.mergeAlike();
        if (isSpent) return proof.isDone || this.proveBySweeps(listed);
      }
      if ((await this.conclude(listed)) || (isLast && (await table.boundTies()))) return true;
      if (isLast) return this.sweeps && this.proveBySweeps(listed);
      this.listLength = Math.min(limits.lastLength, this.listLength * limits.growth);
    }
  }

  /** It starts from the list that the branch and bound has given up on, if there is one. */
  private async proveBySweeps(atHand?: SurvivorList): Promise<boolean> {
    const { proof, table } = this;
    for (const [turn, length] of sweepLimits(this.job.agentCount).lengths.entries()) {
      const listed = (turn === 0 && atHand) || (await this.listSurvivors(length, true));
      const isSearched = proof.isDone || (await this.sweep(listed));
      if (isSearched ? await this.conclude(listed) : this.hasTies(listed) && (await table.boundTies())) return true;
      if (proof.room < listed.listedSlack) break;
      const isHopeless = turn === 0 && !proof.isOnOneSide && proof.room > HOPELESS * listed.listedSlack;
      if (isHopeless && (await this.proveEachSideIfItPays())) return true;
    }
    return table.boundTies();
  }

  private async proveEachSideIfItPays(): Promise<boolean> {
    const { proof } = this;
    const sides: Pricing[] = [];
    for (const range of sidesOf(proof.priced, proof.pricing, LEAST_COUNT_SPLIT).sort(
      (a, b) => a.mostGroups - b.mostGroups,
    )) {
      const side = await priceGroups(this.oracle, proof.priced, range, proof.target);
      // Pairs are soon tried, and the best of them may spare the other side some passes.
      if (side.mostGroups === 2) await proof.onSide(side, () => this.prove());
      else if (ceilingOf(side) - proof.target > (1 - LEAST_SHARE_GAINED) * proof.room) return false;
      sides.push(side);
    }
    for (const side of sides) if (side.mostGroups > 2 && !(await proof.onSide(side, () => this.prove()))) return false;
    return sides.length > 0;
  }

  /** After a complete search of a list. Any partition that it has not seen holds a coalition that the list left out. */
  private async conclude(listed: SurvivorList): Promise<boolean> {
    const { proof } = this;
    proof.lowerCeiling(proof.pricedCeiling - listed.listedSlack);
    return proof.isDone || (this.hasTies(listed) && this.table.boundTies());
  }

  private hasTies({ listedSlack }: SurvivorList): boolean {
    return listedSlack <= RELATIVE_TOLERANCE * this.proof.scale;
  }

  /** The sweeps drop coalitions that a split beats, which changes the count of groups and loses the runners-up. */
  private get sweeps(): boolean {
    return this.job.maySweep && this.proof.isPlain;
  }

  /** Splitting off members may lose this much each time, which adds up to less than half a tie. */
  private get margin(): number {
    return this.proof.precision.tie / 64;
  }

  /** Rules and rankings widen the gap, so their search tries more before it gives up. A largest size alone does not. */
  private get isPatient(): boolean {
    const { rules, agentCount } = this.job;
    return !this.proof.isPlain || forbidsCoalitions({ ...rules, maxSize: agentCount }, agentCount);
  }

  private get limits(): SearchLimits {
    return searchLimits(this.job.agentCount, this.isPatient, this.sweeps);
  }

  /** Each agent lists up to `length` coalitions. */
  private async listSurvivors(length: number, isForSweeps = false): Promise<SurvivorList> {
    const { job, proof, oracle, margin } = this;
    const { prices, groupPrice } = proof.pricing;
    job.progress.enter('search', 'listing survivors');
    // A little more than the room that is left, so that a list which no cap has cut ends the search.
    const { room } = proof;
    const floor =
      groupPrice - room - Math.max(Number.MIN_VALUE, RELATIVE_TOLERANCE * Math.max(room, job.agentCount * proof.scale));
    const alone = isForSweeps ? oracle.standAlone.map((value) => value + margin) : undefined;
    const listed = await oracle.listSurvivors(proof.pricing, { floor, limit: length, alone });
    const list = (this.lastList = listed.list);
    this.survivors = list.masks.length;
    proof.shortfall = job.agentCount * Math.max(0, largestExcessIn(list, prices) - groupPrice);
    proof.lowerCeiling(proof.pricedCeiling);
    return listed;
  }

  private async rank(list: CoalitionList): Promise<Survivors> {
    const { job, proof } = this;
    // With the single agents, a list that is cut short still yields partitions. Only a ranking minds having them twice.
    const others = proof.ranking.length === 1 ? list : withoutSingles(list);
    const candidates = joinLists([permittedIn(everyoneAlone(this.oracle.standAlone)), others]);
    return (await job.compute('rank', [candidates, proof.pricing], job.signal)).output;
  }

  /** Gives whether every agent finished. */
  private async search(survivors: Survivors, budget: number): Promise<boolean> {
    const { job, proof } = this;
    const request = { ...proof.goal(budget), survivors };
    job.progress.enter('search', `${survivors.masks.length} coalitions`);

    const answers = await job.rounds.fromEach(
      `search.${job.rounds.next('search')}`,
      searchSchema,
      async (agent, stop) => {
        const { output, milliseconds } = await job.compute('search', [request, agent], stop);
        return { message: output, isFinal: true, work: output.steps, milliseconds };
      },
    );
    answers.forEach((found, agent) => proof.accept(agent, found));
    return answers.every(({ complete }) => complete);
  }

  /** Like `tryKnown`. Where the price program takes whole coalitions, those are a best partition. */
  private async sweepKnown(): Promise<void> {
    const { job, proof, oracle } = this;
    const { balanced } = proof.priced;
    if (!proof.isOnOneSide && balanced.every(({ weight }) => weight === 1)) {
      const masks = Uint32Array.from(balanced, ({ mask }) => mask);
      const values = Float64Array.from(balanced, ({ value }) => value);
      if (totalOf(values) > proof.ranking.threshold) proof.accept(balAgent(job.agentCount), { masks, values });
    }
    if (!proof.isDone) await this.sweep({ list: oracle.known, listedSlack: 0 }, 1 / 16);
  }

  /** The bal agent works alone, since a sweep gains its speed where the paths of all branches meet. */
  private async sweep(listed: SurvivorList, effort = 1): Promise<boolean> {
    const { job, proof, margin } = this;
    const { budget, trialWork, mostBytes } = sweepLimits(job.agentCount);
    const { standAlone } = this.oracle;
    const request = {
      ...proof.goal(budget),
      ...listed,
      pricing: proof.pricing,
      standAlone,
      margin,
      incumbentMasks: proof.ranking.partitions.at(0)?.masks ?? new Uint32Array(),
      trialWork: effort * trialWork,
      mostBytes,
    };
    job.progress.enter('search', `${listed.list.masks.length} coalitions`);
    const answer = await searchByBal(job, (stop) => job.compute('sweep', [request], stop));
    proof.accept(balAgent(job.agentCount), answer);
    return answer.complete;
  }
}

function withoutSingles(list: CoalitionList): CoalitionList {
  return pickFrom(
    list,
    [...list.masks.keys()].filter((index) => sizeOf(list.masks[index]) > 1),
  );
}
