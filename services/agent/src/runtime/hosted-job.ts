import { StoreFullError, type Bus } from '@ddpstar/bus/bus';
import type { Clock } from '@ddpstar/bus/clock';
import { Backoff } from '@ddpstar/bus/pacing';
import { unlessAborted, childController, withScope } from '@ddpstar/bus/signals';
import { checkRules } from '@ddpstar/game/check-rules';
import { MAX_AGENTS } from '@ddpstar/game/coalition';
import { InputError } from '@ddpstar/game/errors';
import { signOf, type ListedGame, type Sense, type Table } from '@ddpstar/game/game';
import type { PairGame } from '@ddpstar/game/pair-game';
import { checkAgentCount } from '@ddpstar/game/limits';
import { QUIET_MILLISECONDS, type Heartbeat } from '@ddpstar/protocol/announcements';
import { decode, dropMalformed, encode } from '@ddpstar/protocol/codec';
import type { Report } from '@ddpstar/protocol/events';
import { failureOf } from '@ddpstar/protocol/failure';
import {
  clipReason,
  encodeOutcome,
  submissionSchema,
  type ListSize,
  type PairsSize,
  type Submission,
} from '@ddpstar/protocol/job';
import { actorCountOf, sizeRoundKinds } from '@ddpstar/protocol/layout';
import { chunksOf } from '@ddpstar/protocol/part';
import type { Progress } from '@ddpstar/protocol/result';
import { subjects, type JobId } from '@ddpstar/protocol/subjects';
import { balAgent } from '@ddpstar/solver/shares';
import { loadFunctionEngine } from '../engines/function/load-engine.ts';
import { loadListedEngine } from '../engines/listed/load-engine.ts';
import { loadPairSource } from '../engines/pairs/load-source.ts';
import { tableEngine } from '../engines/table/engine.ts';
import type { ThreadPool } from '../compute/thread-pool.ts';
import { describeCalls, fillsTable, isAskedForList, listingNeed } from '../functions/call-plan.ts';
import type { Evaluator } from '../functions/evaluator.ts';
import type { FunctionLibrary } from '../functions/library.ts';
import { Actors } from './actors.ts';
import type { Engine } from './engine.ts';
import { Inbox } from './inbox.ts';
import type { UnnamedJob } from './job.ts';
import { Rounds } from './rounds.ts';
import { JobProgress } from './job-progress.ts';

/** The values of an embedded run's game, which need not cross the bus. */
export interface LocalValues {
  table?: Table;
  list?: ListedGame;
  pairs?: PairGame;
}

export interface Host {
  bus: Bus;
  clock: Clock;
  report: Report;
  pool: ThreadPool;
  functions?: FunctionLibrary;
  /** Present in an embedded run. */
  embedded?: LocalValues;
  /** `urgent` unless only the progress has moved on. */
  changed: (urgent: boolean) => void;
}

interface Playing {
  job: UnnamedJob;
  engine: Engine;
}

/** A message that only the barrier reads. It is repeated for as long as that has not acted on it. */
interface Notice {
  kind: 'game' | 'fail' | 'provisional';
  subject: string;
  chunks: Uint8Array[];
  again: Backoff;
  isSending?: boolean;
  /** What to tell the client while the log has no room for it. */
  wait?: Progress;
}

/** One job on one replica, from its first lease until it ends or its last actor leaves. */
export class HostedJob {
  readonly actors: Actors;
  private readonly life = childController();
  private readonly inbox: Inbox;
  private readonly notices = new Map<Notice['kind'], Notice>();
  private opening?: Promise<Evaluator>;
  private lacksSubmission = false;
  private playing?: Playing;
  private expired = false;

  constructor(
    readonly id: JobId,
    private readonly host: Host,
  ) {
    const { bus, clock, report } = host;
    const shared = { bus, clock, report, signal: this.life.signal, fail: (error: unknown) => this.fail(error) };
    this.inbox = new Inbox(shared);
    this.actors = new Actors({ ...shared, job: id, inbox: this.inbox, changed: () => host.changed(true) });
    this.play().catch(shared.fail);
  }

