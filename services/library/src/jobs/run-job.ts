import type { Bus } from '@ddpstar/bus/bus';
import type { Clock } from '@ddpstar/bus/clock';
import { withScope } from '@ddpstar/bus/signals';
import type { GivenGame } from '@ddpstar/game/kinds';
import type { End, Submission } from '@ddpstar/protocol/job';
import type { Progress } from '@ddpstar/protocol/result';
import type { JobId } from '@ddpstar/protocol/subjects';
import { submit, wrapUp } from './submit.ts';
import { uploadShares } from './upload.ts';
import { watchJob } from './watch.ts';

export interface JobRequest {
  bus: Bus;
  clock: Clock;
  job: JobId;
  submission: Submission;
  /** Values that the replicas do not have. */
  upload?: GivenGame;
  signal: AbortSignal;
  /** Once this aborts, the job ends as if its time limit had passed. */
  wrapUp?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** The upload goes first, so that a submitted job never depends on its client. */
export async function sendJob({ bus, job, submission, upload: game, signal, onProgress }: JobRequest): Promise<void> {
  if (game) {
    const detail = { table: 'the table', listed: 'the list', pairwise: 'the pairs' }[game.kind];
    const onFraction = (fraction: number): void => onProgress?.({ phase: 'upload', detail, fraction });
    await withScope(signal, (scope) => uploadShares({ bus, job, game, signal: scope, onFraction }));
  }
  await submit(bus, job, submission, signal);
}

export function awaitJob(request: JobRequest): Promise<End> {
  const { bus, job, upload: game } = request;
  // A job that cannot be told goes on, and its caller still has the signal.
  const tell = (): void => void wrapUp(bus, job, request.signal).catch(() => undefined);
  if (request.wrapUp?.aborted) tell();
  else request.wrapUp?.addEventListener('abort', tell);
  return watchJob({
    ...request,
    resendShare: game && ((share, signal) => uploadShares({ bus, job, game, signal }, share)),
  });
}
