import type { Bus } from '@ddpstar/bus/bus';
import { every, systemClock } from '@ddpstar/bus/clock';
import { cancel } from '@ddpstar/library/jobs/submit';
import { BEAT_MILLISECONDS, heartbeatSchema, type JobLeases, leasesSchema } from '@ddpstar/protocol/announcements';
import { decode, dropMalformed } from '@ddpstar/protocol/codec';
import type { Progress } from '@ddpstar/protocol/result';
import { type JobId, LEASES, REPLICAS, subjects } from '@ddpstar/protocol/subjects';
import { ticketSchema } from '@ddpstar/protocol/ticket';
import type { JobSummary } from '../api/replies.ts';
import { onEvent } from './records.ts';

const PATIENCE_MILLISECONDS = 3 * BEAT_MILLISECONDS;

/** Hears how open jobs are doing, and cancels those of any gateway that run too long. A restart loses nothing of it. */
export class Lookout {
  /** Resolves once the job log exists and has been read. */
  readonly ready: Promise<void>;
  private leases = new Map<JobId, JobLeases>();
  private heardAt = -Infinity;
  private readonly progress = new Map<JobId, Progress>();
  private readonly cancelAt = new Map<JobId, number>();

  constructor(
    private readonly bus: Bus,
    private readonly signal: AbortSignal,
  ) {
    bus.listen(LEASES, (data) => dropMalformed(() => this.hearBarrier(data)), signal);
    bus.listen(REPLICAS, (data) => dropMalformed(() => this.hearReplica(data)), signal);
    const read = onEvent((job, _, data) => this.cancelBy(job, decode(ticketSchema, data).cancelAt));
    this.ready = bus.follow(subjects.event('*', 'ticket'), read, { signal });
    every(systemClock, BEAT_MILLISECONDS / 2, signal, () => this.cancelOverdue());
  }

  /** Of a job that has not ended. */
  stateOf(job: JobId): Pick<JobSummary, 'state' | 'progress'> {
    const lease = this.hearsBarrier() ? this.leases.get(job) : undefined;
    const detail = lease ? lease.waiting : 'for a barrier';
    if (detail !== undefined) return { state: 'waiting', progress: { phase: 'waiting', detail } };
    return { state: 'running', progress: this.progress.get(job) };
  }

  cancelBy(job: JobId, time: number): void {
    this.cancelAt.set(job, Math.min(time, this.cancelAt.get(job) ?? time));
  }

  private hearsBarrier(): boolean {
    return Date.now() - this.heardAt < PATIENCE_MILLISECONDS;
  }

  private hearBarrier(data: Uint8Array): void {
    const { jobs } = decode(leasesSchema, data);
    if (!jobs) return;
    this.heardAt = Date.now();
    const leases = new Map(jobs.map((lease) => [lease.job, lease]));
    // The leases drop a job just before its end is stored, and it must not seem to wait meanwhile.
    for (const [job, lease] of this.leases)
      if (!leases.has(job) && lease.owners.length > 0) leases.set(job, { ...lease, owners: [] });
    this.leases = leases;
    for (const job of this.progress.keys()) if (!leases.has(job)) this.progress.delete(job);
  }

  private hearReplica(data: Uint8Array): void {
    for (const { job, progress } of decode(heartbeatSchema, data).jobs) if (progress) this.progress.set(job, progress);
  }

  private cancelOverdue(): void {
    if (!this.hearsBarrier()) return;
    for (const [job, time] of this.cancelAt) {
      // The barrier may not have listed the job yet.
      if (time < this.heardAt - PATIENCE_MILLISECONDS && !this.leases.has(job)) this.cancelAt.delete(job);
      if (time > Date.now() || !this.leases.has(job)) continue;
      this.cancelAt.delete(job);
      cancel(this.bus, job, this.signal).catch(() => this.cancelBy(job, time));
    }
  }
}
