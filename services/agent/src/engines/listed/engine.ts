// Prices come first, by sifting. A structure is worth their sum less its coalitions' slacks, so only coalitions of little
// slack matter. Those are searched in blocks of agents, by branch and bound with cuts, and each round deals the open
// branches out among the actors. Budgets count work and news is shared only as a round ends, so the result is the same
// on any number of threads or replicas. A count of groups is one more row in a second price program; the payoffs still
// come from the first. No simplex is trusted: prices are raised until they cover every coalition before they count as
// a bound, and each structure is added up again.
import { InfeasibleError } from '@ddpstar/game/errors';
import type { ListedGame } from '@ddpstar/game/game';
import type { ListSize } from '@ddpstar/protocol/job';
import type { JobId } from '@ddpstar/protocol/subjects';
import { audit } from '../../runtime/audit.ts';
import type { Engine } from '../../runtime/engine.ts';
import type { UnnamedJob } from '../../runtime/job.ts';
import { decide, keepTogether, startHash } from './decision.ts';
import { loadList, type LoadedJob } from './list-source.ts';
import type { ListNews } from './listed-job.ts';
import { divideValue } from './payoffs.ts';
import { priceList } from './price-rounds.ts';
import { provisionalResultOf } from './provisional.ts';
import { searchList } from './search-rounds.ts';

/** Solves a list of coalitions: one that this process holds, or else one that was uploaded. */
export function listedEngine(id: JobId, hosted: UnnamedJob, size: ListSize, local?: ListedGame): Engine {
  let job: LoadedJob | undefined;
  return {
    async play() {
      job = await loadList(id, hosted, size, local);
      await playActors(job);
    },
    provisionalResult: () => job && provisionalResultOf(job, job.incumbent),
  };
}

/** What every actor does, from the list to its decision. A replica runs this once for all its actors. */
async function playActors(job: LoadedJob): Promise<void> {
  const { list, agents, options, incumbent, progress, compute, signal } = job;
  const news: ListNews = {
    offer: (structure) => incumbent.offer(structure),
    offerRanked: (ranked) => incumbent.settleRanked(ranked),
    limit: (bound) => progress.limit(bound),
    enter: (phase, detail) => progress.enter(phase, detail),
  };

  incumbent.offerObvious();
  progress.enter('prices', 'reading the game');
  const together = options.grandCoalition ? keepTogether(job) : undefined;
  const [priced, gameHash] = [priceList(job, news), startHash(job)];
  const prices = await priced;

  const found = together ?? (await searchList(job, news, prices, { places: options.best ?? 1 }));
  if ('unplaceable' in found) {
    throw new InfeasibleError((await compute('whyNoStructure', [list, agents, found.unplaceable], signal)).output);
  }
  if (options.audit) await audit(job);
  const structure = incumbent.settle(found.structure);

  const settlement = options.payoff === 'none' ? undefined : await divideValue(job, prices, structure);
  if (options.audit) await audit(job);

  await decide(job, { ...found, structure, prices, settlement, gameHash: await gameHash });
}
