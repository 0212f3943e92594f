import type { LogEntry } from '@ddpstar/bus/bus';
import { Backoff } from '@ddpstar/bus/pacing';
import { replay } from '@ddpstar/bus/replay';
import { QUIET_MILLISECONDS } from '@ddpstar/protocol/announcements';
import { decode, dropMalformed } from '@ddpstar/protocol/codec';
import {
  agentCountOf,
  cancelSchema,
  clipReason,
  describedSchema,
  encodeOutcome,
  encodeSubmission,
  endSchema,
  failureSchema,
  MAX_OPEN_JOBS,
  revisionNeeded,
  submissionSchema,
  type StoredEnd,
  type Submission,
} from '@ddpstar/protocol/job';
import { actorCountOf } from '@ddpstar/protocol/layout';
import { parseSubject, subjects, type JobId } from '@ddpstar/protocol/subjects';
import { ticketDateSchema } from '@ddpstar/protocol/ticket';
import type { Headline } from '@ddpstar/protocol/work';
import type { Context } from './context.ts';
import { ResultStore } from './result-store.ts';

type WithoutTime<Ending> = Ending extends unknown ? Omit<Ending, 'endedAt'> : never;

/** `result` is JSON in UTF-8. */
export type Verdict =
  { outcome: 'done'; result: Uint8Array; headline?: Headline } | WithoutTime<Exclude<StoredEnd, { outcome: 'done' }>>;

export interface OpenJob {
  id: JobId;
  submission: Submission;
  /** Undefined until a replica has described an installed function. */
  agentCount?: number;
  actorCount?: number;
  /** Of memory, where the replica that described the function has said. */
  need?: number;
  resend: Backoff;
  /** Its client wants the best structure so far. */
  isWrappingUp?: boolean;
}

interface EndedJob {
  endedAt: number;
  attempt: number;
  /** The client still reads the cover from the work log. */
  held: boolean;
}

interface PendingEnd {
  /** Undefined while its result is being stored. */
  verdict?: WithoutTime<StoredEnd>;
  sent?: Backoff;
  obstacle?: string;
}

/** A result of more bytes than this is stored apart from its end, if its client can look there. */
const LARGEST_RESULT_IN_END = 2 ** 15;
const HOLD_MILLISECONDS = 10 * 60_000;

/** The jobs, as the job log tells them. Of several ends for one job, the first stored stands. */
export class JobBook {
  /** In the order of submission. */
  readonly open = new Map<JobId, OpenJob>();
  readonly results: ResultStore;
  private readonly ended = new Map<JobId, EndedJob>();
  private readonly verdicts = new Map<JobId, PendingEnd>();
  private caughtUp = false;

  constructor(
    private readonly context: Context,
    private readonly changed: (job: JobId) => void,
  ) {
    this.results = new ResultStore(context, (job) => this.isKnown(job));
  }

  async follow(): Promise<void> {
    const { bus, signal } = this.context;
    await bus.follow(subjects.event('*', '*'), (entry) => this.read(entry), { signal });
    this.caughtUp = true;
    for (const job of this.verdicts.keys()) this.publishEnd(job);
  }

  /** Whether the job's work is of no more use. */
  isSpent(job: JobId): boolean {
    const ended = this.ended.get(job);
    return ended !== undefined && (!ended.held || this.context.clock.now() - ended.endedAt > HOLD_MILLISECONDS);
  }

  isKnown(job: JobId): boolean {
    return this.open.has(job) || this.ended.has(job);
  }

  isEnding(job: JobId): boolean {
    return this.verdicts.has(job);
  }

  /** The jobs whose end the log has refused, as it does when it is full. */
  unstoredEnds(): { job: JobId; obstacle: string }[] {
    return [...this.verdicts].flatMap(([job, { obstacle }]) => (obstacle === undefined ? [] : { job, obstacle }));
  }

  end(job: JobId, verdict: Verdict): void {
    if (this.ended.has(job) || this.verdicts.has(job)) return;
    const pending: PendingEnd = {};
    this.verdicts.set(job, pending);
    const conclude = (ending: WithoutTime<StoredEnd>): void => {
      pending.verdict = ending;
      if (this.caughtUp) this.publishEnd(job);
    };
    if (verdict.outcome !== 'done') return conclude(verdict);
    const { result, headline } = verdict;
    const submission = this.open.get(job)?.submission;
    // A client of the first release looks for its result only in the end.
    if (!headline || !submission || revisionNeeded(submission) === 0 || result.length <= LARGEST_RESULT_IN_END) {
      return conclude({ outcome: 'done', result: new TextDecoder().decode(result) });
    }
    const stored = this.results.store(job, result).then((digest) => conclude({ outcome: 'done', digest, headline }));
    this.context.attempt(job, stored, (reason) => conclude({ outcome: 'failed', reason }));
  }

  /** A replica that misses the submission asks for it. */
  resend(id: JobId): void {
    const { bus, clock, signal, attempt, report } = this.context;
    const job = this.open.get(id);
    if (!job?.resend.allows(clock.now())) return;
    const subject = subjects.event(id, 'submit');
    report({ type: 'repaired', job: id, subject });
    attempt(id, bus.append(subject, encodeSubmission(job.submission), { signal }));
  }

