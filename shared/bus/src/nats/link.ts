import { setTimeout as delay } from 'node:timers/promises';
import { ErrorCode, Events, NatsError, type NatsConnection } from 'nats';
import { BusError } from '../bus.ts';
import { API, apiCode, denied, describe, hasCode, refusal } from './failures.ts';
import type { NatsOptions } from './options.ts';
import { unlessAborted } from '../signals.ts';

export interface Attempt {
  /** Grows with each time-out, so that a slow link or a busy server still gets there. */
  timeout: number;
  /** Aborts when the connection that this attempt uses is lost. */
  session: AbortSignal;
}

const FIRST_TIMEOUT_MS = 4000;
const LONGEST_TIMEOUT_MS = 30_000;
const LONGEST_PAUSE_MS = 500;

/** A connection that comes and goes, and the rule for trying again on it. */
export class Link {
  private readonly life = new AbortController();
  private session = new AbortController();
  private back = Promise.resolve();
  private lastSaid?: string;
  /** Aborts with a `BusError` when the link is closed or has failed for good. */
  readonly ended = this.life.signal;

  constructor(
    readonly connection: NatsConnection,
    readonly options: NatsOptions,
    private readonly servers: string,
  ) {
    void this.watch();
    void connection.closed().then((error) => {
      this.fail(refusal(error, servers) ?? new BusError(`The connection to NATS ended: ${describe(error)}.`));
    });
  }

  get connected(): boolean {
    return !this.session.signal.aborted;
  }

  /** Runs `act` until it succeeds or fails for good. `mend` sees each other failure, and may throw to end it. */
  async persist<T>(
    act: (attempt: Attempt) => Promise<T>,
    mend: (error: unknown) => Promise<void> | void,
    signal?: AbortSignal,
  ): Promise<T> {
    let timeout = FIRST_TIMEOUT_MS;
    for (let pause = 10; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
      while (!this.connected) await unlessAborted(this.back, signal, this.ended);
      signal?.throwIfAborted();
      const session = this.session.signal;
      try {
        const result = await unlessAborted(act({ timeout, session }), signal, session);
        this.lastSaid = undefined;
        return result;
      } catch (error) {
        signal?.throwIfAborted();
        if (session.aborted) continue;
        this.throwIfFinal(error);
        if (hasCode(error, ErrorCode.Timeout)) timeout = Math.min(1.5 * timeout, LONGEST_TIMEOUT_MS);
        await unlessAborted(Promise.resolve(mend(error)), signal);
      }
      await unlessAborted(delay(pause), signal, this.ended);
    }
  }

  waitingFor(detail: string): void {
    if (this.isNews(detail)) this.options.onWaiting?.(detail);
  }

  trouble(reason: string): void {
    if (this.isNews(reason)) this.options.onTrouble?.(reason);
  }

  fail(error: BusError): void {
    if (this.ended.aborted) return;
    this.options.onTrouble?.(error.message);
    this.end(error);
    void this.connection.close();
  }

  /** Gives what was already sent, such as a last announcement, a moment to arrive. */
  async close(reason: BusError): Promise<void> {
    const wasConnected = this.connected;
    this.end(reason);
    // Followers free their consumers as they wind up.
    await delay(0);
    if (wasConnected) await unlessAborted(this.connection.flush(), AbortSignal.timeout(1000)).catch(() => {});
    await this.connection.close();
  }

  private end(reason: BusError): void {
    this.life.abort(reason);
    this.session.abort(reason);
    this.back = new Promise(() => {});
  }

  private isNews(text: string): boolean {
    const isNews = text !== this.lastSaid;
    this.lastSaid = text;
    return isNews;
  }

  private throwIfFinal(error: unknown): void {
    if (error instanceof BusError) throw error;
    if (error instanceof NatsError && error.isPermissionError())
      throw denied(this.options.role, error.permissionContext);
    const { jetstream, cluster } = this.connection.info ?? { jetstream: true };
    if ((!jetstream && !cluster) || apiCode(error) === API.notEnabledForAccount) {
      throw new BusError(
        `The NATS server at ${this.servers} has no JetStream for this user. Start it with --jetstream, ` +
          "and enable JetStream for the user's account.",
      );
    }
  }

  private async watch(): Promise<void> {
    let reconnected = (): void => {};
    for await (const { type, permissionContext } of this.connection.status()) {
      if (this.ended.aborted) return;
      if (type === Events.Disconnect && this.connected) {
        this.back = new Promise((resolve) => (reconnected = resolve));
        this.session.abort(new Error('connection lost'));
        this.trouble(`Lost the connection to NATS at ${this.servers}; reconnecting.`);
        this.waitingFor(`the NATS server at ${this.servers} (connection lost)`);
      } else if (type === Events.Reconnect) {
        this.session = new AbortController();
        this.lastSaid = undefined;
        reconnected();
      } else if (permissionContext && !hasCaller(permissionContext)) {
        // Announcements, subscriptions and pulls have no caller to tell, and without them the service would hang.
        this.fail(denied(this.options.role, permissionContext));
      }
    }
  }
}

/** A denied append or purge is its caller's error alone. */
function hasCaller({ operation, subject }: { operation: string; subject: string }): boolean {
  return operation === 'publish' && /^(ddp\.[^.]+\.|\$JS\.API\.STREAM\.PURGE\.)/.test(subject);
}
