import type { CoalitionList } from '@ddpstar/game/coalition';
import { limitsGroups } from '@ddpstar/game/rules';
import { totalOf } from '@ddpstar/solver/lists';
import type { ExcessOracle } from '@ddpstar/solver/payoffs/oracle';
import type { Prices } from '@ddpstar/solver/payoffs/prices';
import { settle, type Settlement } from '@ddpstar/solver/payoffs/settle';
import type { TableJob } from './table-job.ts';
import type { CoverRounds } from './cover-rounds.ts';
import { PriceRounds } from './price-rounds.ts';
import { precisionAt, type GameSurvey } from './survey.ts';
import { UnionRounds } from './union-rounds.ts';

export interface TableSettlement extends Settlement {
  /** In a game of three agents, whose core can be drawn: every permitted proper coalition. */
  coalitions?: CoalitionList;
}

interface SolvedGame {
  survey: GameSurvey;
  oracle: PriceRounds;
  prices: Prices;
  cover: CoverRounds;
  structure: CoalitionList;
}

/** Undefined if no payoffs were asked for. */
export async function divideValue(
  job: TableJob,
  { survey, oracle, prices, cover, structure }: SolvedGame,
): Promise<TableSettlement | undefined> {
  const { progress, options, agentCount } = job;
  const { payoff: rule, grandCoalition, sidePayments } = options;
  const total = totalOf(structure.values);
  if (rule === 'none') return undefined;
  progress.enter('payoffs', rule);

  const wholeCover = async (): Promise<ExcessOracle> => {
    await cover.run(precisionAt(survey, prices).tie);
    progress.enter('payoffs', rule);
    const known = cover.valuesOf(oracle.known.masks);
    return new PriceRounds(
      job,
      'cover',
      { view: cover.viewWith(total), load: () => Promise.resolve() },
      { ...survey, known, sample: undefined, ceilings: [] },
    );
  };
  const triesUnions = job.maySweep && !cover.hasRun && prices.balanced.length > 0;
  const settlement = await settle({
    oracle,
    cover: triesUnions ? () => Promise.resolve(new UnionRounds(job, oracle, prices, wholeCover)) : wholeCover,
    prices,
    structure,
    rule,
    grandCoalition,
    sidePayments,
    mayBeCounted: limitsGroups(job.rules, agentCount),
  });
  if (agentCount !== 3) return settlement;
  return { ...settlement, coalitions: await oracle.largest({ prices: new Float64Array(3), floor: -Infinity }, 6) };
}
