import type { Limits } from '@ddpstar/command/commands/serve';
import { formatBytes } from '@ddpstar/game/text';
import type { Problem } from '../api/replies.ts';
import { CANCELLED, type Refusal, refusal } from '../refusal.ts';
import type { Heading } from '../tasks/saved-game.ts';

/** What a job gets to give its best structure, once its time is up or it is stopped. */
export const WRAP_UP_MILLISECONDS = 15_000;

/** `owners` has one entry for each unfinished job. */
export function checkJobCounts(owner: string, owners: readonly string[], limits: Limits): void {
  const { maxCallerJobs, maxOpenJobs } = limits;
  if (owners.filter((other) => other === owner).length >= maxCallerJobs) {
    throw refusal(
      429,
      `you have reached the limit of ${maxCallerJobs} unfinished jobs (--max-caller-jobs): wait for one to end, or cancel one`,
    );
  }
  if (owners.length >= maxOpenJobs)
    throw refusal(
      429,
      `the server has reached its limit of ${maxOpenJobs} unfinished jobs (--max-open-jobs): try again later`,
    );
}

export function storeIsFull({ maxStored }: Limits): Refusal {
  return refusal(429, `the server's ${formatBytes(maxStored)} for jobs are taken (--max-stored): try again later`);
}

export function checkTimeLimit(timeLimit: number | undefined, { maxSeconds }: Limits): void {
  if (timeLimit === undefined || timeLimit <= maxSeconds) return;
  throw refusal(
    400,
    `a timeLimit of ${timeLimit} seconds is past this server's limit of ${maxSeconds} (--max-seconds)`,
  );
}

/** A search is told when to give its best structure. Whatever still runs after `milliseconds` is ended. */
export function timeOf(job: Heading, { maxSeconds }: Limits): { timeLimit?: number; milliseconds: number } {
  if (!job.canEndEarly) return { milliseconds: 1000 * maxSeconds };
  return { timeLimit: job.timeLimit ?? maxSeconds, milliseconds: 1000 * maxSeconds + WRAP_UP_MILLISECONDS };
}

export function tooLong(maxSeconds: number): Problem {
  return { error: `it ran past this server's limit of ${maxSeconds} seconds (--max-seconds)`, errorKind: 'failed' };
}

/** To an engine, being stopped is a time limit that has passed. */
export function afterStop(problem: Problem): Problem {
  if (!problem.error.includes('the time limit passed')) return problem;
  return { ...CANCELLED, error: 'the job was stopped before any structure was found' };
}
