import { searchSchema } from '@ddpstar/protocol/work';
import { joinLists } from '@ddpstar/solver/lists';
import type { SearchAnswer } from '@ddpstar/solver/search/search';
import { balAgent } from '@ddpstar/solver/shares';
import type { Timed } from '../../compute/tasks.ts';
import type { TableJob } from './table-job.ts';

/** A round in which the bal agent alone searches. */
export async function searchByBal(
  { rounds, agentCount }: TableJob,
  search: (stop: AbortSignal) => Promise<Timed<SearchAnswer>>,
): Promise<SearchAnswer> {
  const bal = balAgent(agentCount);
  const answers = await rounds.fromEach(`search.${rounds.next('search')}`, searchSchema, async (agent, stop) => {
    if (agent !== bal) return { message: { ...joinLists([]), complete: true, steps: 0 }, isFinal: true };
    const { output, milliseconds } = await search(stop);
    return { message: output, work: output.steps, milliseconds };
  });
  return answers[bal];
}
