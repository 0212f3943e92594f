import { replay } from '@ddpstar/bus/replay';
import { encode } from '@ddpstar/protocol/codec';
import { chunksOf, digestOf } from '@ddpstar/protocol/part';
import { collectResult } from '@ddpstar/protocol/stored-result';
import { subjects, type JobId } from '@ddpstar/protocol/subjects';
import { ORPHAN_MILLISECONDS, type Context } from './context.ts';

/** Keeps large results in the work log for as long as their jobs are in the job log, which they would soon fill. */
export class ResultStore {
  /** Per job with a result: until when that is kept, even if the job is unknown. */
  private readonly kept = new Map<JobId, number>();

  constructor(
    private readonly context: Context,
    private readonly isKnown: (job: JobId) => boolean,
  ) {}

  /** Gives the digest by which the job's end finds it. Two barriers may store results that differ. */
  async store(job: JobId, bytes: Uint8Array): Promise<string> {
    const { bus, signal } = this.context;
    const chunks = chunksOf(bytes);
    const digest = chunks[0].digest ?? digestOf(bytes);
    for (const chunk of chunks) await bus.append(subjects.result(job, digest), encode(chunk), { signal });
    return digest;
  }

  async isWhole(job: JobId, digest: string): Promise<boolean> {
    const { bus, signal } = this.context;
    return (await collectResult((read) => replay(bus, subjects.result(job, digest), read, signal))) !== undefined;
  }

  /** The work log holds a piece of this job's result, or of a gateway's files, which are kept as long. */
  note(job: JobId): void {
    this.kept.set(job, this.context.clock.now() + ORPHAN_MILLISECONDS);
  }

  tick(): void {
    const { bus, clock, signal, attempt } = this.context;
    for (const [job, until] of this.kept) {
      if (this.isKnown(job)) this.kept.set(job, -Infinity);
      else if (clock.now() > until) {
        this.kept.delete(job);
        attempt(job, bus.purge(subjects.allKept(job), signal), () => this.kept.set(job, until));
      }
    }
  }
}