  get actorCount(): number {
    return this.playing?.job.actorCount ?? 0;
  }

  get state(): Heartbeat['jobs'][number] {
    const wait = (this.notices.get('fail') ?? this.notices.get('game'))?.wait;
    return { job: this.id, agents: this.actors.running, progress: wait ?? this.leading()?.job.progress.current };
  }

  wants(): string[] {
    return this.lacksSubmission ? [subjects.event(this.id, 'submit')] : this.inbox.wants();
  }

  /** Called with every announcement that lists the job as open. */
  lease(actors: readonly number[], described: boolean, expired: boolean): void {
    this.actors.host(actors);
    if (described) this.notices.delete('game');
    this.expired = expired;
    this.offerProvisional();
    for (const notice of this.notices.values()) if (notice.again.allows(this.host.clock.now())) this.send(notice);
  }

  async close(): Promise<void> {
    this.life.abort();
    await this.opening?.then((evaluator) => evaluator.close()).catch(() => undefined);
  }

  private async play(): Promise<void> {
    const submission = await this.readSubmission();
    const { list, pairs } = submission;
    if (pairs) this.playing = await this.openPairs(submission, pairs);
    else this.playing = await (list ? this.openList(submission, list) : this.openTable(submission));
    await this.inbox.follow(subjects.allWork(this.id));
    await unlessAborted(this.playing.engine.play(), this.life.signal);
  }

  private async openList(submission: Submission, size: ListSize): Promise<Playing> {
    const job = this.jobOf(submission, size.agentCount, size.sense);
    const { listedEngine } = await loadListedEngine();
    return { job, engine: listedEngine(this.id, job, size, this.host.embedded?.list) };
  }

  private async openPairs(submission: Submission, size: PairsSize): Promise<Playing> {
    const job = this.jobOf(submission, size.agentCount, size.sense);
    const { pairSource } = await loadPairSource();
    return { job, engine: pairSource(this.id, job, size, this.host.embedded?.pairs) };
  }

  private async openTable(submission: Submission): Promise<Playing> {
    const evaluator = await this.openFunction(submission);
    const game = submission.game ?? evaluator;
    if (!game) throw new InputError('the job names neither a table nor a function');
    const { agents, sense } = game;
    const { options, label } = submission;
    const rules = await checkRules(options, agents);
    const job = { ...this.jobOf(submission, agents.length, sense), agents, rules };
    const isListed = evaluator && submission.function?.mayList && isAskedForList(evaluator, rules, label, options);
    if (!isListed) checkAgentCount(agents.length, label);
    const engine = isListed
      ? await (await loadFunctionEngine()).functionEngine(this.id, job, evaluator)
      : tableEngine(this.id, job, { evaluator, table: this.host.embedded?.table });
    if (evaluator) this.actors.catchUp = (agent, stop) => this.readValuesOf(agent, submission, stop);
    if (evaluator && !submission.game) {
      const need = isListed && !fillsTable(evaluator, options, label) ? listingNeed(evaluator, rules) : undefined;
      const details = agents.length > MAX_AGENTS ? { calls: describeCalls(evaluator, rules) } : { agents, sense };
      this.notify('game', subjects.event(this.id, 'game'), [encode({ agentCount: agents.length, need, ...details })]);
    }
    return { job, engine };
  }

  private jobOf(
    { label, options, deadline, sweepsFrom = Infinity }: Submission,
    agentCount: number,
    sense: Sense,
  ): UnnamedJob {
    const { id, inbox, actors } = this;
    const { clock, pool, changed, embedded } = this.host;
    const actorCount = actorCountOf(agentCount);
    const progress = new JobProgress(signOf(sense), (isNewPhase) => {
      changed(isNewPhase);
      this.offerProvisional();
    });
    return {
      ...{ sense, agentCount, actorCount, label, options, clock, progress, inbox, pool },
      hasTimeLimit: deadline !== null,
      maySweep: agentCount >= sweepsFrom,
      rounds: new Rounds({ job: id, actorCount, inbox, actors, isAudited: options.audit, isRepairable: !embedded }),
      signal: this.life.signal,
      threads: pool.size,
    };
  }

