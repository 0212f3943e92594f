import { api, isPassing, type Job } from '../api.ts';

const LOOK_SECONDS = 0.4;
const RETRY_MILLISECONDS = 1500;

/** Waits for a job's end. While the server cannot be reached, `onLook` gets no job and the wait goes on. */
export async function follow(id: string, signal: AbortSignal, onLook?: (job?: Job) => void): Promise<Job> {
  for (;;) {
    const job = await api.job(id, LOOK_SECONDS, signal).catch((error: unknown) => {
      if (signal.aborted || !isPassing(error)) throw error;
    });
    if (job?.state === 'done' || job?.state === 'failed') return job;
    onLook?.(job ?? undefined);
    if (!job) await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
  }
}
