import { cancel } from '@ddpstar/library/jobs/submit';
import { encode } from '@ddpstar/protocol/codec';
import { clipReason } from '@ddpstar/protocol/job';
import { type JobId, newJobId, subjects } from '@ddpstar/protocol/subjects';
import type { Ticket } from '@ddpstar/protocol/ticket';
import type { NatsOptions } from '@ddpstar/bus/nats/options';
import type { Problem } from '../api/replies.ts';
import { bytesIn, type FileKind, LEAST_BYTES } from '../folder.ts';
import type { NewJob } from '../jobs/jobs.ts';
import { timeOf } from '../jobs/limits.ts';
import { Refusal } from '../refusal.ts';
import type { Solved } from '../tasks/solve.ts';
import type { Workshop } from '../tasks/workshop.ts';
import type { Connection } from './broker.ts';
import { storeFile } from './stored-files.ts';

const CANCEL_MILLISECONDS = 2000;
/** So that a ticket stays small, since every list reads them all. */
const MOST_PROBLEM_LENGTH = 2 ** 15;

/**
 * Reads the game on a thread, which submits it. The files and the ticket come last, so a gateway that dies on the way
 * leaves only what the barrier clears by itself. `onId` is called before the ticket is stored.
 */
export async function sendJob(
  job: NewJob,
  { bus, signal }: Connection,
  { workshop, nats, onId }: { workshop: Workshop; nats: NatsOptions; onId: (id: JobId) => void },
): Promise<JobId> {
  const { owner, title, folder, canEndEarly } = job;
  const { timeLimit, milliseconds } = timeOf(job, workshop.limits);
  const submittedAt = Date.now();
  const solved: Partial<Solved> & { problem?: Problem } = await workshop
    .inTurn(owner, signal, (signal) => workshop.threads.run('solve', { folder, timeLimit, nats }, { signal }))
    .catch((error: unknown) => {
      // The game's own fault makes a failed job, as it does without a cluster.
      if (error instanceof Refusal && error.status === 400) return { problem: error.problem };
      throw error;
    });
  const { problem, readAs, job: id = newJobId() } = solved;
  onId(id);
  try {
    const kinds: FileKind[] = ['request'];
    if (folder.fileName !== undefined) kinds.push('game');
    if (!solved.job) kinds.push('result');
    if (!problem) for (const kind of kinds) await storeFile(bus, id, folder, kind, signal);
    const ticket: Ticket = {
      ...{ format: 1, submittedAt, owner, title, canEndEarly },
      fileName: folder.fileName,
      readAs: readAs && clipReason(readAs),
      bytes: problem ? LEAST_BYTES : await bytesIn(folder),
      maxSeconds: workshop.limits.maxSeconds,
      cancelAt: Date.now() + milliseconds,
      settled: solved.job ? undefined : { problem: problem && textOf(problem) },
    };
    await bus.append(subjects.event(id, 'ticket'), encode(ticket), { signal });
    return id;
  } catch (error) {
    if (solved.job) await cancel(bus, id, AbortSignal.timeout(CANCEL_MILLISECONDS)).catch(() => undefined);
    throw error;
  }
}

function textOf({ error, errorKind, question }: Problem): string {
  const brief = { error: clipReason(error), errorKind };
  const whole = JSON.stringify({ ...brief, question });
  return whole.length > MOST_PROBLEM_LENGTH ? JSON.stringify(brief) : whole;
}
