import { encode, encodeAndRemember, type Schema } from '@ddpstar/protocol/codec';
import type { Effort, Part } from '@ddpstar/protocol/part';
import type { RoundStats } from '@ddpstar/protocol/result';
import { subjects, type JobId, type Round, type RoundKind } from '@ddpstar/protocol/subjects';
import type { Release } from '@ddpstar/protocol/work';
import { balAgent } from '@ddpstar/solver/shares';
import type { Actors, Duty } from './actors.ts';
import type { Inbox } from './inbox.ts';
import type { PartWriter } from './part-writer.ts';

export interface Answer<Message> extends Partial<Effort> {
  message: Message;
  /** The message has only its schema's fields, and nobody changes it, so this process need not decode it again. */
  isFinal?: boolean;
}

export type Compute<Message> = (actor: number, stop: AbortSignal) => Promise<Answer<Message>> | Answer<Message>;

/** Redoes one actor's work in a round, or a sample of it, and says what differs from what the actor published. */
export type Recheck = (actor: number, seed: number, stop: AbortSignal) => Promise<string | undefined>;

export interface RoundsOptions {
  job: JobId;
  actorCount: number;
  inbox: Inbox;
  actors: Actors;
  isAudited: boolean;
  /** Whether the log can lose a message, which must then be at hand to send again. */
  isRepairable: boolean;
}

/** A search can take thousands of rounds. A result lists this many, and then the sum of the rest. */
const MOST_STATS = 500;

/** The rounds of one job, as the algorithm sees them: each actor does its part, and then all know every part. */
export class Rounds {
  readonly stats: RoundStats[] = [];
  /** For the audit. */
  readonly rechecks: Recheck[] = [];
  private readonly counts = new Map<string, number>();
  private finished = 0;
  private roundsInLastStats = 1;

  constructor(private readonly options: RoundsOptions) {}

  /** The log holds released rounds that this replica has yet to take in, and nothing holds it up. */
  get isBehind(): boolean {
    const { inbox } = this.options;
    return this.finished < inbox.releaseCount && !inbox.isWaiting;
  }

  /** Numbers a kind of round that repeats, from 1. */
  next(kind: RoundKind): number {
    this.counts.set(kind, (this.counts.get(kind) ?? 0) + 1);
    return this.counts.get(kind) ?? 1;
  }

  /** Each actor publishes one message. Gives them all, once the barrier has released the round. */
  async fromEach<Message extends object>(
    round: Round,
    schema: Schema<Message>,
    compute: Compute<Message>,
  ): Promise<Message[]> {
    const parts = await this.inChunks(round, (actor, writer, stop) => send(compute, actor, writer, stop));
    if (this.options.isAudited) this.rechecks.push(recheck(`its part of round ${round}`, parts, compute));
    for (const subject of this.subjectsOf(round)) this.settle(subject);
    return parts.map((part) => part.read(schema));
  }

  /** The bal actor alone publishes, and no barrier is needed. */
  async fromBal<Message extends object>(
    round: Round,
    schema: Schema<Message>,
    compute: Compute<Message>,
  ): Promise<Message> {
    const { job, actorCount, inbox, actors, isAudited } = this.options;
    const subject = subjects.statement(job, round);
    const bal = balAgent(actorCount);
    actors.assign({ subject, round, actor: bal, perform: (writer, stop) => send(compute, bal, writer, stop) });
    await inbox.until(() => inbox.incomplete([subject]));
    const part = inbox.part(subject);
    if (isAudited) this.rechecks.push(recheck(`its message ${round}`, { [bal]: part }, compute));
    this.settle(subject);
    return part.read(schema);
  }

  /** Each actor publishes as it goes. The chunks reach the sink that the inbox has for the round. */
  async inChunks(
    round: Round,
    produce: (actor: number, writer: PartWriter, stop: AbortSignal) => Promise<void>,
  ): Promise<Part[]> {
    const { job, inbox, actors } = this.options;
    const release = subjects.release(job, round);
    const all = this.subjectsOf(round);
    all.forEach((subject, actor) =>
      actors.assign({ subject, round, actor, perform: (writer, stop) => produce(actor, writer, stop) }),
    );
    await inbox.until(() => (inbox.release(release) ? inbox.incomplete(all) : [release]));
    this.finished++;
    const parts = all.map((subject) => inbox.part(subject));
    const milliseconds = Math.round(100 * Math.max(...parts.map((part) => part.milliseconds))) / 100;
    this.record({ name: round, work: parts.map(({ work }) => work), milliseconds });
    return parts;
  }

  private record(round: RoundStats): void {
    const rest = this.stats.at(MOST_STATS);
    if (!rest) return void this.stats.push(round);
    this.stats[MOST_STATS] = {
      name: `the last ${++this.roundsInLastStats} rounds`,
      work: rest.work.map((work, actor) => work + round.work[actor]),
      milliseconds: Math.round(100 * (rest.milliseconds + round.milliseconds)) / 100,
    };
  }

  releaseOf(round: Round): Release | undefined {
    return this.options.inbox.release(subjects.release(this.options.job, round));
  }

  private subjectsOf(round: Round): string[] {
    const { job, actorCount } = this.options;
    return Array.from({ length: actorCount }, (_, actor) => subjects.part(job, round, actor));
  }

  /** Of a finished round only the messages stay in memory, and only where they may be needed again. */
  private settle(subject: string): void {
    const { inbox, actors, isRepairable } = this.options;
    actors.settle(subject, isRepairable ? resend(inbox.part(subject)) : undefined);
    if (!isRepairable) inbox.forget(subject);
  }
}

function resend(part: Part): Duty['perform'] {
  return (writer) => writer.sendBytes(part.bytes, part);
}

async function send(compute: Compute<object>, actor: number, writer: PartWriter, stop: AbortSignal): Promise<void> {
  const { message, isFinal, work = 0, milliseconds = 0 } = await compute(actor, stop);
  await writer.sendBytes((isFinal ? encodeAndRemember : encode)(message), { work, milliseconds });
}

function recheck(what: string, parts: Record<number, Part | undefined>, compute: Compute<object>): Recheck {
  return async (actor, _seed, stop) => {
    const part = parts[actor];
    if (!part) return undefined;
    const { message } = await compute(actor, stop);
    return Buffer.compare(encode(message), part.bytes) === 0 ? undefined : `${what} is not what the game gives`;
  };
}