  private readSubmission(): Promise<Submission> {
    return withScope(this.life.signal, (signal) => {
      const submission = new Promise<Submission>((resolve, reject) => {
        const read = ({ data }: { data: Uint8Array }): void =>
          dropMalformed(() => resolve(decode(submissionSchema, data)));
        this.host.bus
          .follow(subjects.event(this.id, 'submit'), read, { signal })
          .then(() => (this.lacksSubmission = !signal.aborted), reject);
      });
      return unlessAborted(submission, signal);
    }).finally(() => (this.lacksSubmission = false));
  }

  private async openFunction({ function: wanted }: Submission): Promise<Evaluator | undefined> {
    if (!wanted) return undefined;
    if (!this.host.functions)
      throw new InputError('this replica has no value functions: start it with --functions DIR');
    this.opening = this.host.functions.open(wanted.name, JSON.parse(wanted.params), this.life.signal);
    const evaluator = await this.opening;
    this.life.signal.throwIfAborted();
    return evaluator;
  }

  /** The agent's last replica may have stored values that this one has not read yet. They must not be evaluated again. */
  private readValuesOf(agent: number, { options }: Submission, stop: AbortSignal): Promise<unknown> {
    const filters = [
      subjects.part(this.id, `${sizeRoundKinds(options).values}.*`, agent),
      subjects.statement(this.id, 'grand.value'),
    ];
    return withScope(stop, (signal) => Promise.all(filters.map((filter) => this.inbox.follow(filter, signal))));
  }

  private leading(): Playing | undefined {
    return this.playing && this.actors.hosts(balAgent(this.actorCount)) ? this.playing : undefined;
  }

  private offerProvisional(): void {
    const playing = this.leading();
    if (!this.expired || !playing || this.notices.has('provisional')) return;
    // A replica that has just taken over must not give less than the log holds.
    if (playing.job.rounds.isBehind) return;
    try {
      const result = playing.engine.provisionalResult();
      if (!result) return;
      const message = encode({ result: JSON.stringify(result), headline: { value: result.value, optimal: false } });
      const subject = subjects.part(this.id, 'provisional', balAgent(this.actorCount));
      this.notify('provisional', subject, chunksOf(message).map(encode));
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    if (this.life.signal.aborted || this.notices.has('fail')) return;
    const { outcome, reason: cause } = failureOf(error);
    const reason = clipReason(cause);
    if (outcome !== 'infeasible') this.host.report({ type: 'trouble', job: this.id, reason });
    this.notify('fail', subjects.event(this.id, 'fail'), [encodeOutcome({ outcome, reason })]);
  }

  private notify(kind: Notice['kind'], subject: string, chunks: Uint8Array[]): void {
    const notice = { kind, subject, chunks, again: new Backoff(QUIET_MILLISECONDS, this.host.clock.now()) };
    this.notices.set(kind, notice);
    this.send(notice);
  }

  private send(notice: Notice): void {
    const { kind, subject, chunks } = notice;
    const { bus, clock, report } = this.host;
    if (notice.isSending) return;
    notice.isSending = true;
    void Promise.all(chunks.map((data) => bus.append(subject, data, { signal: this.life.signal })))
      .catch((error: unknown) => {
        // A full job log would not take word of the failure either.
        if (kind === 'provisional' || !(error instanceof StoreFullError)) return this.fail(error);
        report({ type: 'trouble', job: this.id, reason: error.message });
        const detail = `to store its ${kind === 'game' ? 'agents' : 'failure'}: ${error.message}`;
        notice.wait = { phase: 'waiting', detail };
      })
      .finally(() => {
        notice.isSending = false;
        notice.again.restart(clock.now());
      });
  }
}