  tick(keepMilliseconds: number): void {
    const { bus, clock, signal, attempt } = this.context;
    for (const job of this.verdicts.keys()) this.publishEnd(job);
    this.results.tick();
    for (const [job, ended] of this.ended) {
      if (clock.now() - ended.endedAt < keepMilliseconds || !this.isSpent(job)) continue;
      this.ended.delete(job);
      attempt(job, bus.purge(subjects.event(job, '*'), signal), () => this.ended.set(job, ended));
    }
  }

  /** Repeats until the end is read back from the log. */
  private publishEnd(job: JobId): void {
    const { bus, clock, signal, attempt } = this.context;
    const pending = this.verdicts.get(job);
    if (!pending?.verdict || pending.sent?.allows(clock.now()) === false) return;
    pending.sent ??= new Backoff(QUIET_MILLISECONDS, clock.now());
    const end = encodeOutcome({ ...pending.verdict, endedAt: clock.now() });
    attempt(job, bus.append(subjects.event(job, 'end'), end, { signal }), (reason) => (pending.obstacle = reason));
  }

  private read({ subject, data }: LogEntry): void {
    const address = parseSubject(subject);
    if (address?.kind !== 'event') return;
    const { job, event } = address;
    dropMalformed(
      () => this.apply(job, event, data),
      (reason) => {
        this.context.report({ type: 'message-dropped', subject, reason });
        if (event !== 'submit' || this.isKnown(job)) return;
        this.end(job, { outcome: 'refused', reason: `the barrier cannot read the job: ${reason}` });
      },
    );
    this.changed(job);
  }

  private apply(job: JobId, event: string, data: Uint8Array): void {
    if (event === 'submit') this.admit(job, decode(submissionSchema, data));
    else if (event === 'end') this.close(job, decode(endSchema, data));
    else if (event === 'game') {
      const open = this.open.get(job);
      const { agentCount, need } = decode(describedSchema, data);
      if (open && !open.agentCount) Object.assign(open, countsOf(agentCount), { need });
    } else if (event === 'fail') {
      const { outcome, reason } = decode(failureSchema, data);
      this.end(job, { outcome, reason: clipReason(reason) });
    } else if (event === 'cancel') {
      const open = this.open.get(job);
      if (!decode(cancelSchema, data).wrapUp) this.end(job, { outcome: 'cancelled', reason: 'it was cancelled' });
      else if (open) open.isWrappingUp = true;
    } else if (event === 'collected') {
      const ended = this.ended.get(job);
      if (ended) ended.held = false;
    } else if (event === 'ticket' && !this.isKnown(job)) {
      // It ended at its gateway, and expires like any other.
      this.ended.set(job, { endedAt: decode(ticketDateSchema, data).submittedAt, attempt: 0, held: false });
    }
  }

  private admit(id: JobId, submission: Submission): void {
    const ended = this.ended.get(id);
    if (ended && submission.attempt > ended.attempt) {
      ended.attempt = submission.attempt;
      this.context.attempt(id, this.reopenIfEndIsLost(id, submission));
    }
    if (this.isKnown(id)) return;
    const resend = new Backoff(QUIET_MILLISECONDS, this.context.clock.now());
    this.open.set(id, { id, submission, ...countsOf(agentCountOf(submission)), resend });
    if (this.caughtUp && this.open.size > MAX_OPEN_JOBS) {
      this.end(id, { outcome: 'failed', reason: `${MAX_OPEN_JOBS} jobs are open already; submit it again later` });
    }
  }

  private async reopenIfEndIsLost(id: JobId, submission: Submission): Promise<void> {
    const { bus, signal } = this.context;
    const subject = subjects.event(id, 'end');
    let stored: StoredEnd | undefined;
    await replay(bus, subject, ({ data }) => dropMalformed(() => (stored ??= decode(endSchema, data))), signal);
    if (stored && (!('digest' in stored) || (await this.results.isWhole(id, stored.digest)))) return;
    if (stored) await bus.purge(subject, signal);
    this.ended.delete(id);
    this.admit(id, submission);
    this.changed(id);
  }

  private close(id: JobId, end: StoredEnd): void {
    if (this.ended.has(id)) return;
    const submission = this.open.get(id)?.submission;
    const held = end.outcome === 'done' && submission?.options.cover === true;
    this.ended.set(id, { endedAt: end.endedAt, attempt: submission?.attempt ?? 0, held });
    this.open.delete(id);
    this.verdicts.delete(id);
    if (!this.caughtUp) return;
    const milliseconds = end.endedAt - (submission?.submittedAt ?? end.endedAt);
    const reason = end.outcome === 'done' ? undefined : end.reason;
    this.context.report({ type: 'job-ended', job: id, outcome: end.outcome, reason, milliseconds });
  }
}

function countsOf(agentCount?: number): Pick<OpenJob, 'agentCount' | 'actorCount'> {
  return { agentCount, actorCount: agentCount && actorCountOf(agentCount) };
}
