import { describeCoalition, lowestMember, sizeOf, type CoalitionList } from '@ddpstar/game/coalition';
import { InfeasibleError, InputError } from '@ddpstar/game/errors';
import { signOf } from '@ddpstar/game/game';
import { permits } from '@ddpstar/game/rules';
import { valueFault } from '@ddpstar/game/value-fault';
import { censusSchema, grandValueSchema, listSchema, surveySchema } from '@ddpstar/protocol/work';
import { joinLists } from '@ddpstar/solver/lists';
import { plainObstacle } from '@ddpstar/solver/no-structure';
import type { Prices } from '@ddpstar/solver/payoffs/prices';
import { checkGrandCoalition, checkStandAlone } from '@ddpstar/solver/payoffs/undefined-rules';
import { blockShare } from '@ddpstar/solver/scan/blocks';
import type { Ceilings } from '@ddpstar/solver/scan/ceilings';
import { gameHash, type Survey } from '@ddpstar/solver/scan/survey';
import { gameScaleOf, precisionOf, type Precision } from '@ddpstar/solver/tolerance';
import type { TableJob, ValueSource } from './table-job.ts';
import { audit } from '../../runtime/audit.ts';
import { together } from './grand.ts';
import { scanShares } from './scan-shares.ts';
import { listFrom } from './table-source.ts';

/** What all agents know of the game after one pass over it. In profit form. */
export interface GameSurvey {
  /** See `gameScaleOf`. */
  scale: number;
  largestProfit: number;
  /** Divides every value, or is NaN if some value is not whole. */
  divisor: number;
  grandValue: number;
  /** What N is worth as a structure: -Infinity too where the rules ask for more groups. */
  wholeValue: number;
  /** -Infinity for an agent that cannot stand alone. */
  standAlone: Float64Array;
  /** Counted only if there is such an agent. */
  permittedCount?: number;
  /** Proper coalitions that stood out. */
  known: CoalitionList;
  /** Others, drawn at random. */
  sample?: CoalitionList;
  hash: string;
  /** For the shares that this replica surveyed. */
  ceilings: (Ceilings | undefined)[];
}

/** The bal agent publishes v(N). It comes early, since it spares the search all partitions that are worth less. */
export async function publishGrandValue({ rounds, agents, rules }: TableJob, source: ValueSource): Promise<number> {
  const { value } = await rounds.fromBal('grand.value', grandValueSchema, async (_bal, stop) => ({
    message: { value: permits(rules, [...agents.keys()]) ? await source.grandValue(stop) : -Infinity },
    work: 1,
  }));
  source.keepGrandValue(value);
  return value;
}

export async function surveyGame(job: TableJob, source: ValueSource, grandValue: number): Promise<GameSurvey> {
  const { agents, agentCount, sense, options, rules, progress, incumbent } = job;
  progress.enter('prices', 'reading the game');
  const ceilings: GameSurvey['ceilings'] = [];
  const surveys = await scanShares(job, source, 'survey', surveySchema, async (agent, stop) => {
    const { output, milliseconds } = await job.compute('survey', [source.view, agent, job.maySweep], stop);
    ceilings[agent] = output.ceilings;
    return { message: output.survey, milliseconds };
  });

  checkValues(job, surveys);
  const known = joinLists(surveys);
  const standAlone = new Float64Array(agentCount).fill(-Infinity);
  known.masks.forEach((mask, index) => sizeOf(mask) === 1 && (standAlone[lowestMember(mask)] = known.values[index]));
  const largestProfit = Math.max(...surveys.map(({ largest }) => largest));
  checkStandAlone(standAlone, agents, options.payoff);
  if (options.grandCoalition) checkGrandCoalition(grandValue, { standAlone, largestProfit }, options.payoff);
  const permittedCount = standAlone.includes(-Infinity) ? await takeCensus(job, source) : undefined;

  if (incumbent.stopgap.length > 1) incumbent.offer(await valueStopgap(job, source));
  incumbent.start(standAlone, known);
  incumbent.offer(together(agentCount, grandValue));
  return {
    scale: gameScaleOf({ standAlone, largestProfit }),
    permittedCount,
    largestProfit,
    divisor: surveys.map((survey) => survey.divisor).reduce(commonDivisor),
    grandValue,
    wholeValue: rules.fewestGroups === 1 ? grandValue : -Infinity,
    standAlone,
    ceilings,
    known: agentCount === 1 ? joinLists([]) : known,
    sample: sampleOf(surveys),
    hash: gameHash(
      agents,
      sense,
      surveys.map(({ digests }) => digests),
    ),
  };
}

/** A game of few different values is full of ties. Its prices come soon anyway, and a sample would break the ties anew. */
function sampleOf(surveys: readonly Survey[]): CoalitionList | undefined {
  const sample = joinLists(surveys.flatMap((survey) => survey.sample ?? []));
  const seen = new Set<number>();
  return sample.values.some((value) => seen.add(value).size > sample.values.length / 32) ? sample : undefined;
}

/** Each agent looks up the coalitions that lie in its share. */
async function valueStopgap(job: TableJob, source: ValueSource): Promise<CoalitionList> {
  const shares = await scanShares(job, source, 'survey.stopgap', listSchema, (agent) => {
    const { first, end } = blockShare(job.agentCount, agent);
    const own = job.incumbent.stopgap.filter((mask) => mask >= first && mask < end);
    return { message: listFrom(source.view, own), work: own.length };
  });
  return joinLists(shares);
}

/** A loss past the limit hides a structure from the search. That matters only once it has found too few. */
export async function checkLosses(job: TableJob, source: ValueSource, { permittedCount }: GameSurvey): Promise<void> {
  if (permittedCount === undefined) await takeCensus(job, source);
}

/** Ends the games that plainly have no structure. Gives the number of permitted coalitions. */
async function takeCensus(job: TableJob, source: ValueSource): Promise<number> {
  const shares = await scanShares(job, source, 'survey.census', censusSchema, async (agent, stop) => {
    const { output, milliseconds } = await job.compute('census', [source.view, agent], stop);
    return { message: output, milliseconds };
  });
  checkValues(job, shares);
  const obstacle = plainObstacle(joinLists(shares), job.agents);
  if (obstacle === undefined) return shares.reduce((sum, { count }) => sum + count, 0);
  if (job.options.audit) await audit(job);
  throw new InfeasibleError(obstacle);
}

function checkValues({ label, agents, sense }: TableJob, shares: readonly Pick<Survey, 'fault'>[]): void {
  const [fault] = shares.flatMap((share) => share.fault ?? []).sort((a, b) => a.mask - b.mask);
  if (!fault) return;
  const cause = valueFault(fault.mask, signOf(sense) * fault.value, sense);
  throw new InputError(
    `${label}, value ${fault.mask + 1}: the value of ${describeCoalition(fault.mask, agents)} ${cause}`,
  );
}

/** Which structures count as tied. That takes the prices, whose total shows what a good structure is worth. */
export function precisionAt({ standAlone, scale, largestProfit, divisor }: GameSurvey, prices: Prices): Precision {
  const bound = prices.balanced.reduce((sum, { weight, value }) => sum + weight * value, 0);
  const atStake = Math.min(Math.max(largestProfit, -bound), scale < Infinity ? Infinity : prices.scale);
  return precisionOf(standAlone.length, scale, divisor, atStake);
}

function commonDivisor(a: number, b: number): number {
  if (Number.isNaN(a + b)) return NaN;
  return b === 0 ? a : commonDivisor(b, a % b);
}
