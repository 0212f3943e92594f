import type { Schema } from '@ddpstar/protocol/codec';
import type { Round } from '@ddpstar/protocol/subjects';
import { blockShare } from '@ddpstar/solver/scan/blocks';
import type { TableJob, ValueSource } from './table-job.ts';
import type { Compute } from '../../runtime/rounds.ts';

/** A round in which each agent reads its block share. Its work is all of that share, unless it says otherwise. */
export function scanShares<Message extends object>(
  job: TableJob,
  source: Pick<ValueSource, 'load'>,
  round: Round,
  schema: Schema<Message>,
  scan: Compute<Message>,
): Promise<Message[]> {
  return job.rounds.fromEach(round, schema, async (agent, stop) => {
    await source.load([agent], stop);
    const { first, end } = blockShare(job.agentCount, agent);
    return { work: end - first, isFinal: true, ...(await scan(agent, stop)) };
  });
}
