import type { CoalitionList, Mask } from '@ddpstar/game/coalition';
import type { ContributionRule } from '@ddpstar/game/options';
import { encode } from '@ddpstar/protocol/codec';
import type { Round } from '@ddpstar/protocol/subjects';
import { maximaSchema, querySchema, sizesSchema, termsSchema } from '@ddpstar/protocol/work';
import { largestExcessIn } from '@ddpstar/solver/list-pricer';
import { joinLists, pickFrom } from '@ddpstar/solver/lists';
import { SubsetSums } from '@ddpstar/solver/subset-sums';
import type { ExcessOracle, ExcessQuery } from '@ddpstar/solver/payoffs/oracle';
import type { ScanAnswer, ScanQuery } from '@ddpstar/solver/scan/scan';
import { ceilingOf, forAnyCount, type Pricing } from '@ddpstar/solver/search/pricing';
import type { TableJob, ValueSource } from './table-job.ts';
import { scanShares } from './scan-shares.ts';
import type { GameSurvey } from './survey.ts';

const MAXIMA_PER_AGENT = 64;
const MOST_KNOWN = 60_000;

export interface SurvivorList {
  list: CoalitionList;
  /** No coalition that a best partition needs, and that the list lacks, has less slack. */
  listedSlack: number;
}

/** Answers each question about the game, or about its cover, with a round in which every agent scans its share. */
export class PriceRounds implements ExcessOracle {
  readonly standAlone: Float64Array;
  readonly largestProfit: number;
  known: CoalitionList;
  readonly sample?: CoalitionList;
  /** Coalitions drawn at random have moved the prices, as they do where values follow from a little data. */
  isSmooth = false;
  private readonly slacksBySize = new Map<Float64Array, Float64Array>();
  private readonly knownMasks: Set<Mask>;
  private readonly ceilings: GameSurvey['ceilings'];

  constructor(
    private readonly job: TableJob,
    private readonly table: 'game' | 'cover',
    private readonly source: Pick<ValueSource, 'view' | 'load'>,
    survey: Pick<GameSurvey, 'standAlone' | 'largestProfit' | 'known' | 'sample' | 'ceilings'>,
  ) {
    this.standAlone = survey.standAlone;
    this.largestProfit = survey.largestProfit;
    this.known = survey.known;
    this.sample = survey.sample;
    this.ceilings = survey.ceilings;
    this.knownMasks = new Set(survey.known.masks);
  }

  async scan({ prices, floor, settled = [] }: ExcessQuery): Promise<CoalitionList> {
    const found = joinLists(await this.round({ prices, floor, settled, limit: MAXIMA_PER_AGENT, varied: true }));
    this.learn(found);
    if (this.table === 'game' && settled.length === 0) {
      // Prices that are raised by the largest excess cover every proper coalition, and so every partition.
      const lift = Math.max(0, floor, largestExcessIn(found, prices));
      this.job.progress.limit(ceilingOf(forAnyCount(prices.map((price) => price + lift))));
    }
    return found;
  }

  async largest({ prices, floor, settled = [] }: ExcessQuery, count: number): Promise<CoalitionList> {
    const found = joinLists(await this.round({ prices, floor, settled, limit: count, varied: false }));
    this.learn(found);
    const price = new SubsetSums(prices.length).load(prices);
    const excesses = found.values.map((value, index) => value - price.of(found.masks[index]));
    const ranks = [...excesses.keys()].sort((a, b) => excesses[b] - excesses[a] || found.masks[a] - found.masks[b]);
    return pickFrom(found, ranks.slice(0, count));
  }

  async shapley(groups: readonly Mask[], rule: ContributionRule): Promise<Float64Array> {
    const parts = await scanShares(this.job, this.source, 'shapley', termsSchema, async (agent, stop) => {
      const { output, milliseconds } = await this.job.compute('shapley', [this.source.view, agent, groups, rule], stop);
      return { message: { terms: output }, milliseconds };
    });
    return this.standAlone.map((_, agent) => parts.reduce((sum, { terms }) => sum + terms[agent], 0));
  }

  /** Per size from 0 to n: the least slack of any proper coalition. */
  async leastSlackBySize(prices: Float64Array): Promise<Float64Array> {
    const { slacksBySize } = this;
    const earlier = slacksBySize.get(prices);
    if (earlier) return earlier;
    const round: Round = slacksBySize.size === 0 ? 'survey.sizes' : `survey.sizes${slacksBySize.size + 1}`;
    const parts = await scanShares(this.job, this.source, round, sizesSchema, async (agent, stop) => {
      const { output, milliseconds } = await this.job.compute('sizes', [this.source.view, agent, prices], stop);
      return { message: { leastSlack: output }, milliseconds };
    });
    const least = parts[0].leastSlack.map((_, size) => Math.min(...parts.map(({ leastSlack }) => leastSlack[size])));
    slacksBySize.set(prices, least);
    return least;
  }

  async listSurvivors(
    { prices, groupPrice }: Pricing,
    wanted: Pick<ScanQuery, 'floor' | 'limit' | 'alone'>,
  ): Promise<SurvivorList> {
    const answers = await this.round({ ...wanted, prices, settled: [], varied: false });
    return { list: joinLists(answers), listedSlack: groupPrice - Math.max(...answers.map(({ cutoff }) => cutoff)) };
  }

  /** The bal agent publishes the prices, and each agent its partial maxima. */
  async round(query: ScanQuery): Promise<ScanAnswer[]> {
    const { job, source } = this;
    const number = job.rounds.next('price');
    if (job.progress.current.phase === 'prices') job.progress.enter('prices', `round ${number}`);
    const { prices, floor, settled, limit, varied } = query;
    const own = { table: this.table, prices, floor, settled: [...settled], limit, varied };
    const published = await job.rounds.fromBal(`prices.${number}`, querySchema, () => ({ message: own }));
    // Every replica solves the same program, so that any can take over the bal agent.
    if (Buffer.compare(encode(published), encode(own)) !== 0) {
      throw new Error(
        `the agents disagree: the bal agent published other prices in round ${number} than follow from the log`,
      );
    }
    return scanShares(job, source, `price.${number}`, maximaSchema, async (agent, stop) => {
      const { output, milliseconds } = await job.compute(
        'scan',
        [source.view, agent, query, this.ceilings[agent]],
        stop,
      );
      this.ceilings[agent] = output.ceilings;
      return { message: output.answer, work: output.coalitionsRead, milliseconds };
    });
  }

  learnFromSample(found: CoalitionList): void {
    this.isSmooth = true;
    this.learn(found);
  }

  learn(found: CoalitionList): void {
    const fresh: number[] = [];
    for (let index = 0; index < found.masks.length && this.knownMasks.size < MOST_KNOWN; index++) {
      if (this.knownMasks.size < this.knownMasks.add(found.masks[index]).size) fresh.push(index);
    }
    if (fresh.length > 0) this.known = joinLists([this.known, pickFrom(found, fresh)]);
  }
}
