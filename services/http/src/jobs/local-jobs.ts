import type { JobSummary } from '../api/replies.ts';
import { bytesIn, removeFolder } from '../folder.ts';
import { Turns } from '../tasks/turns.ts';
import type { Workshop } from '../tasks/workshop.ts';
import { hasEnded, type Job, type Jobs, type NewJob } from './jobs.ts';
import { checkJobCounts, storeIsFull } from './limits.ts';
import { LocalJob } from './local-job.ts';

interface Entry {
  job: LocalJob;
  bytes: number;
  run: Promise<void>;
  /** When its thread ended. */
  endedAt?: number;
}

/** The jobs of a server without a cluster. They end with its process. */
export class LocalJobs implements Jobs {
  /** Oldest first. */
  private readonly entries = new Map<string, Entry>();
  private readonly turns: Turns;
  private readonly sweeper: NodeJS.Timeout;

  constructor(
    private readonly workshop: Workshop,
    private readonly onEnd: (summary: JobSummary) => void,
  ) {
    const { maxRunningJobs, keepResults } = workshop.limits;
    this.turns = new Turns(maxRunningJobs);
    const sweep = (): void => {
      for (const entry of this.spare()) if (Date.now() - (entry.endedAt ?? 0) >= 1000 * keepResults) this.drop(entry);
    };
    this.sweeper = setInterval(sweep, Math.min(1000, 1000 * keepResults));
  }

  obstacle(): undefined {
    return undefined;
  }

  checkRoom(owner: string): Promise<void> {
    return Promise.resolve().then(() => this.checkCounts(owner));
  }

  async submit(request: NewJob): Promise<string> {
    const bytes = await bytesIn(request.folder);
    this.checkCounts(request.owner);
    const taken = sum([...this.entries.values()]) - sum(this.spare());
    if (taken + bytes > this.workshop.limits.maxStored) throw storeIsFull(this.workshop.limits);
    const job = new LocalJob(request);
    const entry: Entry = { job, bytes, run: job.run(this.turns, this.workshop).then(() => this.keep(entry)) };
    this.entries.set(job.id, entry);
    this.makeRoom();
    return job.id;
  }

  list(owner: string): Promise<JobSummary[]> {
    const own = [...this.entries.values()].filter(({ job }) => job.request.owner === owner);
    return Promise.resolve(own.map(({ job }) => job.summary()).reverse());
  }

  find(owner: string, id: string): Promise<Job | undefined> {
    const job = this.entries.get(id)?.job;
    return Promise.resolve(job?.request.owner === owner ? job : undefined);
  }

  async close(): Promise<void> {
    clearInterval(this.sweeper);
    const entries = [...this.entries.values()];
    for (const { job } of entries) job.finish({ error: 'the server was shut down', errorKind: 'failed' });
    await Promise.all(entries.map(({ run }) => run));
  }

  private checkCounts(owner: string): void {
    const open = [...this.entries.values()].filter(({ job }) => !hasEnded(job.summary()));
    checkJobCounts(
      owner,
      open.map(({ job }) => job.request.owner),
      this.workshop.limits,
    );
  }

  private async keep(entry: Entry): Promise<void> {
    this.onEnd(entry.job.summary());
    entry.bytes = await bytesIn(entry.job.request.folder).catch(() => entry.bytes);
    // Not yet spare, so that a result is never dropped to make room for itself.
    this.makeRoom();
    entry.endedAt = Date.now();
  }

  private spare(): Entry[] {
    return [...this.entries.values()].filter(({ job, endedAt }) => endedAt !== undefined && job.borrowers === 0);
  }

  /** Drops the oldest finished jobs of whoever keeps the most, so that no caller can push out the results of others. */
  private makeRoom(): void {
    while (sum([...this.entries.values()]) > this.workshop.limits.maxStored) {
      const spare = this.spare();
      if (spare.length === 0) return;
      const held = new Map<string, number>();
      const heldBy = ({ job }: Entry): number => held.get(job.request.owner) ?? 0;
      for (const entry of spare) held.set(entry.job.request.owner, heldBy(entry) + entry.bytes);
      this.drop(spare.reduce((most, entry) => (heldBy(entry) > heldBy(most) ? entry : most)));
    }
  }

  private drop({ job }: Entry): void {
    this.entries.delete(job.id);
    // What stays is removed with the server's whole folder.
    removeFolder(job.request.folder).catch(() => undefined);
  }
}

function sum(entries: readonly Entry[]): number {
  return entries.reduce((total, { bytes }) => total + bytes, 0);
}
