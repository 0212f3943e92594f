import { groupCounts } from '@ddpstar/game/rule-seating';
import { limitsGroups } from '@ddpstar/game/rules';
import { decidedSchema, partialSchema } from '@ddpstar/protocol/work';
import { decide } from '@ddpstar/solver/grand-split';
import { inOrder, totalOf } from '@ddpstar/solver/lists';
import { findPrices, type Prices } from '@ddpstar/solver/payoffs/prices';
import { priceGroups } from '@ddpstar/solver/search/group-price';
import { forAnyCount, type Pricing } from '@ddpstar/solver/search/pricing';
import { balAgent } from '@ddpstar/solver/shares';
import type { TableJob, ValueSource } from './table-job.ts';
import { audit } from '../../runtime/audit.ts';
import type { CoverRounds } from './cover-rounds.ts';
import { KEEP_TOGETHER, together, type GrandSearch } from './grand.ts';
import { noCountedStructure, noStructure } from './no-structure.ts';
import { divideValue } from './payoffs.ts';
import { PriceRounds } from './price-rounds.ts';
import { Proof } from './proof.ts';
import { rankStructures } from './runners-up.ts';
import { precisionAt, publishGrandValue, surveyGame } from './survey.ts';
import { SurvivorSearch } from './survivor-search.ts';
import { WholeTable } from './whole-table.ts';
import { buildResult } from './result.ts';

/**
 * What every agent does, from its first value to its decision. A replica runs this once for all its actors, which share
 * its tables. Within each round, `fromEach` has every actor compute and publish its own part.
 */
export async function playAgents(job: TableJob, source: ValueSource, cover: CoverRounds): Promise<void> {
  const { rounds, options, rules, incumbent, progress, agentCount } = job;

  await source.evaluate();
  const grandValue = await publishGrandValue(job, source);
  const survey = await surveyGame(job, source, grandValue);

  const oracle = new PriceRounds(job, 'game', source, survey);
  const prices = await findPrices(oracle, grandValue);
  if (prices.balanced.length === 0 && grandValue === -Infinity) throw await noStructure(job, survey, oracle);
  const { tie } = precisionAt(survey, prices);

  const isCounted = limitsGroups(rules, agentCount);
  const proof = new Proof(job, survey, prices, await pricingFor(job, oracle, prices));
  const table = new WholeTable(job, source, oracle, proof);
  const survivors = new SurvivorSearch(job, oracle, proof, table);
  let search: GrandSearch = proof;
  if (options.grandCoalition) search = KEEP_TOGETHER;
  else if (isCounted) {
    if (!(await survivors.run())) await table.exhaust(cover);
  } else if (options.algorithm !== 'pruned' || !(await survivors.run())) {
    if (job.hasTimeLimit && options.algorithm !== 'pruned') await survivors.tryKnown();
    await cover.run(tie);
    search = cover;
  }

  const partials = await rounds.fromEach('grand.split', partialSchema, async (agent, stop) => {
    const { milliseconds, ...message } = await search.partial(agent, stop);
    return { message, work: message.splitOperations, milliseconds };
  });
  if (options.audit) await audit(job);
  const splits = partials.map(({ f1, f2 }) => ({ split: f1, value: f2 }));
  const decision = decide(splits, survey.wholeValue, tie);
  if (decision.value === -Infinity)
    throw await (isCounted ? noCountedStructure(job, source, survey) : noStructure(job, survey, oracle));

  const structure = decision.split === 0 ? together(agentCount, grandValue) : inOrder(await search.structure(decision));
  incumbent.offer(structure);
  progress.limit(totalOf(structure.values));
  const ranked = await rankStructures(job, source, { survey, proof, table, survivors, cover, structure });
  const settlement = await divideValue(job, { survey, oracle, prices, cover, structure });
  const solution = { survey, prices, decision, structure, ranked, settlement };
  const effort = {
    cover,
    partials,
    survivors: survivors.survivors,
    fellBack: search === cover || table.hasExhausted,
  };
  if (options.audit) await audit(job);

  // The barrier ends the job once all agents report the same, so this round is never released.
  await rounds.fromEach('decided', decidedSchema, (agent) => {
    const { split, value } = decide(splits, survey.wholeValue, tie);
    if (agent !== balAgent(agentCount)) return { message: { f1: split, f2: value } };
    const result = buildResult(job, solution, effort);
    const headline = { value: result.value, optimal: true };
    return { message: { f1: split, f2: value, result: JSON.stringify(result), headline } };
  });
}

/** A least size limits the number of groups too, and that tightens the bound as much as a stated count does. */
async function pricingFor(
  { rules, agentCount, options }: TableJob,
  oracle: PriceRounds,
  plain: Prices,
): Promise<Pricing> {
  const isSearched = options.algorithm === 'pruned' && !options.grandCoalition;
  if (!isSearched || (rules.minSize === 1 && !limitsGroups(rules, agentCount))) return forAnyCount(plain.prices);
  const { fewest, most } = groupCounts(rules, agentCount);
  return priceGroups(oracle, plain, { fewestGroups: fewest, mostGroups: most });
}
