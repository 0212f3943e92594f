import type { CoalitionList } from '@ddpstar/game/coalition';
import type { CoverRounds } from './cover-rounds.ts';
import type { Proof } from './proof.ts';
import { checkLosses, type GameSurvey } from './survey.ts';
import type { SurvivorSearch } from './survivor-search.ts';
import type { TableJob, ValueSource } from './table-job.ts';
import type { WholeTable } from './whole-table.ts';

interface DecidedGame {
  survey: GameSurvey;
  proof: Proof;
  table: WholeTable;
  survivors: SurvivorSearch;
  cover: CoverRounds;
  structure: CoalitionList;
}

/** The best structures, if several were asked for. They come after the decision, which is therefore the same without them. */
export async function rankStructures(
  job: TableJob,
  source: ValueSource,
  { survey, proof, table, survivors, cover, structure }: DecidedGame,
): Promise<CoalitionList[]> {
  const { best, grandCoalition } = job.options;
  if (best === null || best === 1 || grandCoalition) return [];
  proof.widen(best, structure);
  table.reset();
  if (cover.hasRun || !(await survivors.run())) await table.exhaust(cover);
  const { partitions } = proof.ranking;
  if (partitions.length < best) await checkLosses(job, source, survey);
  return partitions;
}
