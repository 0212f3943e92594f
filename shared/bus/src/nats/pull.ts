import { createInbox, type Msg } from 'nats';
import type { Link } from './link.ts';
import { unlessAborted } from '../signals.ts';

export interface Delivery {
  message: Msg;
  sequence: number;
  /** When it was stored. With `sequence` it tells a message from a later one that reuses the number. */
  time: string;
  /** How many more matches were stored when it was sent. */
  pending: number;
}

export interface PullOptions {
  stream: string;
  consumer: string;
  /** The most bytes to ask for in the next request. */
  allowance(): number;
  /** Returns false to end the pulling. */
  deliver(delivery: Delivery): boolean;
  /** The server has had nothing to send for a while. */
  idle(): void;
  /** Whether the stream still knows the consumer. One made while its stream is deleted sends heartbeats for ever. */
  exists(): Promise<boolean>;
}

const BATCH = 512;
const HEARTBEAT_MS = 1500;
const EXPIRY_MS = 10_000;
const OVERDUE_MS = 200;
const MISSED_HEARTBEATS = 3;
/** At least what the server counts for a message besides its subjects and payload. */
const HEADER_ALLOWANCE = 512;

/**
 * Reads a consumer, one bounded request at a time, so a process that stalls is sent no more than it asked for.
 * Resolves as soon as a message may have been missed. The library's ordered consumer has no such bound, and it resumes
 * by sequence number alone.
 */
export async function pull(link: Link, options: PullOptions, ...signals: AbortSignal[]): Promise<void> {
  const { connection } = link;
  const inbox = createInbox(`_INBOX.ddp-${link.options.role}`);
  const left = { messages: 0, bytes: 0 };
  let requests = 0;
  let received = 0;
  let silence = 0;
  let renewal: NodeJS.Timeout | undefined;
  let giveUp = (): void => {};
  const broken = new Promise<void>((resolve) => (giveUp = resolve));

  const request = (): void => {
    left.messages = BATCH;
    left.bytes = options.allowance();
    const body = { batch: BATCH, max_bytes: left.bytes, expires: EXPIRY_MS * 1e6, idle_heartbeat: HEARTBEAT_MS * 1e6 };
    connection.publish(`$JS.API.CONSUMER.MSG.NEXT.${options.stream}.${options.consumer}`, JSON.stringify(body), {
      reply: `${inbox}.${++requests}`,
    });
    renewIfQuiet(EXPIRY_MS + OVERDUE_MS);
  };

  // Server 2.9.10 drops a request without a word if a message comes just as it expires. While messages still arrive,
  // the link is only slow, and another request would lift the bound.
  const renewIfQuiet = (milliseconds: number): void => {
    const before = received;
    clearTimeout(renewal);
    renewal = setTimeout(() => (received === before ? request() : renewIfQuiet(OVERDUE_MS)), milliseconds);
  };

  const onStatus = ({ subject, headers }: Msg): boolean => {
    if (headers?.code === 100) {
      if (Number(headers.get('Nats-Last-Consumer') || received) !== received) return false;
      options.idle();
      return true;
    }
    if (headers?.code === 408) void options.exists().then((exists) => exists || giveUp());
    const spent = headers?.code === 408 || /MaxBytes|Batch Completed/i.test(headers?.description ?? '');
    if (spent && subject === `${inbox}.${requests}`) request();
    return spent;
  };

  const onData = (message: Msg, reply: string): boolean => {
    const tokens = reply.split('.');
    // $JS.ACK.<stream>.<consumer>.<count>.<stream sequence>.<consumer sequence>.<time>.<pending>, or a longer form
    // with a domain and an account after ACK.
    const [sequence, ordinal, time, pending] = tokens.slice(tokens.length > 9 ? 7 : 5);
    if (Number(ordinal) !== ++received) return false;
    left.bytes -= message.subject.length + reply.length + message.data.length + HEADER_ALLOWANCE;
    if (--left.messages === 0 || left.bytes <= 0) request();
    return options.deliver({ message, sequence: Number(sequence), time, pending: Number(pending) });
  };

  const subscription = connection.subscribe(`${inbox}.*`, {
    callback(error, message) {
      silence = 0;
      const live = !error && !signals.some((signal) => signal.aborted);
      if (live && (message.reply ? onData(message, message.reply) : onStatus(message))) return;
      subscription.unsubscribe();
      giveUp();
    },
  });
  // Ticks are counted, not time, so that a pause of this process is not taken for the server's silence.
  const watchdog = setInterval(() => ++silence > MISSED_HEARTBEATS && giveUp(), HEARTBEAT_MS);
  try {
    request();
    await unlessAborted(broken, ...signals);
  } finally {
    clearInterval(watchdog);
    clearTimeout(renewal);
    subscription.unsubscribe();
  }
}
